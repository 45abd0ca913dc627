// Package table writes CSV that a spreadsheet opens as it was meant: numbers
// as numbers, and names as text.
package table

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.org/jlx/frame"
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

// A Table has a first row that names its columns. It holds its rows as text, which
// is the least memory that they can take.
type Table struct {
	head []byte
	body bytes.Buffer
	rows *csv.Writer
}

// New returns a table with these columns.
func New(columns ...string) *Table {
	cells := make([]Cell, len(columns))
	for i, name := range columns {
		cells[i] = Text(name)
	}
	t := new(Table)
	t.rows = csv.NewWriter(&t.body)
	t.Add(cells...)
	t.head = bytes.Clone(t.body.Bytes())
	t.body.Reset()
	return t
}

// Add appends a row.
func (t *Table) Add(cells ...Cell) {
	row := make([]string, len(cells))
	for i, c := range cells {
		row[i] = c.text
	}
	_ = t.rows.Write(row) // writing to memory cannot fail
	t.rows.Flush()
}

// Append adds the rows of a table that has the same columns.
func (t *Table) Append(other *Table) { t.body.Write(other.body.Bytes()) }

// Write writes the table as CSV. One that is not plain ASCII begins with a byte
// order mark, without which Excel misreads accents.
func (t *Table) Write(w io.Writer) error {
	parts := [][]byte{t.head, t.body.Bytes()}
	isASCII := func(text []byte) bool {
		return !bytes.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	}
	if !isASCII(parts[0]) || !isASCII(parts[1]) {
		parts = slices.Insert(parts, 0, []byte("\ufeff"))
	}
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// Flush is Write for a table too long to hold: it writes the rows since the last call, and
// forgets them. Text that is not ASCII must come in the first part.
func (t *Table) Flush(w io.Writer) error {
	defer t.body.Reset()
	if t.head == nil {
		_, err := w.Write(t.body.Bytes())
		return err
	}
	err := t.Write(w)
	t.head = nil
	return err
}

// FrameCells returns a frame's number and, if it is known, its time.
func FrameCells(info *frame.Info, index int) []Cell {
	cells := []Cell{Whole(info.Number(index)), {}}
	if t, known := info.Time(index); known {
		cells[1] = Number(t.Seconds())
	}
	return cells
}
