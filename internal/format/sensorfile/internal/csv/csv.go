// Package csv reads a table of samples from delimited text. It works out from the first
// lines how cells are separated, where the table begins, and what its columns are.
package csv

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

// Format is the name in [sensor.File].
const Format = "CSV"

// A line is one of the first, which are kept. A quoted cell may make it several of the file's.
type line struct {
	text   []byte
	number int
	// open says that the file ends in it.
	open bool
}

// Read reads a file of a size.
func Read(lines *text.Lines, size int64, d *draft.Draft) error {
	d.Format = Format
	head := readHead(lines)
	if err := lines.Err(); err != nil {
		return err
	}
	s := newSample(head, chooseSeparator(head))
	if slices.ContainsFunc(s.rows, func(r row) bool { return len(r.cells) > sensor.MaxChannels+1 }) {
		return draft.ErrTooWide
	}
	t, err := s.findTable(d)
	if err != nil {
		return err
	}
	b := newBody(t, d, size)
	room := true
	for _, r := range s.rows[t.start:] {
		room = room && b.add(r.line)
	}
	for room {
		next, more := lines.Next()
		room = more && b.add(line{next, lines.Number, lines.Open})
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return b.finish()
}

func readHead(lines *text.Lines) (head []line) {
	const mostLines, mostBytes, mostInCell = 1000, 1 << 20, 8
	for size := 0; len(head) < mostLines && size < mostBytes; {
		next, more := lines.Next()
		if !more {
			break
		}
		size += len(next) + 1
		if len(text.Trim(next)) > 0 {
			head = append(head, line{bytes.Clone(next), lines.Number, lines.Open})
		}
	}
	isOdd := func(l line) bool { return bytes.Count(l.text, []byte(`"`))%2 == 1 }
	for i := 0; i < len(head); i++ {
		if !isOdd(head[i]) || !opensQuote(head[i].text) {
			continue
		}
		if n := slices.IndexFunc(head[i+1:min(len(head), i+mostInCell)], isOdd); n >= 0 {
			for _, part := range head[i+1 : i+n+2] {
				head[i].text = append(append(head[i].text, ' '), part.text...)
			}
			head = slices.Delete(head, i+1, i+n+2)
		}
	}
	return head
}

// opensQuote tells a quoted cell from a mark for inches.
func opensQuote(l []byte) bool {
	return l[0] == '"' || slices.ContainsFunc([]string{`,"`, `;"`, "\t\""}, func(start string) bool { return bytes.Contains(l, []byte(start)) })
}

func errNoTable(head []row) error {
	const needed = "a sensor file is CSV with a row of numbers for each sample, LVM, TDMS or WAV"
	if len(head) == 0 {
		return errors.New("it is empty")
	}
	last := head[len(head)-1]
	return fmt.Errorf("it has no rows of numbers up to line %d, which reads %.60q; %s", last.number, text.String(last.text), needed)
}
