package picture

import "example.org/jlx/frame"

// A Palette gives the red, green and blue of each index. Unused ones are black.
type Palette [256][3]uint8

// Pixel returns Grey if all the colours are, else RGB.
func (p *Palette) Pixel() frame.Pixel {
	for i := range p {
		if !equalChannels(p[i][:]) {
			return frame.RGB
		}
	}
	return frame.Grey
}

// IsIdentity reports whether each index is its own grey level.
func (p *Palette) IsIdentity() bool {
	for i, colour := range p {
		if v := uint8(i); colour != [3]uint8{v, v, v} {
			return false
		}
	}
	return true
}

// Ramp reports whether the indices can be told from the samples: each colour is
// the grey of its index or, if inverted, of its complement. A black entry may be
// one that is not in use.
func (p *Palette) Ramp() (inverted, ok bool) {
	inverted = p[0] != [3]uint8{}
	for i, colour := range p {
		v := uint8(i)
		if inverted {
			v = ^v
		}
		if colour != [3]uint8{v, v, v} && colour != [3]uint8{} {
			return false, false
		}
	}
	return inverted, true
}

// Indices returns the last rows of dst's memory as a grey picture of its size,
// which is where Apply expects the indices.
func Indices(dst *frame.Frame) *frame.Frame {
	l := frame.Layout{Width: dst.Width, Height: dst.Height, Bits: 8, Pixel: frame.Grey}
	return &frame.Frame{Layout: l, Pix: dst.Pix[len(dst.Pix)-l.Size():]}
}

// Apply replaces the [Indices] of dst by their colours.
func (p *Palette) Apply(dst *frame.Frame) {
	indices := Indices(dst).Pix
	switch {
	case dst.Pixel == frame.RGB:
		for i, index := range indices {
			*(*[3]uint8)(dst.Pix[3*i:]) = p[index]
		}
	case !p.IsIdentity():
		for i, index := range indices {
			indices[i] = p[index][0]
		}
	}
}
