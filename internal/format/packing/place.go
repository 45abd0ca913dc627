package packing

import (
	"bytes"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
)

// picture returns the layout of what is packed for a frame of layout l.
func (p Place) picture(l frame.Layout) frame.Layout {
	if p.GreyAsRGB {
		l.Pixel = frame.RGB
	}
	return l
}

// Validate reports why a frame of layout l cannot be stored in this way, if so. The
// other methods require a pair that is valid.
func (p Place) Validate(l frame.Layout) error {
	if p.GreyAsRGB && l.Pixel == frame.RGB {
		return fmt.Errorf("%w: a picture of %v cannot be stored as three equal channels", frame.ErrDamaged, l)
	}
	return p.Packing.Validate(p.picture(l))
}

// Size returns the number of bytes in the packed picture.
func (p Place) Size(l frame.Layout) int { return p.Packing.Size(p.picture(l)) }

// Pack overwrites dst, of Size bytes, with the stored form of src.
func (p Place) Pack(dst []byte, src *frame.Frame) {
	if p.GreyAsRGB {
		src = tripled(src)
		defer spare.Return(src)
	}
	p.Packing.Pack(dst, src)
	if p.Inverted {
		invert(dst, dst)
	}
}

// Packed returns the stored form of src, which is not to be changed. It is the frame's own
// bytes, or else lies in a buffer that grows as needed.
func (p Place) Packed(buf *[]byte, src *frame.Frame) []byte {
	if !p.GreyAsRGB && !p.Inverted && p.Packing.isPlain(src.Layout) {
		return src.Pix
	}
	size := p.Size(src.Layout)
	*buf = slices.Grow((*buf)[:0], size)[:size]
	p.Pack(*buf, src)
	return *buf
}

// Holds reports whether stored, of Size bytes, has the samples of f. Unlike a
// comparison with Pack's result, it allows for junk in padding and unused bits.
func (p Place) Holds(stored []byte, f *frame.Frame) bool {
	if p.GreyAsRGB {
		f = tripled(f)
		defer spare.Return(f)
	}
	if p.Inverted {
		plain := spare.Bytes(len(stored))
		defer spare.Return(plain)
		invert(plain.Pix, stored)
		stored = plain.Pix
	}
	unpacked := spare.Frame(f.Layout)
	defer spare.Return(unpacked)
	p.Packing.Unpack(unpacked, stored)
	return bytes.Equal(unpacked.Pix, f.Pix)
}

// tripled returns a spare RGB frame with the samples of grey in each channel.
func tripled(grey *frame.Frame) *frame.Frame {
	rgb := spare.Frame(Place{GreyAsRGB: true}.picture(grey.Layout))
	if grey.Bits > 8 {
		triple(rgb.Pix16(), grey.Pix16())
	} else {
		triple(rgb.Pix, grey.Pix)
	}
	return rgb
}

func triple[S sample](dst, src []S) {
	for i, v := range src {
		*(*[3]S)(dst[3*i:]) = [3]S{v, v, v}
	}
}

func invert(dst, src []byte) {
	for i, b := range src {
		dst[i] = ^b
	}
}
