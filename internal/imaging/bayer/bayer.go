// Package bayer finds the two colours that each pixel of a mosaic lacks, by the
// gradient-corrected interpolation of Malvar, He and Cutler (2004), or linearly.
package bayer

import (
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// Planes holds the red, green and blue of a run of pixels, all equally long.
type Planes [3][]uint16

// Row fills out with the colours of row y of a mosaic, from column x on.
// Recorded samples are kept as they are, and the mosaic is mirrored at its edges.
func Row(out Planes, mosaic *frame.Frame, x, y int) {
	method{level: cpu.Active()}.row(out, mosaic, x, y)
}

// A method is a way to interpolate, and the kernels to do it with.
type method struct {
	level  cpu.Level
	linear bool
	// saturated is as in [LinearRow].
	saturated uint16
}

func (m method) row(out Planes, mosaic *frame.Frame, x, y int) {
	if mosaic.Bits > 8 {
		row(m, out, mosaic.Pix16(), mosaic.Layout, x, y)
	} else {
		row(m, out, mosaic.Pix, mosaic.Layout, x, y)
	}
}

// reach is how far the interpolation looks each way.
const reach = 2

// A run is neighbouring pixels to be coloured.
type run[T uint8 | uint16] struct {
	method
	// rows are those around the run, and begin reach pixels before it.
	rows [2*reach + 1][]T
	// own receives the colour that the run's row has besides green, and other
	// the one that it lacks.
	own, green, other []uint16
	// greenFirst says that the first pixel is green.
	greenFirst bool
	// full is the largest value of the stated depth.
	full int32
}

func row[T uint8 | uint16](m method, out Planes, pix []T, l frame.Layout, first, y int) {
	var rows [2*reach + 1][]T
	for i := range rows {
		rows[i] = pix[Mirror(y+i-reach, l.Height)*l.Width:][:l.Width]
	}
	redX, redY := l.Pixel.Red()
	own := 2 * ((y ^ redY) & 1)

	for x, end := first, first+len(out[0]); x < end; {
		r := run[T]{method: m, greenFirst: (x^redX^y^redY)&1 != 0, full: int32(l.Max())}
		var edge [len(rows)][len(rows)]T
		n := min(end, l.Width-reach) - x
		for i := range rows {
			if x >= reach && n > 0 {
				r.rows[i] = rows[i][x-reach:]
				continue
			}
			for j := range edge[i] {
				edge[i][j] = rows[i][Mirror(x+j-reach, l.Width)]
			}
			r.rows[i] = edge[i][:]
		}
		if x < reach || n < 1 {
			n = 1
		}
		r.own, r.green, r.other = out[own][x-first:][:n], out[1][x-first:][:n], out[2-own][x-first:][:n]
		switch {
		case r.interpolateVector():
		case r.linear:
			r.interpolateLinearly()
		default:
			r.interpolate()
		}
		x += n
	}
}

// Mirror reflects i about the first and last of n pixels, which keeps its colour.
func Mirror(i, n int) int {
	if uint(i) < uint(n) {
		return i
	}
	period := max(1, 2*n-2)
	i = max(i, -i) % period
	return min(i, period-i)
}

// interpolate weighs in sixteenths.
func (r *run[T]) interpolate() {
	isGreen := r.greenFirst
	for x := range r.green {
		above, at, below := (*[5]T)(r.rows[1][x:]), (*[5]T)(r.rows[2][x:]), (*[5]T)(r.rows[3][x:])
		centre := int32(at[2])
		across, down := int32(at[1])+int32(at[3]), int32(above[2])+int32(below[2])
		farAcross, farDown := int32(at[0])+int32(at[4]), int32(r.rows[0][x+2])+int32(r.rows[4][x+2])
		corners := int32(above[1]) + int32(above[3]) + int32(below[1]) + int32(below[3])

		own, green, other := centre, centre, int32(0)
		if isGreen {
			own = (10*centre + 8*across - 2*corners - 2*farAcross + farDown + 8) >> 4
			other = (10*centre + 8*down - 2*corners - 2*farDown + farAcross + 8) >> 4
		} else {
			green = (8*centre + 4*(across+down) - 2*(farAcross+farDown) + 8) >> 4
			other = (12*centre + 4*corners - 3*(farAcross+farDown) + 8) >> 4
		}
		if uint32(own|green|other) > uint32(r.full) {
			// Overshoot stops at the stated depth, unless the samples themselves do not.
			limit := max(r.full, int32(max(above[1], above[2], above[3], at[1], at[2], at[3], below[1], below[2], below[3])))
			own, green, other = max(0, min(own, limit)), max(0, min(green, limit)), max(0, min(other, limit))
		}
		r.own[x], r.green[x], r.other[x] = uint16(own), uint16(green), uint16(other)
		isGreen = !isGreen
	}
}
