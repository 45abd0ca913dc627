package filter

import (
	"context"
	"image"
	"slices"
	"sync"
	"unsafe"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

// perFrame is the part of a stage that computes a frame from that frame alone.
// Stages that need more replace Needs.
type perFrame struct{ info *frame.Info }

func (p perFrame) Info() *frame.Info                   { return p.info }
func (p perFrame) Needs(index int, inputs []int) []int { return append(inputs, index) }

// output describes the input's frames in another layout.
func (in input) output(l frame.Layout) perFrame {
	info := *in.Info
	info.Layout, info.Files = l, slices.Clone(info.Files)
	return perFrame{&info}
}

// rectangle reads X, Y, W and H, which must lie in the input's picture.
func (in input) rectangle(values []string) (image.Rectangle, error) {
	x, y, w, h := whole(values[0]), whole(values[1]), whole(values[2]), whole(values[3])
	for _, f := range []struct {
		name             string
		value, low, high int
	}{{"X", x, 0, in.Width - 1}, {"Y", y, 0, in.Height - 1}, {"W", w, 1, in.Width - x}, {"H", h, 1, in.Height - y}} {
		if f.value > f.high {
			return image.Rectangle{}, notAllowed(f.name, f.value, "%d to %d, to stay inside the picture of %d×%d", f.low, f.high, in.Width, in.Height)
		}
	}
	return image.Rect(x, y, x+w, y+h), nil
}

// period returns the distance between pixels of the same colour.
func period(l frame.Layout) int {
	if l.Pixel.IsBayer() {
		return 2
	}
	return 1
}

// nearest returns the pixel of i's colour that is closest to it among n pixels.
func nearest(i, n, period int) int {
	switch {
	case i < 0:
		return min(i&(period-1), n-1)
	case i >= n:
		return max(n-1-(i-n+1)&(period-1), 0)
	}
	return i
}

type sample interface{ uint8 | uint16 }

type wholePixel interface {
	sample | [3]uint8 | [3]uint16
}

// as returns the memory of pix as samples or whole pixels.
func as[T wholePixel](pix []byte) []T {
	var one T
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(pix))), len(pix)/int(unsafe.Sizeof(one)))
}

// inPieces calls work on successive parts of total, and yields between them.
func inPieces(ctx context.Context, total, piece int, work func(from, to int)) error {
	for from := 0; from < total; from += piece {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		work(from, min(from+piece, total))
	}
	return nil
}

// eachRow calls work for each row of f, and yields between them.
func eachRow(ctx context.Context, f *frame.Frame, work func(y int)) error {
	return inPieces(ctx, f.Height, 1, func(y, _ int) { work(y) })
}

// scratch is the memory that a stage borrows for one frame.
type scratch struct {
	rows   [][]byte
	sums   []uint32
	bytes  []byte
	floats []float32
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrow() *scratch { return scratches.Get().(*scratch) }

func (s *scratch) release() {
	// The rows point into frames, which must not be kept alive.
	clear(s.rows)
	s.rows = s.rows[:0]
	scratches.Put(s)
}

// sized returns n elements of any value, in the memory of s if it is large enough.
func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
