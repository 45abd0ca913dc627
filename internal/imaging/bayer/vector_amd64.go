package bayer

import (
	"unsafe"

	"example.org/jlx/internal/base/cpu"
)

// interpolateVector does what interpolate does, or reports that it cannot.
func (r *run[T]) interpolateVector(level cpu.Level) bool {
	const lanes = 16
	n := len(r.green)
	if n < lanes || level == cpu.Generic {
		return false
	}
	r.interpolatePart(level, 0, n/lanes*lanes)
	r.interpolatePart(level, n-lanes, n)
	return true
}

func (r *run[T]) interpolatePart(level cpu.Level, from, to int) {
	var rows [2*reach + 1]*byte
	for i, row := range r.rows {
		rows[i] = (*byte)(unsafe.Pointer(&row[from : to+2*reach][0]))
	}
	greenLanes := uint32(0xFFFF0000)
	if r.greenFirst == (from%2 == 0) {
		greenLanes = ^greenLanes
	}
	own, green, other, full := r.own[from:to], r.green[from:to], r.other[from:to], uint32(r.full)
	// Calls by name, unlike those through a table, let the run stay on the stack.
	switch deep := unsafe.Sizeof(T(0)) == 2; {
	case level == cpu.AVX512 && deep:
		interpolate16AVX512(own, green, other, rows, full, greenLanes)
	case level == cpu.AVX512:
		interpolate8AVX512(own, green, other, rows, full, greenLanes)
	case deep:
		interpolate16AVX2(own, green, other, rows, full, greenLanes)
	default:
		interpolate8AVX2(own, green, other, rows, full, greenLanes)
	}
}
