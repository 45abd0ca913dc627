package bayer

import "unsafe"

func (r *run[T]) interpolatePart(from, to int) {
	rows, greenFirst := r.rowsOf(from, to), r.greenFirst == (from%2 == 0)
	own, green, other := r.own[from:to], r.green[from:to], r.other[from:to]
	switch deep := unsafe.Sizeof(T(0)) == 2; {
	case r.linear && deep:
		linear16NEON(own, green, other, rows, r.saturated, greenFirst)
	case r.linear:
		linear8NEON(own, green, other, rows, r.saturated, greenFirst)
	case deep:
		interpolate16NEON(own, green, other, rows, uint16(r.full), greenFirst)
	default:
		interpolate8NEON(own, green, other, rows, uint16(r.full), greenFirst)
	}
}
