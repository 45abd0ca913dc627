// Package jpegdecoder decodes the usual kinds of JPEG straight into a frame: sequential, in one scan,
// and grey or YCbCr. Its samples are exactly those of image/jpeg, to which it leaves the other
// kinds and all damage. Clauses are those of ITU-T T.81.
package jpegdecoder

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

type decoder struct {
	*kernels
	header
	scan   scan
	tables [2][2]table
	planes [3]plane
	slots  []slot
	// mcus is the number in a row, and untilRestart the number left in the interval.
	mcus, untilRestart int
}

// A plane is one component's part of a row of MCUs.
type plane struct {
	predictor int32
	blocks    []block
	samples   []byte
	// width is in blocks.
	width int
}

func (p *plane) row(y int) []byte { return p.samples[y*side*p.width:] }

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Decode reports whether file begins with a sound picture of a usual kind and of dst's layout, whose
// samples dst then holds. YCbCr counts as grey too if its chroma is all zero. It gives up when ctx ends.
func Decode(ctx context.Context, dst *frame.Frame, file []byte) bool {
	return active.decode(ctx, dst, file)
}

func (k *kernels) decode(ctx context.Context, dst *frame.Frame, file []byte) bool {
	d := decoders.Get().(*decoder)
	defer decoders.Put(d)
	d.kernels = k
	coded := d.header.read(file)
	if !d.describes(dst.Layout) || !d.scan.load(coded) || !d.prepare() {
		return false
	}
	rows := side * d.components[0].down
	for top := 0; top < d.height; top += rows {
		if pace.Yield(ctx) != nil || !d.readRow() {
			return false
		}
		if !d.transformRow(dst.Channels()) {
			return false
		}
		for y := range min(rows, d.height-top) {
			d.writeRow(dst.Row(top+y), y)
		}
	}
	return true
}

// prepare reports whether the components' Huffman tables are sound.
func (d *decoder) prepare() bool {
	mcuWidth := side * d.components[0].across
	d.mcus, d.untilRestart = (d.width+mcuWidth-1)/mcuWidth, cmp.Or(d.interval, math.MaxInt)
	d.slots = d.slots[:0]
	for i, c := range d.components[:d.componentCount] {
		p, dc, ac := &d.planes[i], &d.tables[dcClass][c.dc], &d.tables[acClass][c.ac]
		if !dc.define(dcClass, d.huffman[dcClass][c.dc]) || !ac.define(acClass, d.huffman[acClass][c.ac]) {
			return false
		}
		p.predictor, p.width = 0, d.mcus*c.across
		p.blocks, p.samples = resize(p.blocks, p.width*c.down), resize(p.samples, p.width*c.down*blockSize)
		clear(p.blocks)
		for n := range c.across * c.down {
			d.slots = append(d.slots, slot{dc, ac, &p.predictor, c.across, p.blocks[n/c.across*p.width+n%c.across:]})
		}
	}
	return true
}

func resize[T any](s []T, size int) []T { return slices.Grow(s[:0], size)[:size] }

// readRow reads the coefficients of a row of MCUs.
func (d *decoder) readRow() bool {
	// So many take the kernel well under a millisecond.
	const maxRun = 128
	for mcu := 0; mcu < d.mcus; {
		if d.untilRestart == 0 && !d.restart() {
			return false
		}
		count := min(d.mcus-mcu, d.untilRestart, maxRun)
		if !d.scan.read(d.kernels, d.slots, mcu, count) {
			return false
		}
		mcu += count
		d.untilRestart -= count
	}
	return true
}

func (d *decoder) restart() bool {
	d.untilRestart = d.interval
	for i := range d.planes {
		d.planes[i].predictor = 0
	}
	return d.scan.restart()
}

// transformRow makes the samples of the first components, and reports whether the others are zero.
func (d *decoder) transformRow(wanted int) bool {
	for i, c := range d.components[:wanted] {
		p := &d.planes[i]
		for y := range c.down {
			d.transform(p.row(side*y), p.blocks[y*p.width:][:p.width], &d.quantisers[c.quantiser])
		}
	}
	for _, p := range d.planes[wanted:d.componentCount] {
		for i := range p.blocks {
			if p.blocks[i] != zeroBlock {
				return false
			}
		}
	}
	return true
}

var zeroBlock block

// writeRow fills dst with row y of the present MCUs.
func (d *decoder) writeRow(dst []byte, y int) {
	luma := d.planes[0].row(y)[:d.width]
	if len(dst) == len(luma) {
		copy(dst, luma)
		return
	}
	full, chroma := &d.components[0], &d.components[1]
	y = y * chroma.down / full.down
	d.convert(dst, luma, d.planes[1].row(y), d.planes[2].row(y), uint(full.across/chroma.across-1))
}
