package render

import (
	"unsafe"

	"example.org/jlx/internal/imaging/bayer"
)

var avx2PlaneKernels = planeKernels{
	widen: func(out []uint16, row []uint8) {
		n := vectorPart(len(out))
		if n > 0 {
			widenAVX2(out[:n], row[:n])
		}
		widen(out[n:], row[n:])
	},
	separate8:  separateWithTail(separate8AVX2),
	separate16: separateWithTail(separate16AVX2),
	ramp: paintWithTail(func(out []pixel, values bayer.Planes, t toning) {
		ramps := (*[unsafe.Sizeof(t.ramps)]byte)(unsafe.Pointer(&t.ramps))
		if t.inColour {
			rampColourAVX2(out, values[0], values[1], values[2], t.shift, ramps, uint32(t.last))
		} else {
			rampGreyAVX2(out, values[0], t.shift, ramps, uint32(t.last))
		}
	}),
	table: paintWithTail(func(out []pixel, values bayer.Planes, t toning) {
		if t.inColour {
			tableColourAVX2(out, values[0], values[1], values[2], t.shift, &t.tables, uint32(t.last), uint32(t.glaring), t.warning)
		} else {
			tableGreyAVX2(out, values[0], t.shift, &t.tables, uint32(t.last), uint32(t.glaring), t.warning)
		}
	}),
}

func separateWithTail[T uint8 | uint16](vector func(_, _, _ []uint16, _ []T)) func(_, _, _ []uint16, _ []T) {
	return func(red, green, blue []uint16, row []T) {
		n := vectorPart(len(red))
		if n > 0 {
			vector(red[:n], green[:n], blue[:n], row[:3*n])
		}
		separate(red[n:], green[n:], blue[n:], row[3*n:])
	}
}

func paintWithTail(vector func([]pixel, bayer.Planes, toning)) func([]pixel, bayer.Planes, toning) {
	return func(out []pixel, values bayer.Planes, t toning) {
		n := vectorPart(len(out))
		if n > 0 {
			vector(out[:n], values, t)
		}
		for c, plane := range values {
			values[c] = plane[min(n, len(plane)):]
		}
		paintByTable(out[n:], values, t)
	}
}
