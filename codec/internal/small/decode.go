package small

import (
	"context"

	"example.org/jlx/codec/internal/bincoder"
	"example.org/jlx/codec/internal/block"
	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/lowbits"
	"example.org/jlx/frame"
	"example.org/jlx/internal/pace"
)

const shiftBits = 4

type decoder struct {
	bins bincoder.Decoder
	window
	plain  expgolomb.Reader
	totals [sumCount][]int32 // of a tile's row, without the serial inputs
}

func newDecoder(l frame.Layout, k *kernels) *decoder {
	d := &decoder{window: newWindow(l, k, wholeSheet)}
	for i := range d.totals {
		d.totals[i] = make([]int32, wholeLanes(d.tileWidth))
	}
	return d
}

func (d *decoder) decode(ctx context.Context, job block.Job) error {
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
		if data, whole = d.bins.Start(data); !whole {
			return damaged("it is cut short")
		}
	}
	d.plain = expgolomb.NewReader(data)
	if d.shift = int(d.plain.Bits(shiftBits)); d.sampleBits() < 1 {
		return damaged("its shift leaves no bits")
	}
	for i := range d.planes {
		p := &d.planes[i]
		valid := p.read(&d.plain, d.sampleBits())
		if p.first = uint16(d.plain.Bits(p.rankBits())); !valid || int(p.first) > p.top() {
			return damaged("a palette is impossible")
		}
		if m == modeKeyed {
			p.invert()
		}
	}
	d.start(m == modeKeyed)
	return nil
}

func (w *window) sampleBits() int { return 8*w.sampleSize - w.shift }

func (d *decoder) decodeBand(ctx context.Context, m mode, b band, job block.Job) error {
	if m != modePacked {
		if d.enter(b, job.Key); !d.readTiles(&d.plain) {
			return damaged("a tile moves too far")
		}
		d.eachSum(func(s *sum) { d.compile(s, s.serial) })
	}
	for y := range b.rows {
		for i := range d.planes {
			if err := pace.Yield(ctx); err != nil {
				return err
			}
			p := &d.planes[i]
			if m == modePacked {
				d.unpackRow(p, y)
			} else {
				d.decodeRow(p, b, y)
			}
			if l, exact := d.lineOf(job.Pix, i, b.top+y); exact {
				l.store(d.row(p, sampleSheet, y, 0), p.values, d.shift)
			}
		}
		if d.plain.Failed() {
			return damaged("it is cut short")
		}
	}
	if d.shift > 0 && !lowbits.Restore(&d.plain, d.bytesOf(job.Pix, b), d.sampleSize, d.shift) {
		return damaged("its low bits lie outside the picture")
	}
	return nil
}

func (d *decoder) unpackRow(p *plane, y int) {
	row, width, top := d.row(p, sampleSheet, y, 0), p.rankBits(), uint32(p.top())
	for x := range row {
		row[x] = uint16(min(d.plain.Bits(width), top))
	}
}

func (d *decoder) decodeRow(p *plane, b band, y int) {
	d.openRow(p, sampleSheet, y)
	d.openRow(p, errorSheet, y)
	samples, above, errors := d.row(p, sampleSheet, y, reach), d.row(p, sampleSheet, y-1, 1), d.row(p, errorSheet, y, reach)
	for tile := range d.motions {
		x, width := d.columns(tile)
		r := run{chances: &p.chances, top: int32(p.top())}
		for i := range p.sums {
			f := p.sums[i].formulaAt(tile, b.top+y)
			d.weigh(d.totals[i][:width], f, x, y)
			r.factors[i] = [4]int32(f.weights.factors[:])
		}
		for at := 0; at < width; at += batchSamples {
			d.bins.Fill()
			r.samples, r.above, r.errors = samples[x+at:], above[x+at:], errors[x+at:]
			r.predictions, r.spreads = d.totals[prediction][at:min(at+batchSamples, width)], d.totals[spread][at:]
			d.decodeRun(&r)
		}
	}
	d.closeRow(p, sampleSheet, y)
	d.closeRow(p, errorSheet, y)
}
