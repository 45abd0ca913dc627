package small

import (
	"context"

	"example.org/jlx/codec/internal/bincoder"
	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

const shiftBits = 4

type decoder struct {
	batch batch
	window
	bins       *bincoder.Decoder
	lastFields [fieldBytes]byte // the end of the plain bits, and then zeros
	plain      expgolomb.Reader
}

func newDecoder(l frame.Layout, level cpu.Level) *decoder {
	return &decoder{window: newWindow(l, kernelsFor(level)), bins: bincoder.NewDecoder(level)}
}

func (d *decoder) decode(ctx context.Context, job *block.Job) error {
	if len(job.Block) == 0 {
		return damaged("it is empty")
	}
	m, data := mode(job.Block[0]), job.Block[1:]
	switch {
	case m == modeStored && len(data) == len(job.Pix):
		copy(job.Pix, data)
		return nil
	case m == modeStored || m > modeKeyed:
		return damaged("its mode or its length is impossible")
	case m == modeKeyed && job.Key == nil:
		return damaged("it needs a key frame, but has none")
	}
	if err := d.open(m, data); err != nil {
		return err
	}
	for top := 0; top < d.height; top += d.bandRows {
		if err := d.decodeBand(ctx, m, d.bandAt(top), job); err != nil {
			return err
		}
	}
	if d.plain.Failed() || len(d.plain.Rest()) > 0 {
		return damaged("it does not end with its last sample")
	}
	return nil
}

// open finds the bins, and reads the header.
func (d *decoder) open(m mode, data []byte) error {
	if m != modePacked {
		var whole bool
		data, whole = d.bins.Start(data)
		if !whole {
			return damaged("it is cut short")
		}
	}
	d.plain = expgolomb.NewReader(data)
	d.shift = int(d.plain.Bits(shiftBits))
	if d.sampleBits() < 1 {
		return damaged("its shift leaves no bits")
	}
	for i := range d.planes {
		p := &d.planes[i]
		valid := p.read(&d.plain, d.sampleBits())
		p.first = uint16(d.plain.Bits(p.rankBits()))
		if !valid || int(p.first) > p.top() {
			return damaged("a palette is impossible")
		}
		if m == modeKeyed && p.hasGaps() {
			p.invert()
		}
	}
	d.start(m == modeKeyed)
	return nil
}

func (w *window) sampleBits() int { return 8*w.sampleSize - w.shift }

func (d *decoder) decodeBand(ctx context.Context, m mode, b band, job *block.Job) error {
	if m != modePacked {
		d.moveTo(b, job.Key)
		if !d.readTiles(&d.plain) {
			return damaged("a tile moves too far")
		}
		d.eachSum(d.compile)
	}
	err := d.eachRow(ctx, b, func(h *half, y int) {
		if m == modePacked {
			d.unpackRow(h, y)
		} else {
			d.decodeRow(h, b, y)
		}
		if l, exact := d.lineOf(job.Pix, h.colour, b.top+y); exact && h.parity == 1 {
			d.store(d.rows(h.colour, sampleBuffer, y, 0), l, h.plane)
		}
	})
	if err != nil {
		return err
	}
	if d.plain.Failed() {
		return damaged("it is cut short")
	}
	if d.shift > 0 && !lowbits.Restore(&d.plain, d.bytesOf(job.Pix, b), d.sampleSize, d.shift) {
		return damaged("its low bits lie outside the picture")
	}
	return nil
}

func (d *decoder) unpackRow(h *half, y int) {
	row, width, top := d.row(h, sampleBuffer, y, 0), h.rankBits(), uint32(h.top())
	for u := range row {
		row[u] = uint16(min(d.plain.Bits(width), top))
	}
}

func (d *decoder) decodeRow(h *half, b band, y int) {
	d.predictRow(h, b, y)
	d.codeRow(&d.batch, d, h, b, y)
	d.extend(h, sampleBuffer, y)
	d.compareRow(h, y)
}

func (d *decoder) begin(int32) {}

func (d *decoder) decide(r *bincoder.Round, n int) { d.bins.Take(r, n) }

func (d *decoder) escape(walker) int { return int(d.plain.Unsigned(escapeOrder)) }

func (d *decoder) finish(hasFields bool) {
	b := &d.batch
	whole := wholeLanes(len(b.ranks))
	if hasFields {
		in, start := d.plain.Ahead()
		if len(in) < fieldBytes {
			clear(d.lastFields[copy(d.lastFields[:], in):])
			in = d.lastFields[:]
		}
		d.plain.Skip(int(d.kernels.takeFields(b, whole, in, start) - start))
	}
	d.kernels.assemble(b, b.ranks[:whole])
}
