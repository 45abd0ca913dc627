//go:build amd64 || arm64

package bayer

import (
	"unsafe"

	"example.org/jlx/internal/base/cpu"
)

// interpolateVector does what the plain kernels do, or reports that it cannot.
func (r *run[T]) interpolateVector() bool {
	const lanes = 16
	n := len(r.green)
	if n < lanes || r.level == cpu.Generic {
		return false
	}
	r.interpolatePart(0, n/lanes*lanes)
	r.interpolatePart(n-lanes, n)
	return true
}

// rowsOf returns where the rows around a part of the run begin.
func (r *run[T]) rowsOf(from, to int) (rows [2*reach + 1]*byte) {
	for i, row := range r.rows {
		rows[i] = (*byte)(unsafe.Pointer(&row[from : to+2*reach][0]))
	}
	return rows
}
