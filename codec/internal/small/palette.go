package small

import (
	"math/bits"

	"example.org/jlx/codec/internal/expgolomb"
)

// A palette is the two or more values that a plane's samples may have, after
// the shift. A sample is coded as its rank: its index among them.
type palette struct {
	values []uint16
	// ranks holds, for each number up to the last value, the rank of the
	// greatest value that is not above it, or else 0.
	ranks []uint16
}

func (p *palette) top() int { return len(p.values) - 1 }

func (p *palette) rankBits() int { return bits.Len(uint(p.top())) }

func (p *palette) hasGaps() bool { return int(p.values[p.top()]-p.values[0]) > p.top() }

func (p *palette) setRange(low, high int) {
	p.values = p.values[:0]
	for v := low; v <= high; v++ {
		p.values = append(p.values, uint16(v))
	}
}

func (p *palette) invert() {
	p.ranks = p.ranks[:0]
	for rank, v := range p.values {
		for len(p.ranks) < int(v) {
			p.ranks = append(p.ranks, uint16(max(rank-1, 0)))
		}
		p.ranks = append(p.ranks, uint16(rank))
	}
}

// choose makes the palette from how often each value occurs. It leaves out
// unused values only if common ones lie apart: in the thin tail of a histogram,
// closing the gaps would cost more than it saves, and bend straight slopes.
func (p *palette) choose(counts []uint32) {
	const common = 64
	p.values = p.values[:0]
	saved, spent, previous := 0, 0, 1
	for v, count := range counts {
		if count == 0 {
			continue
		}
		if len(p.values) > 0 {
			gap := v - int(p.values[p.top()])
			saved += int(min(count, common)) * bits.Len(uint(gap-1))
			spent += expgolomb.Len(expgolomb.Fold(int32(gap-previous)), 0)
			previous = gap
		}
		p.values = append(p.values, uint16(v))
	}
	if saved <= 2*spent {
		low := min(int(p.values[0]), len(counts)-2)
		p.setRange(low, max(int(p.values[p.top()]), low+1))
	}
	p.invert()
}

func (p *palette) write(w *expgolomb.Writer, sampleBits int) {
	w.Bits(uint32(p.values[0]), sampleBits)
	w.Bits(uint32(p.top()), sampleBits)
	w.Flag(p.hasGaps())
	if !p.hasGaps() {
		return
	}
	previous := int32(1)
	for i, v := range p.values[1:] {
		gap := int32(v - p.values[i])
		w.Signed(gap-previous, 0)
		previous = gap
	}
}

// read reports whether the palette is a valid one.
func (p *palette) read(r *expgolomb.Reader, sampleBits int) bool {
	value, top, hasGaps := int32(r.Bits(sampleBits)), r.Bits(sampleBits), r.Flag()
	p.values = append(p.values[:0], uint16(value))
	gap := int32(1)
	for range top {
		if hasGaps {
			gap += r.Signed(0)
		}
		value += gap
		if gap < 1 || value >= 1<<sampleBits {
			return false
		}
		p.values = append(p.values, uint16(value))
	}
	return top > 0
}
