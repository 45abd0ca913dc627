package packing

import (
	"unsafe"

	"example.org/jlx/frame"
)

// Rotate returns p with so many clockwise quarter turns added after its other
// steps.
func (p Packing) Rotate(turns int) Packing {
	for range turns & 3 {
		if p.Transpose {
			p.FlipH = !p.FlipH
		} else {
			p.FlipV = !p.FlipV
		}
		p.Transpose = !p.Transpose
	}
	return p
}

// Upright returns the layout that p's flips and transposition give to a stored
// picture: its sides and its Bayer pattern follow them.
func (p Packing) Upright(stored frame.Layout) frame.Layout {
	x, y := stored.Pixel.Red()
	if p.FlipH {
		x += stored.Width - 1
	}
	if p.FlipV {
		y += stored.Height - 1
	}
	if p.Transpose {
		x, y = y, x
	}
	if stored.Pixel.IsBayer() {
		stored.Pixel = frame.Bayer(x, y)
	}
	return p.Stored(stored)
}

func transpose(dst, src *frame.Frame) {
	switch src.Channels() * src.SampleBytes() {
	case 1:
		transposePixels[uint8](dst, src)
	case 2:
		transposePixels[uint16](dst, src)
	case 3:
		transposePixels[[3]uint8](dst, src)
	default:
		transposePixels[[3]uint16](dst, src)
	}
}

// transposePixels works in bands of rows, few enough to stay in the cache.
func transposePixels[P sample | [3]uint8 | [3]uint16](dst, src *frame.Frame) {
	const band = 16
	width, height := src.Width, src.Height
	from := unsafe.Slice((*P)(unsafe.Pointer(&src.Pix[0])), width*height)
	to := unsafe.Slice((*P)(unsafe.Pointer(&dst.Pix[0])), width*height)
	for top := 0; top < height; top += band {
		for x := range width {
			column := to[x*height:][top:min(top+band, height)]
			for y := range column {
				column[y] = from[(top+y)*width+x]
			}
		}
	}
}
