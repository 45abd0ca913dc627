package sequence

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A name is the path of an image, taken apart for ordering.
type name struct {
	path string
	// stem is the path without its extension, in lower case.
	stem string
	// shape is the stem with a zero byte for each of its numbers.
	shape   string
	numbers []int64
	key     string
}

func newName(path string) name {
	return name{path: path, stem: strings.ToLower(path[:len(path)-len(extension(path))])}
}

// extension leaves a number after the last dot to the stem, as in "shot.0012".
func extension(path string) string {
	if ext := filepath.Ext(path); strings.Trim(ext, ".-0123456789") != "" {
		return ext
	}
	return ""
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// digitRuns yields the start and end of each run of digits.
func digitRuns(text string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for end := 0; end < len(text); end++ {
			start := end
			for end < len(text) && isDigit(text[end]) {
				end++
			}
			if end > start && !yield(start, end) {
				return
			}
		}
	}
}

// parse finds the numbers in each name. A dash before a number is its sign if
// it follows a separator, or if other names have a number there without one.
func parse(names []name) {
	undashed := make(map[string]bool)
	for _, n := range names {
		for start := range digitRuns(n.stem) {
			if before := n.stem[:start]; !strings.HasSuffix(before, "-") {
				undashed[before] = true
			}
		}
	}
	for i := range names {
		names[i].parse(undashed)
	}
}

func (n *name) parse(undashed map[string]bool) {
	shape, key := make([]byte, 0, 64), make([]byte, 0, 64)
	done := 0
	for start, end := range digitRuns(n.stem) {
		digits := strings.TrimLeft(n.stem[start:end], "0")
		before, dashed := strings.CutSuffix(n.stem[:start], "-")
		negative := dashed && (before == "" || undashed[before] || strings.ContainsAny(before[len(before)-1:], `_-. =(/\`))
		if negative {
			start--
		}
		value, _ := strconv.ParseInt(n.stem[start:end], 10, 56)
		n.numbers = append(n.numbers, value)
		shape = append(append(shape, n.stem[done:start]...), 0)
		key = appendNumber(append(key, n.stem[done:start]...), digits, negative && digits != "")
		done = end
	}
	n.shape, n.key = string(append(shape, n.stem[done:]...)), string(append(key, n.stem[done:]...))
}

// appendNumber appends bytes that sort as the number does, however long it is.
func appendNumber(key []byte, digits string, negative bool) []byte {
	if !negative {
		return append(append(key, '0', 1, byte(len(digits))), digits...)
	}
	key = append(key, '0', 0, ^byte(len(digits)))
	for i := range len(digits) {
		key = append(key, ^digits[i])
	}
	return key
}

func sortNames(names []name) {
	slices.SortFunc(names, func(a, b name) int {
		if order := strings.Compare(a.key, b.key); order != 0 {
			return order
		}
		return cmp.Compare(a.path, b.path)
	})
}
