package compare

import (
	"encoding/binary"
	"image"
	"math"
)

// Combine replaces a part of the first picture by its blend with the second, or by their
// difference. Both are as displayed, so each camera's levels can make up for its exposure.
func (l Layout) Combine(first, second *image.RGBA, part image.Rectangle) {
	part = part.Intersect(first.Rect).Intersect(second.Rect)
	if part.Empty() {
		return
	}
	var amplified [256]uint8
	for i := range amplified {
		amplified[i] = uint8(min(255, float64(i)*l.Gain+0.5))
	}
	share := uint32(math.Round(l.Mix * 256))
	for y := part.Min.Y; y < part.Max.Y; y++ {
		a := first.Pix[first.PixOffset(part.Min.X, y):][:4*part.Dx()]
		b := second.Pix[second.PixOffset(part.Min.X, y):][:4*part.Dx()]
		if l.Mode == Blend {
			blend(a, b, share)
		} else {
			subtract(a, b, &amplified)
		}
	}
}

// blend gives b a share in 256. It weighs two channels in each multiplication.
func blend(a, b []uint8, share uint32) {
	const even, half = 0x00ff00ff, 0x00800080
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		p, q := binary.LittleEndian.Uint32(a), binary.LittleEndian.Uint32(b)
		low := (p&even)*(256-share) + (q&even)*share + half
		high := (p>>8&even)*(256-share) + (q>>8&even)*share + half
		binary.LittleEndian.PutUint32(a, low>>8&even|high&^even)
	}
}

func subtract(a, b []uint8, amplified *[256]uint8) {
	apart := func(p, q uint8) uint8 {
		d := int32(p) - int32(q)
		return amplified[uint8(d^d>>31-d>>31)]
	}
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		a[0], a[1], a[2] = apart(a[0], b[0]), apart(a[1], b[1]), apart(a[2], b[2])
	}
}
