package fast

import (
	"encoding/binary"
	"math/bits"

	"example.org/jlx/codec/internal/expgolomb"
)

const runOrder = 2

// skips has a bit for each group of a line, and so a byte for each span. It is
// set if the group's residuals are all zero, and take no bits. The length is a
// multiple of 8.
type skips []uint8

func skipsSize(spans int) int { return ceilDiv(spans, 8) * 8 }

func newSkips(spans int) skips { return make(skips, skipsSize(spans)) }

func (s skips) has(group int) bool { return s[group>>3]>>(group&7)&1 == 1 }

func (s skips) word(group int) []byte { return s[group>>6<<3:] }

// runEnd returns the first group from first on that is not like it, or groups.
func (s skips) runEnd(first, groups int) int {
	var same uint64
	if s.has(first) {
		same = ^same
	}
	for ; first < groups; first += 64 - first&63 {
		if other := (binary.LittleEndian.Uint64(s.word(first)) ^ same) >> (first & 63); other != 0 {
			return min(first+bits.TrailingZeros64(other), groups)
		}
	}
	return groups
}

// prune clears the bits beyond the line, and the runs of under four groups that
// touch neither of its ends, which would not pay for themselves.
func (s skips) prune(groups int) {
	for group := 0; group < groups; group += 64 {
		beyond := ^uint64(0) << (groups - group)
		zeros := binary.LittleEndian.Uint64(s.word(group)) | beyond
		runs := zeros & (zeros>>1 | 1<<63)
		runs &= runs>>2 | 3<<62
		runs |= runs << 1
		runs |= runs<<2 | zeros&^(zeros+1)
		binary.LittleEndian.PutUint64(s.word(group), runs&^beyond)
	}
}

// write codes s, and makes it the previous line's.
func (s skips) write(w *expgolomb.Writer, previous skips, groups int) {
	changed := string(s) != string(previous)
	w.Flag(changed)
	if !changed {
		return
	}
	copy(previous, s)
	w.Flag(s.has(0))
	for first := 0; first < groups; {
		end := s.runEnd(first, groups)
		w.Unsigned(uint32((end-first)%(groups-first)), runOrder)
		first = end
	}
}

// read reads skips that differ from the previous line's. It marks where each run
// begins, and then fills the runs in, which takes few branches.
func (s skips) read(r *expgolomb.Reader, k *kernels, groups int) error {
	clear(s)
	skipped := -uint64(r.Bits(1))
	if !s.markRuns(r, k, groups) {
		return damaged("a run of groups passes the end of its line")
	}
	for group := 0; group < groups; group += 64 {
		word := binary.LittleEndian.Uint64(s.word(group))
		word ^= word << 1
		word ^= word << 2
		word ^= word << 4
		word ^= word << 8
		word ^= word << 16
		word ^= word<<32 ^ skipped
		binary.LittleEndian.PutUint64(s.word(group), word)
		skipped = -(word >> 63)
	}
	return nil
}

// markRuns reports whether the runs stay within the line.
func (s skips) markRuns(r *expgolomb.Reader, k *kernels, groups int) bool {
	if k.markRuns != nil {
		in, at := r.Place()
		if end := k.markRuns(in, at, s, groups); end > 0 {
			r.MoveTo(end)
			return true
		}
	}
	for first := 0; ; {
		run := int(r.Unsigned(runOrder))
		if run == 0 {
			return true
		}
		first += run
		if first >= groups {
			return false
		}
		s[first>>3] |= 1 << (first & 7)
	}
}
