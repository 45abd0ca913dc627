// Package sheet writes CSV that a spreadsheet opens as it was meant: numbers
// as numbers, and names as text.
package sheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// A Cell is one value, ready to be written. Its zero value is empty.
type Cell struct{ text string }

// Number is a cell with twelve significant digits, empty if v is not finite.
func Number(v float64) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Cell{}
	}
	// Adding zero turns −0 into 0.
	return Cell{strconv.FormatFloat(v+0, 'g', 12, 64)}
}

// Whole is a cell with an integer.
func Whole[N ~int | ~int64](n N) Cell { return Cell{strconv.FormatInt(int64(n), 10)} }

// Text is a cell that stays text: whatever a spreadsheet would take for a
// formula gets a leading apostrophe.
func Text(s string) Cell {
	bare := strings.TrimLeftFunc(s, unicode.IsSpace)
	if strings.IndexAny(bare, "=+-@＝＋－＠") == 0 || strings.IndexAny(s, "\t\r\n") == 0 {
		s = "'" + s
	}
	// Where a semicolon or a tab separates cells, one would begin a new cell.
	return Cell{afterSeparator.ReplaceAllString(s, "$1'$2")}
}

var afterSeparator = regexp.MustCompile(`([;\t]\s*)([=+\-@])`)

// A Sheet is a table whose first row names its columns.
type Sheet struct{ rows [][]string }

// New returns a sheet with these columns.
func New(columns ...string) *Sheet {
	cells := make([]Cell, len(columns))
	for i, name := range columns {
		cells[i] = Text(name)
	}
	s := new(Sheet)
	s.Add(cells...)
	return s
}

// Add appends a row.
func (s *Sheet) Add(cells ...Cell) {
	row := make([]string, len(cells))
	for i, c := range cells {
		row[i] = c.text
	}
	s.rows = append(s.rows, row)
}

// Write writes the sheet as CSV. One that is not plain ASCII begins with a byte
// order mark, without which Excel misreads accents.
func (s *Sheet) Write(w io.Writer) error {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(s.rows); err != nil {
		return err
	}
	if bytes.ContainsFunc(text.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
}
