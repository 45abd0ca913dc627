package fast

import (
	"encoding/binary"
	"math/bits"
)

// A reservoir holds a lane's bits at its top, then a 1 to mark their end, so
// that multiplications can do all the shifting.
type reservoir uint64

func (u *unpacker) reservoir(lane int) reservoir {
	return reservoir(u.front[lane])<<48 | reservoir(u.back[lane])<<32 | 1<<47>>(u.count[lane]&15)
}

func (u *unpacker) setReservoir(lane int, r reservoir) {
	u.count[lane] = uint16(47 - bits.TrailingZeros64(uint64(r)))
	r &= r - 1
	u.front[lane], u.back[lane] = uint16(r>>48), uint16(r>>32)
}

// A plainSpan is the plain decoder's working memory.
type plainSpan struct {
	span
	residuals [lanes]uint16
	held      [lanes]reservoir
}

func decodePlain(p *plane, at *site, u *unpacker) {
	var s plainSpan
	for lane := range s.held {
		s.held[lane] = u.reservoir(lane)
	}
	for first := 0; first < p.length; first += lanes {
		s.predict(p, at, first)
		s.classify(p, at, first)
		skip(&s.classes, p.skips[first/lanes])
		for escaped := s.unpack(u, p.book.lookup); escaped != 0; escaped &= escaped - 1 {
			s.residuals[bits.TrailingZeros64(escaped)] += u.escapes[:cap(u.escapes)][u.escapeAt]
			u.escapeAt++
		}
		samples, levels := at.quads(at.samples, first), at.quads(at.levels, first)
		for i, r := range quads(&s.residuals) {
			samples[i], levels[i] = s.predictions[i].add(r.unfold()), level(s.activities[i], r)
		}
	}
	for lane, r := range &s.held {
		u.setReservoir(lane, r)
	}
}

// unpack returns a bit for each lane whose residual has an escape to come.
func (s *plainSpan) unpack(u *unpacker, book *lookupTable) (escaped uint64) {
	words, taken := (*[2 * lanes]byte)(u.words[u.wordAt:u.wordAt+2*lanes]), uint64(0)
	entries := &book.entries
	for lane, class := range &s.classes {
		r := entries[class%classCount][s.held[lane]>>56]
		code, held := bits.Mul64(uint64(s.held[lane]), uint64(r.power))
		s.residuals[lane] = uint16(code) - r.offset
		if code+1 == uint64(r.power) && class != 0 {
			escaped |= 1 << lane
		}
		// Whether a lane runs low is unpredictable, so a mask stands in for a branch.
		mark := held & -held >> 16
		low := (1<<32 - 1 - mark) >> 63
		word := uint64(binary.LittleEndian.Uint16(words[2*taken&126:]))
		s.held[lane] = reservoir(held + (2*word+1-1<<16)*mark&-low)
		taken += low
	}
	u.wordAt += 2 * int(taken)
	return escaped
}
