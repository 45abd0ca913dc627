package ycbcr

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/spare"
	"example.org/jlx/internal/format/packing"
)

// rows are those of a plane, which go upwards if stride is negative.
type rows struct {
	pix           []byte
	first, stride int
}

func rowsOf(plane *frame.Frame, upwards bool) rows {
	if upwards {
		return rows{plane.Pix, (plane.Height - 1) * plane.Stride(), -plane.Stride()}
	}
	return rows{plane.Pix, 0, plane.Stride()}
}

// from returns the rows without the first y, and without the first bytes of each.
func (r rows) from(y, bytes int) rows {
	r.first += y*r.stride + bytes
	return r
}

func turnPlane(k *kernels, dst, src *frame.Frame, turn packing.Packing) {
	if turn.Transpose {
		k.transpose(rowsOf(dst, turn.FlipH), rowsOf(src, turn.FlipV), src.Width, src.Height, src.SampleBytes())
		return
	}
	// Two transpositions flip, with the same kernel.
	turn.Transpose = true
	between := spare.Frame(turn.Stored(src.Layout))
	defer spare.Return(between)
	turnPlane(k, between, src, turn)
	turnPlane(k, dst, between, packing.Packing{Transpose: true})
}

func transpose(dst, src rows, width, height, sampleBytes int) {
	// So many rows stay in the cache.
	const band = 16
	for top := 0; top < height; top += band {
		for x := range width {
			to, from := dst.first+x*dst.stride+top*sampleBytes, src.first+top*src.stride+x*sampleBytes
			for range min(band, height-top) {
				dst.pix[to], dst.pix[to+sampleBytes-1] = src.pix[from], src.pix[from+sampleBytes-1]
				to, from = to+sampleBytes, from+src.stride
			}
		}
	}
}
