// Package bayer finds the two colours that each pixel of a mosaic lacks, by the
// gradient-corrected interpolation of Malvar, He and Cutler (2004).
package bayer

import "example.org/jlx/frame"

// Row fills row rgbY of rgb with the colours of row y of a mosaic of the same
// depth, from column x on. Recorded samples are kept as they are, and the
// mosaic is mirrored at its edges.
func Row(rgb *frame.Frame, rgbY int, mosaic *frame.Frame, x, y int) {
	n := 3 * rgb.Width
	if mosaic.Bits > 8 {
		row(rgb.Pix16()[rgbY*n:][:n], mosaic.Pix16(), mosaic.Layout, x, y)
	} else {
		row(rgb.Pix[rgbY*n:][:n], mosaic.Pix, mosaic.Layout, x, y)
	}
}

// reach is how far the interpolation looks each way.
const reach = 2

// A window is the rows around the one being coloured.
type window[T uint8 | uint16] [2*reach + 1][]T

// A rowKind says what the pixels of a row hold.
type rowKind struct {
	// own is the channel of the row's samples that are not green: 0 or 2.
	own int
	// full is the largest value of the stated depth.
	full int32
}

func row[T uint8 | uint16](out, pix []T, l frame.Layout, first, y int) {
	var rows window[T]
	for i := range rows {
		rows[i] = pix[mirror(y+i-reach, l.Height)*l.Width:][:l.Width]
	}
	redX, redY := l.Pixel.Red()
	kind := rowKind{own: 2 * ((y ^ redY) & 1), full: int32(l.Max())}
	green := func(x int) bool { return (x^redX^y^redY)&1 != 0 }

	for x, end := first, first+len(out)/3; x < end; {
		var cut window[T]
		n := min(end, l.Width-reach) - x
		if x >= reach && n > 0 {
			for i := range cut {
				cut[i] = rows[i][x-reach:]
			}
			interpolate(out[3*(x-first):][:3*n], &cut, green(x), kind)
			x += n
			continue
		}
		var patch [len(cut)][len(cut)]T
		for i := range cut {
			for j := range patch[i] {
				patch[i][j] = rows[i][mirror(x+j-reach, l.Width)]
			}
			cut[i] = patch[i][:]
		}
		interpolate(out[3*(x-first):][:3], &cut, green(x), kind)
		x++
	}
}

// mirror reflects i about the first and last of n pixels, which keeps its colour.
func mirror(i, n int) int {
	if n == 1 {
		return 0
	}
	i = max(i, -i) % (2*n - 2)
	return min(i, 2*n-2-i)
}

// interpolate colours a run of pixels, given rows that begin reach pixels
// before it and whether its first pixel is green. Weights are in sixteenths.
func interpolate[T uint8 | uint16](out []T, rows *window[T], green bool, kind rowKind) {
	for x := range len(out) / 3 {
		above, at, below := (*[5]T)(rows[1][x:]), (*[5]T)(rows[2][x:]), (*[5]T)(rows[3][x:])
		centre := int32(at[2])
		across, down := int32(at[1])+int32(at[3]), int32(above[2])+int32(below[2])
		farAcross, farDown := int32(at[0])+int32(at[4]), int32(rows[0][x+2])+int32(rows[4][x+2])
		corners := int32(above[1]) + int32(above[3]) + int32(below[1]) + int32(below[3])

		var own, middle, other int32
		if green {
			own = (10*centre + 8*across - 2*corners - 2*farAcross + farDown + 8) >> 4
			other = (10*centre + 8*down - 2*corners - 2*farDown + farAcross + 8) >> 4
			middle = centre
		} else {
			middle = (8*centre + 4*(across+down) - 2*(farAcross+farDown) + 8) >> 4
			other = (12*centre + 4*corners - 3*(farAcross+farDown) + 8) >> 4
			own = centre
		}
		// Overshoot stops at the stated depth, unless the samples themselves do not.
		limit := kind.full
		if own|middle|other > limit || own|middle|other < 0 {
			limit = max(limit, int32(max(above[1], above[2], above[3], at[1], at[2], at[3], below[1], below[2], below[3])))
			own, middle, other = max(0, min(own, limit)), max(0, min(middle, limit)), max(0, min(other, limit))
		}
		rgb := out[3*x:][:3]
		rgb[kind.own], rgb[1], rgb[2-kind.own] = T(own), T(middle), T(other)
		green = !green
	}
}
