package fast

import "encoding/binary"

func decodePlain(p *plane, at *site, u *unpacker) {
	var s span
	var residuals [lanes]uint16
	for first := 0; first < p.length; first += lanes {
		s.predict(p, at, first)
		s.classify(p, at, first)
		skip(&s.classes, p.skips[first/lanes])
		u.unpack(&residuals, &s.classes, &p.book)
		samples, levels := at.span(at.samples, first), at.span(at.levels, first)
		for i, residual := range &residuals {
			samples[i], levels[i] = s.predictions[i]+unfold(residual), level(s.activities[i], residual)
		}
	}
}

func (u *unpacker) unpack(residuals *[lanes]uint16, classes *[lanes]uint8, book *codebook) {
	words, taken := (*[2 * lanes]byte)(u.words[u.wordAt:u.wordAt+2*lanes]), uint8(0)
	for lane, class := range classes {
		held := uint32(u.front[lane])<<wordBits | uint32(u.back[lane])
		r := book.direct[class%classCount][held>>24]
		residual := uint16(uint64(held-uint32(r.offset)<<24) << (r.bits & 15) >> 32)
		if residual == book.escape.at(class) {
			residual += u.escapes[:cap(u.escapes)][u.escapeAt]
			u.escapeAt++
		}
		residuals[lane] = residual
		// Whether a lane runs low is unpredictable, so a mask stands in for a branch.
		count := int32(u.count[lane]) - int32(r.bits)
		low := uint32(count >> 31)
		word := uint32(binary.LittleEndian.Uint16(words[taken&126:])) & low
		held = held<<(r.bits&15) | word<<(-count&15)
		taken += uint8(low & 2)
		u.front[lane], u.back[lane], u.count[lane] = uint16(held>>wordBits), uint16(held), uint16(count&15)
	}
	u.wordAt += int(taken)
}
