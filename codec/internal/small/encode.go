package small

import (
	"context"

	"example.org/jlx/codec/internal/bincoder"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

type encoder struct {
	batch  batch
	fitter fitter
	window
	bins   *bincoder.Encoder
	fields [fieldBytes]byte
	plain  expgolomb.Writer
	strays lowbits.Strays
	counts [1 << 16]uint32
}

func newEncoder(l frame.Layout, level cpu.Level) *encoder {
	e := &encoder{window: newWindow(l, kernelsFor(level)), bins: bincoder.NewEncoder(level)}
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
		out, err = e.encodeAs(ctx, modePacked, out, pix, nil)
		if len(out)-coded < coded-len(dst) {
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
		size += 2 * e.width * e.height * e.planes[i].rankBits() / 8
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
	dst = append(dst, byte(m))
	if m != modePacked {
		dst = e.bins.Finish(dst)
	}
	return append(dst, e.plain.Bytes()...), nil
}

func (e *encoder) encodeBand(ctx context.Context, m mode, b band, pix, key []byte) error {
	e.moveTo(b, key)
	err := e.eachRow(ctx, b, func(h *half, y int) {
		if l, _ := e.lineOf(pix, h.colour, b.top+y); h.parity == 0 {
			e.load(e.rows(h.colour, sampleBuffer, y, 0), l, h.plane)
		}
		e.extend(h, sampleBuffer, y)
		if m == modePacked {
			e.packRow(h, y)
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

func (e *encoder) packRow(h *half, y int) {
	width := h.rankBits()
	for _, rank := range e.row(h, sampleBuffer, y, 0) {
		e.plain.Bits(uint32(rank), width)
	}
}

func (e *encoder) codeBand(ctx context.Context, b band) error {
	if err := e.chooseTiles(ctx, b); err != nil {
		return err
	}
	e.writeTiles(&e.plain)
	return e.eachRow(ctx, b, func(h *half, y int) { e.codeRow(&e.batch, e, h, b, y) })
}

func (e *encoder) begin(top int32) {
	e.kernels.answer(&e.batch, e.batch.ranks[:wholeLanes(len(e.batch.ranks))], top)
}

func (e *encoder) decide(r *bincoder.Round, n int) { e.bins.Put(r, n) }

func (e *encoder) escape(w walker) int {
	e.plain.Unsigned(uint32(w.answer-maxSteps), escapeOrder)
	return int(w.answer - maxSteps)
}

func (e *encoder) finish(hasFields bool) {
	if hasFields {
		e.plain.Copy(e.fields[:], int(e.kernels.putFields(&e.batch, wholeLanes(len(e.batch.ranks)), &e.fields)))
	}
}
