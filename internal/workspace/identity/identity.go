// Package identity knows a recording by what it holds, not by its name: the same
// frames are the same recording in a camera's file and in its archive.
package identity

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"example.org/jlx/frame"
)

// A Content is a recording's [Shape], a dash, and a hash of its first, middle and
// last frames. Recipes store it, so the way to compute it never changes.
type Content string

// A Shape is a hash of the layout, the length, and the first and last numbers.
// It takes no decoding.
type Shape string

var contentForm = regexp.MustCompile(`^[0-9a-f]{8}-[0-9a-f]{24}$`)

// IsValid reports whether c has the form of a content, and so is safe as a file's name.
func (c Content) IsValid() bool { return contentForm.MatchString(string(c)) }

// Shape returns the part that takes no decoding.
func (c Content) Shape() Shape {
	shape, _, _ := strings.Cut(string(c), "-")
	return Shape(shape)
}

// A Stamp is a hash of the size and the time of change of a recording's files, or
// empty if it has none. While it stays the same, so does the recording.
type Stamp string

// An Identity is that of an open recording. It is safe for concurrent use.
type Identity struct {
	Shape Shape
	Stamp Stamp

	source frame.Source
	mu     sync.Mutex
	// reading is nil until the content is asked for, and after a failure.
	reading *reading
}

type reading struct {
	done    chan struct{}
	content Content
	err     error
}

// Of returns the identity of a source, which must stay open while it is used.
func Of(source frame.Source) *Identity {
	info := source.Info()
	return &Identity{Shape: shapeOf(info, info.Number), Stamp: stampOf(info), source: source}
}

func shapeOf(info *frame.Info, number func(index int) frame.Number) Shape {
	facts := fmt.Sprintln(info.Width, info.Height, info.Bits, string(info.Pixel), info.Frames)
	if info.Frames > 0 {
		facts += fmt.Sprintln(int64(number(0)), int64(number(info.Frames-1)))
	}
	return Shape(digest(facts, 4))
}

func digest(text string, bytes int) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:bytes])
}

// stampOf looks at two files at most, since a folder may have 100,000.
func stampOf(info *frame.Info) Stamp {
	if len(info.Files) == 0 {
		return ""
	}
	facts := fmt.Sprintln(len(info.Files), info.StoredBytes)
	if info.Series > 0 {
		facts += fmt.Sprintln(info.Series)
	}
	for _, name := range []string{info.Files[0], info.Files[len(info.Files)-1]} {
		stat, err := os.Stat(name)
		if err != nil {
			return ""
		}
		facts += fmt.Sprintln(stat.Size(), stat.ModTime().UnixNano())
	}
	return Stamp(digest(facts, 8))
}

// Assume saves the decoding, where a stamp has shown that the content is known.
func (id *Identity) Assume(c Content) {
	id.mu.Lock()
	defer id.mu.Unlock()
	if id.reading == nil && c.Shape() == id.Shape {
		id.reading = &reading{done: make(chan struct{}), content: c}
		close(id.reading.done)
	}
}

// Content decodes three frames, once. It returns when ctx ends, even if the drive
// does not answer.
func (id *Identity) Content(ctx context.Context) (Content, error) {
	r := id.begin()
	select {
	case <-r.done:
		return r.content, r.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// Prepare starts on the content, and does not wait for it.
func (id *Identity) Prepare() { id.begin() }

func (id *Identity) begin() *reading {
	id.mu.Lock()
	defer id.mu.Unlock()
	if id.reading == nil {
		id.reading = &reading{done: make(chan struct{})}
		go id.read(id.reading)
	}
	return id.reading
}

func (id *Identity) read(r *reading) {
	defer close(r.done)
	r.content, r.err = id.hashFrames(func(index int) (*frame.Frame, error) { return frame.Read(context.Background(), id.source, index) })
	if r.err != nil {
		id.mu.Lock()
		defer id.mu.Unlock()
		id.reading = nil
	}
}

// A reconverted source gave other samples in an earlier release. ReadFormerly returns
// those, or nil if they are the same.
type reconverted interface {
	ReadFormerly(ctx context.Context, index int) (*frame.Frame, error)
}

// Has reports whether c is the content, or was that in an earlier release.
func (id *Identity) Has(ctx context.Context, c Content) (bool, error) {
	if c.Shape() != id.Shape {
		return false, nil
	}
	own, err := id.Content(ctx)
	source, mayDiffer := id.source.(reconverted)
	if own == c || err != nil || !mayDiffer {
		return own == c, err
	}
	errSame := errors.New("the samples were the same")
	former, err := id.hashFrames(func(index int) (*frame.Frame, error) {
		f, err := source.ReadFormerly(ctx, index)
		if f == nil && err == nil {
			err = errSame
		}
		return f, err
	})
	if err == errSame {
		return false, nil
	}
	return former == c, err
}

// HasCountedFromZero reports whether c is not the content, but would be if the frames were numbered from 0.
func (id *Identity) HasCountedFromZero(ctx context.Context, c Content) (bool, error) {
	counted := shapeOf(id.source.Info(), func(index int) frame.Number { return frame.Number(index) })
	if counted == id.Shape || c.Shape() != counted {
		return false, nil
	}
	return id.Has(ctx, Content(id.Shape)+c[len(counted):])
}

func (id *Identity) hashFrames(read func(index int) (*frame.Frame, error)) (Content, error) {
	hash, frames := sha256.New(), id.source.Info().Frames
	for _, index := range slices.Compact([]int{0, frames / 2, frames - 1}) {
		switch f, err := read(index); {
		case errors.Is(err, frame.ErrDamaged):
			hash.Write([]byte("damaged"))
		case err != nil:
			return "", err
		default:
			hash.Write(f.Pix)
		}
	}
	return Content(fmt.Sprintf("%s-%x", id.Shape, hash.Sum(nil)[:12])), nil
}
