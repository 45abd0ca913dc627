package bayer

import (
	"unsafe"

	"example.org/jlx/internal/base/cpu"
)

// narrowFull is the largest sample whose weighted sums fit 16 bits. The narrow
// kernels report false, and must be done over, if a sample exceeds the stated depth.
const narrowFull = 1<<12 - 1

func (r *run[T]) interpolatePart(from, to int) {
	rows := r.rowsOf(from, to)
	greenLanes := uint32(0xFFFF0000)
	if r.greenFirst == (from%2 == 0) {
		greenLanes = ^greenLanes
	}
	own, green, other, full := r.own[from:to], r.green[from:to], r.other[from:to], uint32(r.full)
	// Calls by name, unlike those through a table, let the run stay on the stack.
	switch deep := unsafe.Sizeof(T(0)) == 2; {
	case r.linear && deep:
		linear16AVX2(own, green, other, rows, uint32(r.saturated), greenLanes)
	case r.linear:
		linear8AVX2(own, green, other, rows, uint32(r.saturated), greenLanes)
	case r.level == cpu.AVX512 && deep:
		interpolate16AVX512(own, green, other, rows, full, greenLanes)
	case r.level == cpu.AVX512:
		interpolate8AVX512(own, green, other, rows, full, greenLanes)
	case deep && full <= narrowFull && narrow16AVX2(own, green, other, rows, full, greenLanes):
	case !deep && narrow8AVX2(own, green, other, rows, full, greenLanes):
	case deep:
		interpolate16AVX2(own, green, other, rows, full, greenLanes)
	default:
		interpolate8AVX2(own, green, other, rows, full, greenLanes)
	}
}
