package small

import (
	"context"

	"example.org/jlx/codec/internal/bincoder"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
	"example.org/jlx/frame"
	"example.org/jlx/internal/pace"
)

type encoder struct {
	bins bincoder.Encoder
	window
	plain  expgolomb.Writer
	strays lowbits.Strays
	counts []uint32
	totals []int32 // of a row
	fitter fitter
}

func newEncoder(l frame.Layout, k *kernels) *encoder {
	e := &encoder{window: newWindow(l, k, sheetCount)}
	e.counts, e.totals = make([]uint32, 1<<(8*e.sampleSize)), make([]int32, e.width+lanes)
	e.fitter.window = &e.window
	return e
}

// encode appends the shortest of the blocks of each mode.
func (e *encoder) encode(ctx context.Context, dst, pix, key []byte) ([]byte, error) {
	m := modeAlone
	if key != nil {
		m = modeKeyed
	}
	if err := e.survey(ctx, pix); err != nil {
		return dst, err
	}
	out, err := e.encodeAs(ctx, m, dst, pix, key)
	if err == nil && len(out)-len(dst) > e.leastPacked() {
		coded := len(out)
		if out, err = e.encodeAs(ctx, modePacked, out, pix, nil); len(out)-coded < coded-len(dst) {
			out = append(out[:len(dst)], out[coded:]...)
		} else {
			out = out[:coded]
		}
	}
	if err != nil {
		return dst, err
	}
	if len(out)-len(dst) > len(pix) {
		out = append(append(out[:len(dst)], byte(modeStored)), pix...)
	}
	return out, nil
}

// leastPacked returns the bytes that the ranks take in a packed block.
func (e *encoder) leastPacked() (size int) {
	for i := range e.planes {
		size += e.width * e.height * e.planes[i].rankBits() / 8
	}
	return size
}

func (e *encoder) encodeAs(ctx context.Context, m mode, dst, pix, key []byte) ([]byte, error) {
	e.bins.Reset()
	e.plain = expgolomb.NewWriter(e.plain.Bytes()[:0])
	e.plain.Bits(uint32(e.shift), shiftBits)
	for i := range e.planes {
		p := &e.planes[i]
		p.write(&e.plain, e.sampleBits())
		e.plain.Bits(uint32(p.first), p.rankBits())
	}
	e.start(m == modeKeyed)
	for top := 0; top < e.height; top += e.bandRows {
		if err := e.encodeBand(ctx, m, e.bandAt(top), pix, key); err != nil {
			return dst, err
		}
	}
	if dst = append(dst, byte(m)); m != modePacked {
		dst = e.bins.Finish(dst)
	}
	return append(dst, e.plain.Bytes()...), nil
}

func (e *encoder) encodeBand(ctx context.Context, m mode, b band, pix, key []byte) error {
	e.enter(b, key)
	err := e.eachRow(ctx, b, func(p *plane, y int) {
		l, _ := e.lineOf(pix, p.index, b.top+y)
		e.openRow(p, sampleSheet, y)
		l.load(e.row(p, sampleSheet, y, reach)[reach:], p.ranks, e.shift)
		if m == modePacked {
			e.packRow(p, y)
		}
	})
	if err == nil && m != modePacked {
		err = e.codeBand(ctx, b)
	}
	if e.shift > 0 {
		e.strays.Reset(e.sampleSize, e.shift)
		e.strays.Find(e.bytesOf(pix, b), 0)
		e.strays.Flush(&e.plain)
	}
	return err
}

// eachRow visits the rows of a band in the order of the block.
func (e *encoder) eachRow(ctx context.Context, b band, visit func(p *plane, y int)) error {
	for y := range b.rows {
		for i := range e.planes {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			visit(&e.planes[i], y)
		}
	}
	return nil
}

func (e *encoder) packRow(p *plane, y int) {
	width := p.rankBits()
	for _, rank := range e.row(p, sampleSheet, y, 0) {
		e.plain.Bits(uint32(rank), width)
	}
}

func (e *encoder) codeBand(ctx context.Context, b band) error {
	if err := e.chooseTiles(ctx, b); err != nil {
		return err
	}
	e.writeTiles(&e.plain)
	return e.eachRow(ctx, b, func(p *plane, y int) { e.encodeRow(p, b, y) })
}

// weighRow returns the values of a sum along a row.
func (e *encoder) weighRow(s *sum, b band, y int) []int32 {
	for tile := range s.tiles {
		x, width := e.columns(tile)
		e.weigh(e.totals[x:x+width], s.formulaAt(tile, b.top+y), x, y)
	}
	return e.totals[:e.width]
}

// predictRow fills the sheets that follow from a row's predictions.
func (e *encoder) predictRow(p *plane, b band, y int) {
	e.openRow(p, errorSheet, y)
	totals := e.weighRow(&p.sums[prediction], b, y)
	e.kernels.compare(totals[:wholeLanes(len(totals))], e.numbers, y*e.stride, &p.origins, e.stride, int32(p.top()))
	e.closeRow(p, errorSheet, y)
}

func (e *encoder) encodeRow(p *plane, b band, y int) {
	samples, above := e.row(p, sampleSheet, y, reach), e.row(p, sampleSheet, y-1, 1)
	wholes, fractions, top := e.row(p, wholeSheet, y, 0), e.row(p, fractionSheet, y, 0), int32(p.top())
	for x, total := range e.weighRow(&p.sums[spread], b, y) {
		if x%batchSamples == 0 {
			e.bins.Drain()
		}
		near, class := (*[3]uint16)(samples[x:]), classify(total)
		if isFlat(int32(near[1]), int32(near[0]), (*[3]uint16)(above[x:])) {
			same, decision := &p.chances.same[class], isZero(int32(near[2]^near[1]))
			if same.level() < trusted {
				same.learn(decision)
			} else if e.decide(same, decision); decision == 1 {
				continue
			}
		}
		e.encodeRank(&p.chances, class, int32(wholes[x])<<3|int32(fractions[x]), top, int32(near[2]))
	}
}

func (e *encoder) decide(c *chance, decision uint32) {
	e.bins.Put(c.level(), decision)
	c.learn(decision)
}

func (e *encoder) encodeRank(all *chances, class int, predicted, top, rank int32) {
	c, k := &all.cells[class][slotOf(class, predicted, top)], stepBits(class)&15
	below := min(predicted>>3, top-1)
	up := uint32(below-rank) >> 31
	e.decide(&c.up, up)
	nearest, down, room := orient(below, top, up)
	s, away := &c.sides[up], (rank-nearest)^down-down
	steps, last := away>>k, room>>k
	for i := range min(steps+1, last, maxSteps) {
		e.decide(&s.more[i], uint32(i-steps)>>31)
	}
	if steps >= maxSteps {
		e.plain.Unsigned(uint32(steps-maxSteps), escapeOrder)
	}
	if k == 0 {
		return
	}
	if steps == last {
		if e.decide(&s.edge, isZero(room-away)); away == room {
			return
		}
	}
	e.decide(&s.half[min(steps, 3)], uint32(away>>(k-1)&1))
	if k > 1 {
		e.plain.Bits(uint32(away&(1<<(k-1)-1)), k-1)
	}
}
