package small

import (
	"context"
	"math"

	"example.org/jlx/codec/internal/lowbits"
)

// survey chooses a frame's header.
func (e *encoder) survey(ctx context.Context, pix []byte) error {
	e.shift = e.unusedBits(pix)
	counts := e.counts[:1<<e.sampleBits()]
	for i := range e.planes {
		clear(counts)
		err := eachUpTo(ctx, e.height, func(y int) {
			l, _ := e.lineOf(pix, i, y)
			e.count(l)
		})
		if err != nil {
			return err
		}
		p := &e.planes[i]
		p.choose(counts)
		l, _ := e.lineOf(pix, i, 0)
		p.first = p.ranks[l.mean()>>e.shift]
	}
	return nil
}

// count adds the values of a line to the counts.
func (e *encoder) count(l line) {
	all, pairs := span{shift: e.shift, top: math.MaxUint16}, l.count/2
	e.kernels.unzip(e.values, l, all, pairs)
	counts, odd := &e.counts, e.values[1][:pairs]
	for u, v := range e.values[0][:pairs] {
		counts[v]++
		counts[odd[u]]++
	}
	if l.count%2 == 1 {
		counts[all.rank(l.at(l.count-1))]++
	}
}

func (l *line) mean() (sum int) {
	for x := range l.count {
		sum += int(l.at(x))
	}
	return sum / l.count
}

// unusedBits judges by a scattering of samples that differ from their
// neighbours, since a flat area has only one value to show.
func (e *encoder) unusedBits(pix []byte) int {
	const tries, enough = 1024, 128
	all := line{bytes: pix, count: len(pix) / e.sampleSize, pitch: e.sampleSize, deep: e.sampleSize == 2}
	samples := make([]uint16, 0, tries)
	for i := range min(tries, all.count) {
		const goldenRatio = 0x9e3779b9
		at := int(uint64(uint32(i)*goldenRatio) * uint64(all.count) >> 32)
		if v := all.at(at); v != all.at(max(at-e.step*e.layout.Channels(), 0)) {
			samples = append(samples, v)
		}
	}
	if len(samples) < enough {
		return 0
	}
	return lowbits.Unused(samples)
}
