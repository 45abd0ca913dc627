package video

import (
	"bufio"
	"bytes"
	"io"
	"iter"
	"regexp"
	"strconv"

	"example.org/jlx/container/internal/fields"
	"example.org/jlx/internal/base/printable"
)

// A label is what ffmpeg's showinfo filter says about a picture.
type label struct {
	// count is the number of pictures before this one since the filters began.
	count, stamp  int64
	width, height int
	pixelFormat   string
	aspect        float64
	order         fields.Order
	// complaint is the last error that ffmpeg logged before this picture.
	complaint string
}

// A labelLine may begin in the middle of another thread's message.
var (
	labelLine = regexp.MustCompile(`n: *(\d+) +pts: *(\S+) +pts_time:.* fmt:(\S+) .*sar:(\S+) s:(\d+)x(\d+) i:(.)`)
	errorLine = regexp.MustCompile(`^(\[[^\]]*\] )*\[(error|fatal|panic)\] `)
)

// labelsIn yields the labels in a log, and writes its errors to complaints.
func labelsIn(log io.Reader, complaints *lastLine) iter.Seq[label] {
	return func(yield func(label) bool) {
		// Before the work begins, the log quotes the file's tags, which may say anything.
		begun := false
		for line := range linesOf(log) {
			begun = begun || bytes.HasPrefix(line, []byte("[info] Stream mapping:"))
			if isComplaint(line) {
				complaints.Write(append([]byte{'\n'}, line...))
			}
			if l, ok := parseLabel(line); ok && begun {
				l.complaint = complaints.String()
				if !yield(l) {
					return
				}
			}
		}
	}
}

// linesOf yields a very long line in pieces.
func linesOf(r io.Reader) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for lines := bufio.NewReader(r); ; {
			line, _, err := lines.ReadLine()
			if err != nil || !yield(line) {
				return
			}
		}
	}
}

// isComplaint passes over the output's protest at frames that are closer together
// than it expects. It writes them all the same.
func isComplaint(line []byte) bool {
	return errorLine.Match(line) && !bytes.Contains(line, []byte("non monotonically increasing dts"))
}

var orderByLetter = map[string]fields.Order{"T": fields.TopFirst, "B": fields.BottomFirst}

func parseLabel(line []byte) (label, bool) {
	match := labelLine.FindSubmatch(line)
	if match == nil {
		return label{}, false
	}
	number := func(i int) int64 { n, _ := strconv.ParseInt(string(match[i]), 10, 64); return n }
	return label{
		count: number(1), stamp: number(2), pixelFormat: string(match[3]), aspect: ratio(string(match[4])),
		width: int(number(5)), height: int(number(6)), order: orderByLetter[string(match[7])],
	}, true
}

// lastLine keeps the end of a program's messages.
type lastLine struct{ tail []byte }

func (l *lastLine) Write(p []byte) (int, error) {
	const kept = 1024
	l.tail = append(l.tail, p...)
	l.tail = l.tail[max(0, len(l.tail)-kept):]
	return len(p), nil
}

var origin = regexp.MustCompile(`^(\[[^\]]*\] *|file:.*: )+`)

func (l *lastLine) String() string {
	text := bytes.TrimSpace(l.tail)
	return printable.Line(string(origin.ReplaceAll(text[bytes.LastIndexByte(text, '\n')+1:], nil)))
}
