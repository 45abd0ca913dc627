package sequence

import (
	"cmp"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A name is the path of an image, taken apart for ordering.
type name struct {
	path string
	// stem is the path without its extension, in lower case.
	stem string
	// shape is the stem with a hole for each of its numbers.
	shape   string
	numbers []number
	key     string
	// isSigned says that any dash before a number is its sign.
	isSigned bool
}

const hole = "\x00"

// A number is one in a name.
type number struct {
	// digits are those of the whole part, and of any fraction after its point.
	digits   string
	negative bool
	// width is the length of the whole part.
	width int
	whole int64
}

func newNumber(digits string, width int, negative bool) number {
	whole, _ := strconv.ParseInt(digits[:width], 10, 64)
	return number{digits, negative, width, whole}
}

func (n number) fraction() string { return n.digits[min(n.width+1, len(n.digits)):] }

func (n number) signed() int64 {
	if n.negative {
		return -n.whole
	}
	return n.whole
}

// minus is exact for whole numbers that are close, however large they are.
func (n number) minus(other number) float64 {
	return float64(n.signed()-other.signed()) + n.signedFraction() - other.signedFraction()
}

func (n number) signedFraction() float64 {
	if n.fraction() == "" {
		return 0
	}
	v, _ := strconv.ParseFloat("."+n.fraction(), 64)
	if n.negative {
		return -v
	}
	return v
}

func newName(path string) name {
	return name{path: path, stem: withoutExponents(strings.ToLower(path[:len(path)-len(extension(path))]))}
}

// extension leaves a number after the last dot to the stem, as in "shot.0012".
func extension(path string) string {
	if ext := filepath.Ext(path); strings.Trim(ext, ".-0123456789") != "" {
		return ext
	}
	return ""
}

var scientific = regexp.MustCompile(`\d+(\.\d+)?e[-+][01]\d(\D|$)`)

// withoutExponents writes out the likes of 2.5e-05, as programs print short times.
func withoutExponents(stem string) string {
	if !strings.Contains(stem, "e-") && !strings.Contains(stem, "e+") {
		return stem
	}
	return scientific.ReplaceAllStringFunc(stem, func(match string) string {
		end := strings.IndexByte(match, 'e') + len("e-05")
		v, _ := strconv.ParseFloat(match[:end], 64)
		return strconv.FormatFloat(v, 'f', -1, 64) + match[end:]
	})
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func skipDigits(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

// pointAt reports whether what may be a decimal point lies between two digits.
func pointAt(text string, at int) bool {
	return at > 0 && at+1 < len(text) && strings.IndexByte(".,p", text[at]) >= 0 && isDigit(text[at-1]) && isDigit(text[at+1])
}

// A span is where a number is in a name: its start, the end of its whole part, and its end.
type span struct{ start, point, end int }

// spans yields the numbers of a name. Two runs of digits around a point are taken
// for one number, but three or more are a date or a version.
func spans(text string) iter.Seq[span] {
	return func(yield func(span) bool) {
		for at := 0; at < len(text); at++ {
			if !isDigit(text[at]) {
				continue
			}
			s := span{start: at, point: skipDigits(text, at)}
			s.end = s.point
			if pointAt(text, s.point) {
				end := skipDigits(text, s.point+1)
				chained := func(at int) bool { return pointAt(text, at) && text[at] == text[s.point] }
				if !chained(at-1) && !chained(end) {
					s.end = end
				}
			}
			if !yield(s) {
				return
			}
			at = s.end
		}
	}
}

// parse finds the numbers in each name, and sorts the names by them. A dash before
// a number is its sign if it follows a separator, or if other names have a number
// there without one.
func parse(names []name) {
	undashed := make(map[string]bool)
	for _, n := range names {
		for s := range spans(n.stem) {
			if before := n.stem[:s.start]; !strings.HasSuffix(before, "-") {
				undashed[strings.TrimSuffix(before, "+")] = true
			}
		}
	}
	for i := range names {
		names[i].parse(undashed)
	}
	for _, alike := range byShape(names) {
		alike.splitFalseDecimals()
	}
	for i := range names {
		names[i].setKey()
	}
	slices.SortFunc(names, func(a, b name) int {
		if order := strings.Compare(a.key, b.key); order != 0 {
			return order
		}
		return cmp.Compare(a.path, b.path)
	})
}

func (n *name) parse(undashed map[string]bool) {
	shape, done := make([]byte, 0, 64), 0
	for s := range spans(n.stem) {
		before, dashed := strings.CutSuffix(n.stem[:s.start], "-")
		negative := dashed && (n.isSigned || before == "" || undashed[before] || strings.ContainsAny(before[len(before)-1:], `_-. =(/\`))
		n.numbers = append(n.numbers, newNumber(n.stem[s.start:s.end], s.point-s.start, negative))
		if negative || strings.HasSuffix(n.stem[:s.start], "+") {
			s.start--
		}
		shape = append(append(shape, n.stem[done:s.start]...), hole...)
		done = s.end
	}
	n.shape = string(append(shape, n.stem[done:]...))
}

func (n *name) setKey() {
	key, rest := make([]byte, 0, 64), n.shape
	for _, v := range n.numbers {
		var before string
		before, rest, _ = strings.Cut(rest, hole)
		key = v.appendKey(append(key, before...))
	}
	n.key = string(append(key, rest...))
}

// appendKey appends bytes that sort as the number does, however long it is.
func (n number) appendKey(key []byte) []byte {
	whole, fraction := strings.TrimLeft(n.digits[:n.width], "0"), strings.TrimRight(n.fraction(), "0")
	key = append(key, '0')
	start := len(key)
	key = append(append(append(append(key, 0x80, byte(len(whole))), whole...), fraction...), 0)
	if n.negative && (whole != "" || fraction != "") {
		for i := start; i < len(key); i++ {
			key[i] = ^key[i]
		}
	}
	return key
}

// A group is names in order. Most of its methods need them to have one shape, and
// call the numbers at one place in them a field.
type group []*name

// byShape returns the names of each shape, in the order of their first ones.
func byShape(names []name) []group {
	all := make(group, len(names))
	for i := range names {
		all[i] = &names[i]
	}
	return all.splitBy(func(n *name) string { return n.shape })
}

func (g group) splitBy(key func(*name) string) (groups []group) {
	places := make(map[string]int)
	for _, n := range g {
		k := key(n)
		if _, known := places[k]; !known {
			places[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], n)
	}
	return groups
}
