// Package pipe is the program's half of the conversation with the Python package,
// which starts it and holds its standard input and output.
//
// The program begins with a greeting: "jlxp" and the protocol's version. All that
// follows, in both directions, is messages: four letters, a length, and so many bytes.
// Numbers take eight bytes, little-endian. The package asks and the program answers;
// warnings may come before any answer, and a failure in place of it. The end of the
// input stops the program, whatever it is doing.
package pipe

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"sync"

	"example.org/jlx/internal/base/printable"
)

// Version is that of the protocol. It changes with the meaning of any message.
const Version = 1

// A tag says what a message holds.
type tag string

const (
	// greeting has the version in place of a length.
	greeting tag = "jlxp"
	// warning is text, and failure is JSON.
	warning tag = "warn"
	failure tag = "fail"
	// facts is JSON that describes a recording.
	facts tag = "info"
	// samples is one frame. one and run ask for frames.
	samples tag = "pict"
	one     tag = "one."
	run     tag = "run."
	// numbers and times ask, when empty, for those of all frames; and give them, as
	// integers and as floating-point seconds. Unknown ones are an empty message.
	numbers tag = "nums"
	times   tag = "time"
	// ready and done answer the description and the end of frames that are to be stored.
	ready tag = "redy"
	done  tag = "done"
)

const (
	tagSize    = 4
	wordSize   = 8
	bufferSize = 256 << 10
)

// A Link is the program's end of the two pipes.
type Link struct {
	in     io.Reader
	out    *bufio.Writer
	header [tagSize + wordSize]byte

	mu       sync.Mutex
	warnings []string
}

// Connect greets the package. The context ends with the input, and so also when the
// package's process dies. Call stop after use.
func Connect(parent context.Context, in io.Reader, out io.Writer) (ctx context.Context, l *Link, stop func()) {
	ctx, stop = context.WithCancel(parent)
	// A read of in cannot be interrupted, and one must always be waiting for its end.
	received, relay := io.Pipe()
	go func() {
		_, _ = io.CopyBuffer(relay, struct{ io.Reader }{in}, make([]byte, bufferSize))
		stop()
	}()
	context.AfterFunc(ctx, func() { relay.CloseWithError(ctx.Err()) })
	l = &Link{in: received, out: bufio.NewWriterSize(out, bufferSize)}
	l.writeHeader(greeting, Version)
	// The writer keeps its error for the next answer.
	_ = l.out.Flush()
	return ctx, l, stop
}

// Warn has a warning sent with the next answer. Any goroutine may call it.
func (l *Link) Warn(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.warnings = append(l.warnings, printable.Lines(text))
}

// A WrongArgumentError is a failure that other arguments would avoid.
type WrongArgumentError struct{ Err error }

func (e WrongArgumentError) Error() string { return e.Err.Error() }
func (e WrongArgumentError) Unwrap() error { return e.Err }

// Fail answers with the kind of an error, and the words for it.
func (l *Link) Fail(err error, message string) error {
	report := struct {
		Kind    string `json:"kind"`
		Message string `json:"message"`
	}{Message: printable.Lines(message)}
	_, wrongArgument := errors.AsType[WrongArgumentError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		report.Kind = "missing"
	case errors.Is(err, fs.ErrExist):
		report.Kind = "exists"
	case errors.Is(err, fs.ErrPermission):
		report.Kind = "forbidden"
	case wrongArgument:
		report.Kind = "argument"
	}
	return answerJSON(l, failure, report)
}

func (l *Link) writeHeader(t tag, length int) {
	_, _ = l.out.Write(binary.LittleEndian.AppendUint64(append(l.out.AvailableBuffer(), t...), uint64(length)))
}

// send adds a message to an answer, after the warnings so far.
func (l *Link) send(t tag, body []byte) error {
	l.mu.Lock()
	warnings := l.warnings
	l.warnings = nil
	l.mu.Unlock()
	for _, text := range warnings {
		l.writeHeader(warning, len(text))
		_, _ = l.out.WriteString(text)
	}
	l.writeHeader(t, len(body))
	_, err := l.out.Write(body)
	return err
}

// answer sends the last message of an answer.
func (l *Link) answer(t tag, body []byte) error {
	if err := l.send(t, body); err != nil {
		return err
	}
	return l.out.Flush()
}

func answerJSON[T any](l *Link, t tag, body T) error {
	text, err := json.Marshal(body)
	if err != nil {
		return err
	}
	return l.answer(t, text)
}

// next waits for a message, and leaves its body to be read.
func (l *Link) next() (t tag, length uint64, err error) {
	if _, err := io.ReadFull(l.in, l.header[:]); err != nil {
		return "", 0, err
	}
	return tag(l.header[:tagSize]), binary.LittleEndian.Uint64(l.header[tagSize:]), nil
}

// expect returns the body of the next message, which must have a tag and at most so many bytes.
func (l *Link) expect(want tag, most uint64) ([]byte, error) {
	t, length, err := l.next()
	if err != nil {
		return nil, err
	}
	if t != want || length > most {
		return nil, unexpected(t, length)
	}
	// Memory is taken as the bytes come, and not on the word of the header.
	return io.ReadAll(io.LimitReader(l.in, int64(length)))
}

func unexpected(t tag, length uint64) error {
	return fmt.Errorf("a message %q of %d bytes has no place here in protocol %d: install the Python package and the program of one release", t, length, Version)
}
