// Package text reads the lines, numbers and headings of tables as instruments and
// spreadsheets save them.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const maxLine = 1 << 20

var structured = regexp.MustCompile(`^\x{feff}?\s*(?:(?:\[\s*)?\{\s*"|(?i:<\?xml|<!doctype|<html))`)

// Lines are those of a file, whatever ends them.
type Lines struct {
	scanner *bufio.Scanner
	// Number is that of the last line given, from 1. Open says that no line break followed it.
	Number int
	Open   bool
	peeked bool
}

// NewLines reads a file that begins with head, unless that is no text.
func NewLines(in io.Reader, head []byte) (*Lines, error) {
	const formats = "a sensor file is CSV, LVM, TDMS or WAV"
	wide := wideEncoding(head)
	switch {
	case wide != nil:
		in = transform.NewReader(in, wide.NewDecoder())
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("it is a workbook or a ZIP file: save its table as CSV")
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return nil, errors.New("it is compressed: unpack it first")
	case structured.Match(head):
		return nil, errors.New("it is JSON, XML or HTML: " + formats)
	case bytes.ContainsFunc(bytes.TrimRight(head, "\x00"), func(r rune) bool { return r < '\t' }):
		return nil, errors.New("its format is unknown: " + formats)
	}
	l := &Lines{scanner: bufio.NewScanner(in)}
	l.scanner.Buffer(make([]byte, 64<<10), maxLine)
	l.scanner.Split(l.split)
	return l, nil
}

// wideEncoding returns nil for text in which a digit takes one byte.
func wideEncoding(head []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) * 2 / 5; {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeros[1] > most && zeros[0] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > most && zeros[1] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func (l *Lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\r' && i+1 == len(data) && !atEOF:
			return 0, nil, nil
		case c == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case c == '\r' || c == '\n':
			return i + 1, data[:i], nil
		}
	}
	if !atEOF || len(data) == 0 {
		return 0, nil, nil
	}
	l.Open = true
	// Loggers fill their last block with zeros, and DOS marks the end.
	return len(data), bytes.TrimRight(data, "\x00\x1a"), nil
}

// Peek returns the first line, which Next then gives again.
func (l *Lines) Peek() []byte {
	line, found := l.Next()
	l.Number, l.peeked = 0, found
	return line
}

// Next returns a line, which lasts until the next call.
func (l *Lines) Next() (line []byte, found bool) {
	found = l.peeked || l.scanner.Scan()
	l.peeked = false
	if !found {
		return nil, false
	}
	line = l.scanner.Bytes()
	l.Number++
	if l.Number == 1 {
		line = bytes.TrimLeft(line, "\ufeff")
	}
	return line, true
}

// Err says why the lines ended before the file.
func (l *Lines) Err() error {
	if errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than %d MiB: save each channel as a column, and each sample as a row", l.Number+1, maxLine>>20)
	}
	return l.scanner.Err()
}

// String reads UTF-8, or else Windows' Latin-1.
func String(b []byte) string {
	if !utf8.Valid(b) {
		b, _ = charmap.Windows1252.NewDecoder().Bytes(b) // every byte has a letter
	}
	return string(b)
}
