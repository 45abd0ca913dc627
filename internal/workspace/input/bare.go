package input

import (
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
)

// Bare returns what the options say of a file without a header.
func (o Options) Bare() bare.Spec {
	return bare.Spec{
		Layout:  frame.Layout{Width: o.Width, Height: o.Height, Bits: o.Bits, Pixel: o.Pixel},
		Packing: bare.Packing(o.Packing), BigEndian: o.ByteOrder == container.BigEndian,
	}
}

// WithBare returns the options for a file without a header.
func (o Options) WithBare(s bare.Spec) Options {
	o.Width, o.Height, o.Bits, o.Pixel = s.Width, s.Height, s.Bits, s.Pixel
	o.Packing, o.ByteOrder = container.Packing(s.Packing), ""
	if s.BigEndian {
		o.ByteOrder = container.BigEndian
	}
	return o
}
