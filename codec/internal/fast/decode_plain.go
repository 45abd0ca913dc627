package fast

import "encoding/binary"

func decodePlain(p *plane, at *site, u *unpacker) {
	var s span
	var residuals [lanes]uint16
	for first := 0; first < p.length; first += lanes {
		s.predict(p, at, first)
		s.classify(p, at, first)
		skip(&s.classes, p.skips[first/lanes])
		u.unpack(&residuals, &s.classes, p.book.direct)
		u.addEscapes(&residuals, &s.classes, p.book.direct)
		samples, levels := at.quads(at.samples, first), at.quads(at.levels, first)
		for i, r := range quads(&residuals) {
			samples[i], levels[i] = s.predictions[i].add(r.unfold()), level(s.activities[i], r)
		}
	}
}

func (u *unpacker) unpack(residuals *[lanes]uint16, classes *[lanes]uint8, book *directBook) {
	words, taken := (*[2 * lanes]byte)(u.words[u.wordAt:u.wordAt+2*lanes]), uint32(0)
	for lane, class := range classes {
		r := book.rungs[class%classCount][u.front[lane]>>8]
		held := (uint64(u.front[lane])<<wordBits | uint64(u.back[lane])) << (r.bits & 15)
		residuals[lane] = uint16(held>>(2*wordBits)) - r.offset
		// Whether a lane runs low is unpredictable, so a mask stands in for a branch.
		lacking := uint32(r.bits) - uint32(u.count[lane])
		low := uint32(int32(-lacking) >> 31)
		held |= uint64(uint32(binary.LittleEndian.Uint16(words[taken&126:])) & low << (lacking & 15))
		taken += low & 2
		u.front[lane], u.back[lane], u.count[lane] = uint16(held>>wordBits), uint16(held), uint16(-lacking&15)
	}
	u.wordAt += int(taken)
}

func (u *unpacker) addEscapes(residuals *[lanes]uint16, classes *[lanes]uint8, book *directBook) {
	for lane, class := range classes {
		if residuals[lane] == book.escapes[class%classCount] {
			residuals[lane] += u.escapes[:cap(u.escapes)][u.escapeAt]
			u.escapeAt++
		}
	}
}
