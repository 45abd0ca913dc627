package pngfile

import (
	"encoding/binary"
	"slices"

	"example.org/jlx/frame"
)

// A filter is one of PNG's predictions. Paeth's is left out: it gains a few
// percent on some scenes, and cannot be computed eight bytes at a time.
type filter byte

const (
	none filter = iota
	sub
	up
	average
	filters
)

// margin zero bytes stand for the pixel left of a row, and let whole words be
// read at its right end.
const margin = 8

// A rowFilter turns the rows of a frame into PNG's filtered scanlines.
type rowFilter struct {
	frame *frame.Frame
	// row holds row y, big-endian and between margins, and above the one before.
	row, above []byte
	y          int
}

func (r *rowFilter) reset(f *frame.Frame) {
	if size := f.Stride() + 2*margin; len(r.row) != size {
		r.row, r.above = make([]byte, size), make([]byte, size)
	}
	r.frame = f
	r.load(-1)
}

func (r *rowFilter) load(y int) {
	r.row, r.above, r.y = r.above, r.row, y
	if y < 0 {
		clear(r.row)
		return
	}
	copy(r.row[margin:], r.frame.Row(y))
	if r.frame.SampleBytes() == 2 {
		const low = 0x00ff00ff00ff00ff
		for b := r.row[margin:]; len(b) >= 8; b = b[8:] {
			v := word(b)
			binary.LittleEndian.PutUint64(b, v&low<<8|v>>8&low)
		}
	}
}

// append appends the scanline of row y.
func (r *rowFilter) append(dst []byte, y int, kind filter) []byte {
	if r.y != y-1 {
		r.load(y - 1)
	}
	r.load(y)
	size := r.frame.Stride()
	dst = append(slices.Grow(dst, 1+size+margin), byte(kind))
	out := dst[len(dst) : len(dst)+size+margin]
	row, above := r.row[margin:], r.above[margin:]
	left := r.row[margin-r.frame.Channels()*r.frame.SampleBytes():]
	switch kind {
	case none:
		copy(out, row)
	case sub:
		subtractMean(out, row, left, left)
	case up:
		subtractMean(out, row, above, above)
	case average:
		subtractMean(out, row, left, above)
	}
	return dst[:len(dst)+size]
}

// subtractMean sets out to row minus the mean of a and b, byte by byte, with no
// carry passing between the bytes of a word.
func subtractMean(out, row, a, b []byte) {
	const high = 0x8080808080808080
	row, a, b = row[:len(out)], a[:len(out)], b[:len(out)]
	for i := 0; i < len(out)-8; i += 8 {
		x, p, q := word(row[i:i+8]), word(a[i:i+8]), word(b[i:i+8])
		mean := p&q + (p^q)>>1&^high
		binary.LittleEndian.PutUint64(out[i:i+8], ((x|high)-mean&^high)^(x^^mean)&high)
	}
}

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }
