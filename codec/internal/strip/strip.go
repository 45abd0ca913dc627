// Package strip holds what JLX and LX2 share: a frame cut into vertical strips
// whose code words are interleaved in one stream of bits.
package strip

import (
	"fmt"

	"example.org/jlx/frame"
)

// MaxSegments is the most strips that a file's header can state.
const MaxSegments = 255

// A Grid is the way a frame of bytes is cut into strips.
type Grid struct {
	Width, Height int
	// Strips counts the strips that are not empty.
	Strips int
	// Columns is the width of each strip but the last, whose width is
	// LastColumns.
	Columns, LastColumns int
}

// NewGrid cuts a frame into segments.
func NewGrid(width, height, segments int) (Grid, error) {
	if segments < 1 || segments > MaxSegments {
		return Grid{}, fmt.Errorf("%d segments are %w: choose 1 to %d", segments, frame.ErrUnsupported, MaxSegments)
	}
	columns := (width + segments - 1) / segments
	strips := (width + columns - 1) / columns
	return Grid{Width: width, Height: height, Strips: strips, Columns: columns, LastColumns: width - (strips-1)*columns}, nil
}

// Size returns the number of pixels in a frame.
func (g Grid) Size() int { return g.Width * g.Height }

// checkSize reports a buffer that does not hold exactly one frame.
func (g Grid) checkSize(pix []byte) error {
	if len(pix) != g.Size() {
		return fmt.Errorf("a frame of %d bytes was given to a codec for %d", len(pix), g.Size())
	}
	return nil
}

// Rows is a row of a frame and the two rows above it, which are nil beyond the
// top of the frame.
type Rows struct {
	This, Above, twoAbove []byte
	columns               int
}

// Rows returns row y of pix.
func (g Grid) Rows(pix []byte, y int) Rows {
	row := func(y int) []byte {
		if y < 0 {
			return nil
		}
		return pix[y*g.Width:][:g.Width]
	}
	return Rows{row(y), row(y - 1), row(y - 2), g.Columns}
}

// Neighbours returns the pixels to the left, above, above left and above right
// of column i of the frame, which is column x of its strip.
func (r *Rows) Neighbours(i, x int) (a, b, c, d int) {
	if r.Above != nil {
		b = int(r.Above[i])
	}
	a, d = b, b
	switch {
	case x > 0 && r.Above != nil:
		a, c = int(r.This[i-1]), int(r.Above[i-1])
	case x > 0:
		a = int(r.This[i-1])
	case r.twoAbove != nil:
		c = int(r.twoAbove[i])
	}
	if x+1 < r.columns && i+1 < len(r.Above) {
		d = int(r.Above[i+1])
	}
	return a, b, c, d
}

// Fold maps the errors 0, −1, 1, −2 … to 0, 1, 2, 3 ….
func Fold(e int) int { return e<<1 ^ e>>31 }

// Unfold is the inverse of Fold.
func Unfold(m int) int { return m>>1 ^ -(m & 1) }

// span returns where in a frame some neighbouring strips of row y lie.
func (g Grid) span(y, first, count int) (start, end int) {
	return y*g.Width + first*g.Columns, y*g.Width + min((first+count)*g.Columns, g.Width)
}
