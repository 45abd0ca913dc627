package bayer

import (
	"math"
	"unsafe"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// ShallowFraction is the number of bits that [LinearRow] adds below samples of
// 8 bits or fewer, so that their means are not rounded.
const ShallowFraction = 4

// LinearRow is [Row] by linear interpolation within each of the four places of
// the mosaic's cell; green is the mean of its two. Unless saturated is 0, a pixel
// made from a sample of that value or more gets the largest uint16 as its green.
func LinearRow(out Planes, mosaic *frame.Frame, x, y int, saturated uint16) {
	method{cpu.Active(), true, saturated}.row(out, mosaic, x, y)
}

func (r *run[T]) interpolateLinearly() {
	var fraction uint
	if unsafe.Sizeof(T(0)) == 1 {
		fraction = ShallowFraction
	}
	mean := func(eighths uint32) uint16 { return uint16((eighths<<fraction + 4) >> 3) }
	isGreen := r.greenFirst
	for x := range r.green {
		above, at, below := (*[3]T)(r.rows[1][x+1:]), (*[3]T)(r.rows[2][x+1:]), (*[3]T)(r.rows[3][x+1:])
		centre := uint32(at[1])
		across, down := uint32(at[0])+uint32(at[2]), uint32(above[1])+uint32(below[1])
		corners := uint32(above[0]) + uint32(above[2]) + uint32(below[0]) + uint32(below[2])
		if isGreen {
			r.own[x], r.green[x], r.other[x] = mean(4*across), mean(4*centre+corners), mean(4*down)
		} else {
			r.own[x], r.green[x], r.other[x] = mean(8*centre), mean(2*(across+down)), mean(2*corners)
		}
		if r.saturated != 0 && uint16(max(above[0], above[1], above[2], at[0], at[1], at[2], below[0], below[1], below[2])) >= r.saturated {
			r.green[x] = math.MaxUint16
		}
		isGreen = !isGreen
	}
}
