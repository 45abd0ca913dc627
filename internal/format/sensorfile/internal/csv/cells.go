package csv

import (
	"bytes"
	"regexp"

	"example.org/jlx/internal/format/sensorfile/internal/text"
)

// A separator stands between cells.
type separator byte

// Under spaces any run of them separates. Under none, a line is one cell.
const spaces, none separator = ' ', '\n'

// split appends a line's cells, without their quotes and the space around them.
func (s separator) split(cells [][]byte, line []byte) [][]byte {
	for {
		for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s == spaces) {
			line = line[1:]
		}
		if s == spaces && len(line) == 0 {
			return cells
		}
		cell, end, quoted := s.unquote(line)
		for end < len(line) && line[end] != byte(s) && (s != spaces || line[end] != '\t') {
			end++
		}
		if !quoted {
			cell = line[:end]
		}
		cells = append(cells, text.Trim(cell))
		if end == len(line) {
			return cells
		}
		line = line[end+1:]
	}
}

// unquote reads a quoted cell at the start of a line, and returns where it ends.
func (s separator) unquote(line []byte) (cell []byte, end int, quoted bool) {
	if len(line) == 0 || line[0] != '"' {
		return nil, 0, false
	}
	doubled := false
	for end = 1; end < len(line); end++ {
		switch {
		case line[end] != '"':
		case end+1 < len(line) && line[end+1] == '"':
			end, doubled = end+1, true
		case s != spaces && !s.endsCell(line[end+1:]):
			return nil, 0, false
		case doubled:
			return bytes.ReplaceAll(line[1:end], []byte(`""`), []byte(`"`)), end + 1, true
		default:
			return line[1:end], end + 1, true
		}
	}
	return nil, 0, false
}

func (s separator) endsCell(rest []byte) bool {
	rest = bytes.TrimLeft(rest, " ")
	return len(rest) == 0 || rest[0] == byte(s)
}

// A kind is what a cell holds.
type kind int

const (
	gap kind = iota
	word
	number
	clockTime
)

func (k kind) isValue() bool { return k >= number }

func kindOf(cell []byte) kind {
	if _, ok := (text.Numbers{}).Parse(cell); ok {
		return number
	}
	switch {
	case text.IsGap(cell):
		return gap
	case text.IsClockTime(cell):
		return clockTime
	case suffixOf(cell) != nil:
		return number
	}
	return word
}

var withSuffix = regexp.MustCompile(`^[-+]?\d[\d.,]*(?:[eE][-+]?\d+)? ?(\D\S{0,7})$`)

// suffixOf returns the unit that follows a number in its cell, or nil.
func suffixOf(cell []byte) []byte {
	if m := withSuffix.FindSubmatch(cell); m != nil && m[1][0] != '/' && m[1][0] != '-' && text.IsUnit(text.String(m[1])) {
		return m[1]
	}
	return nil
}

// chooseSeparator returns the one under which most of the last lines' text is values.
func chooseSeparator(head []line) separator {
	const lines = 60
	best, most := none, 0
	var cells [][]byte
	for _, s := range []separator{'\t', ';', '|', ',', spaces, none} {
		score := 0
		for _, l := range head[max(0, len(head)-lines):] {
			cells = s.split(cells[:0], l.text)
			for _, cell := range cells {
				if (len(cells) > 1 || s == none) && kindOf(cell).isValue() {
					score += len(cell) + 1
				}
			}
		}
		if score > most {
			best, most = s, score
		}
	}
	if (best == ',' || best == none) && hasPairs(head) {
		return separatorOfPairs(head)
	}
	return best
}

var pair = regexp.MustCompile(`^\s*[-+]?\d+(,\d*([eE][-+]?\d+)?)?\s*$`)

// hasPairs reports whether lines such as 1,25 may be one number each, or two.
func hasPairs(head []line) bool {
	commas := false
	for _, l := range head[len(head)/2:] {
		if !pair.Match(l.text) {
			return false
		}
		commas = commas || bytes.IndexByte(l.text, ',') >= 0
	}
	return commas
}

// separatorOfPairs goes by the heading, or else by digits that no whole number has.
func separatorOfPairs(head []line) separator {
	for i := len(head) - 1; i >= 0; i-- {
		l := text.Trim(head[i].text)
		_, after, hasComma := bytes.Cut(l, []byte(","))
		switch {
		case !pair.Match(l) && hasComma:
			return ','
		case !pair.Match(l), len(after) > 1 && after[0] == '0', bytes.HasPrefix(l, []byte("-0,")):
			return none
		}
	}
	return ','
}
