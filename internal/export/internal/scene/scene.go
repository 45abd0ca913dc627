// Package scene supplies the tests of every exported file format with pictures,
// and with Python to read them back.
package scene

import (
	"fmt"
	"iter"
	"math/rand/v2"

	"example.org/jlx/frame"
)

// A Painter returns a sample, of which the bits that fit the depth are kept.
type Painter func(x, y, channel int, random *rand.Rand) int

var painters = map[string]Painter{
	"black": func(_, _, _ int, _ *rand.Rand) int { return 0 },
	"white": func(_, _, _ int, _ *rand.Rand) int { return -1 },
	"noise": func(_, _, _ int, r *rand.Rand) int { return r.Int() },
	"slope": func(x, y, c int, r *rand.Rand) int { return x + 2*y + 40*c + r.IntN(4) },
	"tiles": func(x, y, c int, _ *rand.Rand) int { return (x%13*7919 + y%3*104729 + c) % 65521 },
	"sparse": func(_, _, _ int, r *rand.Rand) int {
		return r.Int() * (r.IntN(60) / 59)
	},
	"half flat": func(x, y, _ int, r *rand.Rand) int {
		if x < 5*y%301 {
			return 9
		}
		return int(r.ExpFloat64() * 2)
	},
}

// Paint returns a new frame.
func Paint(l frame.Layout, paint Painter) *frame.Frame {
	f, random := frame.New(l), rand.New(rand.NewPCG(1, 2))
	for y := range l.Height {
		for x := range l.Width {
			for c := range l.Channels() {
				f.SetSample(x, y, c, uint16(paint(x, y, c, random))&l.Max())
			}
		}
	}
	return f
}

// All yields named pictures of every kind, depth and awkward size.
func All() iter.Seq2[string, *frame.Frame] {
	layouts := []frame.Layout{
		{Width: 1, Height: 1, Bits: 8, Pixel: frame.Grey},
		{Width: 1, Height: 9, Bits: 16, Pixel: frame.Grey},
		{Width: 333, Height: 160, Bits: 8, Pixel: frame.Grey},
		{Width: 37, Height: 21, Bits: 10, Pixel: frame.Grey},
		{Width: 64, Height: 18, Bits: 12, Pixel: frame.BayerGBRG},
		{Width: 45, Height: 33, Bits: 16, Pixel: frame.Grey},
		{Width: 31, Height: 17, Bits: 8, Pixel: frame.RGB},
		{Width: 19, Height: 11, Bits: 14, Pixel: frame.RGB},
	}
	return func(yield func(string, *frame.Frame) bool) {
		for _, l := range layouts {
			for name, paint := range painters {
				if !yield(fmt.Sprintf("%s, %v", name, l), Paint(l, paint)) {
					return
				}
			}
		}
	}
}
