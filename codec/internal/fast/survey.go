package fast

import (
	"math/bits"

	"example.org/jlx/codec/internal/lowbits"
)

const surveySize = 1024

// A surveyor chooses a frame's header from a scattering of its samples. A poor
// choice costs bytes, never exactness.
type surveyor struct {
	samples, above [surveySize]uint16
}

func (v *surveyor) survey(h *header, s *shape, pix []byte) {
	size, row := s.sampleSize, s.Width*s.channels
	count := len(pix) / size
	samples := v.samples[:min(count, surveySize)]
	for i := range samples {
		// Multiples of the golden ratio fall in step with no pattern in the picture.
		at := int(uint64(uint32(i)*0x9e3779b9) * uint64(count) >> 32)
		samples[i], v.above[i] = sampleAt(pix, at, size), sampleAt(pix, max(at-2*row, at%row), size)
	}
	h.shift = lowbits.Unused(samples)
	h.ceiling = ceiling(samples, s) >> h.shift
	for plane := range s.planes {
		x, y := min(s.Width/2&^1+plane&1, s.Width-1), min(plane/s.lines, s.Height-1)
		h.fills[plane] = sampleAt(pix, y*row+x*s.channels+plane%s.lines/2, size) >> h.shift
	}
	h.scale = v.scale(len(samples), h.shift)
}

// scale puts the typical step between rows in the middle of the classes.
func (v *surveyor) scale(count, shift int) int {
	sizes, changes := 0, 1
	for i, sample := range v.samples[:count] {
		if step := (max(sample, v.above[i]) - min(sample, v.above[i])) >> shift; step > 0 {
			sizes, changes = sizes+bits.Len16(step), changes+1
		}
	}
	return min(max((sizes+changes/2)/changes-1, minScale), maxScale)
}

// ceiling returns the value at which the sensor seems to saturate.
func ceiling(samples []uint16, s *shape) uint16 {
	highest, count := uint16(0), 0
	for _, v := range samples {
		if v > highest {
			highest, count = v, 0
		}
		if v == highest {
			count++
		}
	}
	if count > surveySize/64 && highest > s.Max()/2 {
		return highest
	}
	return 0xffff >> (16 - 8*s.sampleSize)
}
