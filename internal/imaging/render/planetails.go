//go:build amd64 || arm64

package render

import (
	"unsafe"

	"example.org/jlx/internal/imaging/bayer"
)

// rampBytes is a tone's ramps, as assembly sees them.
type rampBytes = [unsafe.Sizeof(tone{}.ramps)]byte

// vectorPlaneKernels take a whole number of registers' worth, and at least one.
type vectorPlaneKernels struct {
	widen       func(out []uint16, row []uint8)
	separate8   func(red, green, blue []uint16, row []uint8)
	separate16  func(red, green, blue []uint16, row []uint16)
	rampGrey    func(out []pixel, grey []uint16, shift uint64, ramps *rampBytes, last uint32)
	rampColour  func(out []pixel, red, green, blue []uint16, shift uint64, ramps *rampBytes, last uint32)
	tableGrey   func(out []pixel, grey []uint16, shift uint64, tables *[3][]pixel, last, glaring uint32, warning pixel)
	tableColour func(out []pixel, red, green, blue []uint16, shift uint64, tables *[3][]pixel, last, glaring uint32, warning pixel)
}

func (k vectorPlaneKernels) withTails() planeKernels {
	return planeKernels{
		widen: func(out []uint16, row []uint8) {
			n := vectorPart(len(out))
			if n > 0 {
				k.widen(out[:n], row[:n])
			}
			widen(out[n:], row[n:])
		},
		separate8:  separateWithTail(k.separate8),
		separate16: separateWithTail(k.separate16),
		ramp: paintWithTail(func(out []pixel, values bayer.Planes, t toning) {
			ramps := (*rampBytes)(unsafe.Pointer(&t.ramps))
			if t.inColour {
				k.rampColour(out, values[0], values[1], values[2], t.shift, ramps, uint32(t.last))
			} else {
				k.rampGrey(out, values[0], t.shift, ramps, uint32(t.last))
			}
		}),
		table: paintWithTail(func(out []pixel, values bayer.Planes, t toning) {
			if t.inColour {
				k.tableColour(out, values[0], values[1], values[2], t.shift, &t.tables, uint32(t.last), uint32(t.glaring), t.warning)
			} else {
				k.tableGrey(out, values[0], t.shift, &t.tables, uint32(t.last), uint32(t.glaring), t.warning)
			}
		}),
	}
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
