package container

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
)

// Packing is the way in which a file without a header stores its samples. A Bayer
// format of GenICam has the packing of the Mono format with the same suffix.
type Packing string

// With the zero Packing, a sample takes one byte up to 8 bits, and else two.
const (
	Mono10p      Packing = "mono10p"
	Mono10Packed Packing = "mono10packed"
	Mono12p      Packing = "mono12p"
	Mono12Packed Packing = "mono12packed"
	// Chronos12 is that of a Chronos from software 0.3.1 on, and Chronos12Old that of earlier ones.
	Chronos12    Packing = "chronos12"
	Chronos12Old Packing = "chronos12-old"
	// Left16 has each sample at the top of two bytes.
	Left16 Packing = "left16"
)

func (o Options) bare() bare.Spec {
	return bare.Spec{
		Layout:  frame.Layout{Width: o.Width, Height: o.Height, Bits: o.Bits, Pixel: o.Pixel},
		Packing: bare.Packing(o.Packing), BigEndian: o.ByteOrder == BigEndian,
	}
}
