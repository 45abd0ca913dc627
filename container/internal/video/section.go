package video

import (
	"strconv"
	"strings"
)

// A section holds the fields of one thing in ffprobe's compact output, and those
// of its side data. The names of tags are in lower case.
type section map[string]string

// parseInt keeps a bit spare, so that any two numbers can be subtracted.
func parseInt(text string) (int64, bool) {
	v, err := strconv.ParseInt(text, 10, 62)
	return v, err == nil
}

func (s section) count(key string) int {
	v, _ := parseInt(s[key])
	return int(max(0, min(v, 1<<31-1)))
}

// ratio reads the likes of 30000/1001 and 4:3, or returns 0.
func ratio(text string) float64 {
	above, below := fraction(text)
	if below == 0 {
		return 0
	}
	return above / below
}

func fraction(text string) (above, below float64) {
	first, second, _ := strings.Cut(strings.Replace(text, ":", "/", 1), "/")
	a, _ := strconv.ParseUint(first, 10, 32)
	b, _ := strconv.ParseUint(second, 10, 32)
	return float64(a), float64(b)
}

// read adds the fields of a line.
func (s section) read(line string) {
	for line != "" {
		var field string
		field, line = cutField(line)
		key, value, ok := strings.Cut(field, "=")
		switch {
		case !ok:
			continue
		case strings.HasPrefix(key, "side_dat"):
			// From version 6.1 on, the key begins with the kind of side data.
			key = key[strings.LastIndexByte(key, ':')+1:]
		case strings.HasPrefix(key, "tag:"):
			key = strings.ToLower(key)
		}
		s[key] = value
	}
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\|`, "|", `\n`, "\n", `\r`, "\r")

// cutField splits a line at the first bar that is not escaped.
func cutField(line string) (field, rest string) {
	field, rest, _ = strings.Cut(line, "|")
	if !strings.Contains(field, `\`) {
		return field, rest
	}
	for i := 0; i < len(line); i++ {
		if line[i] == '\\' {
			i++
		} else if line[i] == '|' {
			return unescaper.Replace(line[:i]), line[i+1:]
		}
	}
	return unescaper.Replace(line), ""
}
