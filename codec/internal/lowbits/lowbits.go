// Package lowbits finds the low bits that a frame's samples leave unused, and
// codes the few samples that use them after all, such as repaired dead pixels.
//
// Samples are size bytes each, 1 or 2, little-endian.
package lowbits

import (
	"encoding/binary"
	"math/bits"

	"example.org/jlx/codec/internal/expgolomb"
)

// strayShare is the inverse of the share of samples that may use the low bits.
const strayShare = 32

// Unused returns how many low bits are zero in nearly all of the given samples.
func Unused(samples []uint16) int {
	var endingIn [17]int
	for _, v := range samples {
		endingIn[bits.TrailingZeros16(v)]++
	}
	// Black samples say nothing either way.
	allowed := (len(samples) - endingIn[16]) / strayShare
	for shift, count := range endingIn[:16] {
		allowed -= count
		if allowed < 0 {
			return shift
		}
	}
	return 0
}

// Strays lists the samples that use the low bits.
type Strays struct {
	size, shift int
	found       []stray
}

type stray struct{ index, low uint32 }

const orderBits = 4

// Reset empties the list, and makes it one of samples with any of shift low bits set.
func (s *Strays) Reset(size, shift int) { *s = Strays{size, shift, s.found[:0]} }

// Find adds the strays among samples, the first of which has the given index.
// Calls come in order of index.
func (s *Strays) Find(samples []byte, index int) {
	low := uint64(1)<<s.shift - 1
	mask, width := low*0x0101010101010101, 3
	if s.size == 2 {
		mask, width = low*0x0001000100010001, 4
	}
	for ; len(samples) > 0; index += 64 >> width {
		var word uint64
		if len(samples) >= 8 {
			word, samples = binary.LittleEndian.Uint64(samples), samples[8:]
		} else {
			var last [8]byte
			copy(last[:], samples)
			word, samples = binary.LittleEndian.Uint64(last[:]), nil
		}
		for word &= mask; word != 0; {
			at := bits.TrailingZeros64(word) >> width
			s.found = append(s.found, stray{uint32(index + at), uint32(word >> (at << width) & low)})
			word &^= low << (at << width)
		}
	}
}

// Flush writes the list and empties it. Its indices are at most expgolomb.MaxValue.
func (s *Strays) Flush(w *expgolomb.Writer) {
	w.Unsigned(uint32(len(s.found)), 0)
	if len(s.found) == 0 {
		return
	}
	meanGap := s.found[len(s.found)-1].index / uint32(len(s.found))
	order := min(bits.Len32(meanGap/4), 1<<orderBits-1)
	w.Bits(uint32(order), orderBits)
	next := uint32(0)
	for _, f := range s.found {
		w.Unsigned(f.index-next, order)
		w.Bits(f.low, s.shift)
		next = f.index + 1
	}
	s.found = s.found[:0]
}

// Restore reads a list that Flush wrote, and sets those low bits in samples.
// It reports whether the list was a valid one.
func Restore(r *expgolomb.Reader, samples []byte, size, shift int) bool {
	count := r.Unsigned(0)
	if count == 0 {
		return true
	}
	order, at := int(r.Bits(orderBits)), 0
	for range count {
		at += int(r.Unsigned(order)) * size
		if at >= len(samples) || r.Failed() {
			return false
		}
		low := r.Bits(shift)
		samples[at] |= byte(low)
		samples[at+size-1] |= byte(low >> 8)
		at += size
	}
	return true
}
