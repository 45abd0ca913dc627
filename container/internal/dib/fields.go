package dib

import (
	"fmt"
	"math/bits"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// byteMasks are those of a bitmap that has none: a byte each, blue first.
var byteMasks = [3]uint32{0xff0000, 0xff00, 0xff}

// bitFields say which bits of a pixel of size bytes are red, green and blue.
type bitFields struct {
	masks [3]uint32
	size  int
}

func (b *Bitmap) setFields(masks [3]uint32, depth int) error {
	for _, mask := range masks {
		width := bits.OnesCount32(mask)
		if width == 0 || bits.Len32(mask) > depth || bits.Len32(mask)-bits.TrailingZeros32(mask) != width {
			return storage.Damaged("the bitmap's colour mask %#x is impossible at %d bits a pixel", mask, depth)
		}
		b.Bits = max(b.Bits, width)
	}
	b.Pixel, b.fields = frame.RGB, &bitFields{masks, depth / 8}
	return nil
}

func (f *bitFields) pixel(row []byte, x int) (v uint32) {
	for i, b := range row[x*f.size:][:f.size] {
		v |= uint32(b) << (8 * i)
	}
	return v
}

// decodeFields widens narrow colours by repeating their bits, so that white stays
// white and the stored value is in the highest bits.
func (b *Bitmap) decodeFields(dst *frame.Frame, src []byte) {
	for y := range b.Height {
		row := src[b.storedRow(y)*b.Packing.Stride:]
		for channel, mask := range b.fields.masks {
			shift, width := bits.TrailingZeros32(mask), bits.OnesCount32(mask)
			for x := range b.Width {
				v := b.fields.pixel(row, x) & mask >> shift << (b.Bits - width)
				for filled := width; filled < b.Bits; filled *= 2 {
					v |= v >> filled
				}
				dst.SetSample(x, y, channel, uint16(v))
			}
		}
	}
}

func (b *Bitmap) storedRow(y int) int {
	if b.Packing.FlipV {
		return b.Height - 1 - y
	}
	return y
}

// Widening says how the colours were widened, if they were.
func (b *Bitmap) Widening() string {
	if b.fields == nil {
		return ""
	}
	red, green, blue := bits.OnesCount32(b.fields.masks[0]), bits.OnesCount32(b.fields.masks[1]), bits.OnesCount32(b.fields.masks[2])
	if min(red, green, blue) == b.Bits {
		return ""
	}
	return fmt.Sprintf("stored in %d, %d and %d bits, which are repeated to fill %d", red, green, blue, b.Bits)
}

// spareBits returns the form of a pixel, and its bits that are no colour.
func (b *Bitmap) spareBits() (fields *bitFields, spare uint32) {
	fields = b.fields
	if b.Packing.Filler {
		fields = &bitFields{byteMasks, 4}
	}
	if fields == nil {
		return nil, 0
	}
	return fields, uint32(1<<(8*fields.size)-1) &^ (fields.masks[0] | fields.masks[1] | fields.masks[2])
}

// HasSpareBits reports whether a pixel has room for transparency.
func (b *Bitmap) HasSpareBits() bool {
	_, spare := b.spareBits()
	return spare != 0
}

// IsTransparent reports whether the spare bits of a stored picture are other than
// all set, or all clear.
func (b *Bitmap) IsTransparent(src []byte) bool {
	fields, spare := b.spareBits()
	first := fields.pixel(src, 0) & spare
	for y := range b.Height {
		for x := range b.Width {
			if fields.pixel(src[y*b.Packing.Stride:], x)&spare != first {
				return true
			}
		}
	}
	return first != 0 && first != spare
}
