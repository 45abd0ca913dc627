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
	"example.org/jlx/internal/format/ffmpeg"
)

// A label is what ffmpeg's showinfo filter says about a picture.
type label struct {
	// count is the number of pictures before this one since the filters began.
	count, stamp  int64
	width, height int
	pixelFormat   string
	aspect        float64
	order         fields.Order
	// complaint is the last error that ffmpeg logged before this picture, and complaints their count.
	complaint  string
	complaints int
}

// A labelLine may begin in the middle of another thread's message.
var (
	labelLine = regexp.MustCompile(`n: *(\d+) +pts: *(\S+) +pts_time:.* fmt:(\S+) .*sar:(\S+) s:(\d+)x(\d+) i:(.)`)
	errorLine = regexp.MustCompile(`^(\[[^\]]*\] )*\[(error|fatal|panic)\] `)
)

// labelsIn yields the labels in a log, and writes its errors to complaints.
func labelsIn(log io.Reader, complaints *lastError) iter.Seq[label] {
	return func(yield func(label) bool) {
		// Before the work begins, the log quotes the file's tags, which may say anything.
		begun := false
		for coloured := range linesOf(log) {
			line, errors := ffmpeg.Uncolour(coloured)
			begun = begun || bytes.HasPrefix(line, []byte("[info] Stream mapping:"))
			if errors != nil {
				complaints.note(errors)
			} else {
				complaints.noteIfError(line)
			}
			if l, ok := parseLabel(line); ok && begun {
				l.complaint, l.complaints = complaints.String(), complaints.count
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

// A probeLog sifts ffprobe's warnings and errors.
type probeLog struct {
	complaints lastError
	// corrupt has the streams of which packets were passed over.
	corrupt map[string]bool
	begun   []byte
}

var corruptPacket = regexp.MustCompile(`Packet corrupt \(stream = (\d+),`)

func (l *probeLog) Write(p []byte) (int, error) {
	const maxLine = 4096
	for piece := range bytes.Lines(p) {
		l.begun = append(l.begun, piece[:min(len(piece), maxLine-len(l.begun))]...)
		if piece[len(piece)-1] != '\n' {
			break
		}
		l.complaints.noteIfError(l.begun)
		if match := corruptPacket.FindSubmatch(l.begun); match != nil {
			l.corrupt[string(match[1])] = true
		}
		l.begun = l.begun[:0]
	}
	return len(p), nil
}

// A lastError is the latest that a program logged.
type lastError struct {
	text  string
	count int
}

var origin = regexp.MustCompile(`^(\[[^\]]*\] *|file:.*: )+`)

func (e *lastError) noteIfError(line []byte) {
	if errorLine.Match(line) {
		e.note(line)
	}
}

// note passes over the output's protest at frames that are closer together than
// it expects, since it writes them all the same.
func (e *lastError) note(line []byte) {
	if bytes.Contains(line, []byte("non monotonically increasing dts")) {
		return
	}
	if text := bytes.TrimSpace(origin.ReplaceAll(line, nil)); len(text) > 0 {
		*e = lastError{printable.Line(string(text)), e.count + 1}
	}
}

func (e lastError) String() string { return e.text }
