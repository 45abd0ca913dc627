package jlx2

import (
	"slices"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

// A table of these dimensions has a field in the description. Any other is a fact.
const usualCodeBits, usualTableSize = 10, 1 << 10

const maxTableSize = 1 << 16

// A Table gives the sample that each non-linear code stands for.
type Table struct {
	// CodeBits is the depth of the codes, from 9 to 16.
	CodeBits int
	// Samples is not empty. A code beyond it takes the last one.
	Samples []uint16
}

// PhantomTable returns the table of companded cine files. Do not change it.
var PhantomTable = sync.OnceValue(func() *Table {
	f := frame.New(frame.Layout{Width: usualTableSize, Height: 1, Bits: packing.LinearBits, Pixel: frame.Grey})
	for code := range usualTableSize {
		f.Pix16()[code] = uint16(code)
	}
	packing.Linearise(f)
	return &Table{usualCodeBits, f.Pix16()}
})

func (t *Table) apply(f *frame.Frame) {
	if t == PhantomTable() {
		packing.Linearise(f)
		return
	}
	samples, last := f.Pix16(), len(t.Samples)-1
	for i, code := range samples {
		samples[i] = t.Samples[min(int(code), last)]
	}
}

func (t *Table) isUsual() bool {
	return t != nil && t.CodeBits == usualCodeBits && len(t.Samples) == usualTableSize
}

// appendTo writes the description's field.
func (t *Table) appendTo(b *builder) {
	if t.isUsual() {
		appendSamples(b, t.Samples)
	} else {
		appendSamples(b, nil)
	}
}

// parseTable reads the description's field.
func parseTable(c *cursor) *Table {
	t := &Table{usualCodeBits, parseSamples(c)}
	switch {
	case len(t.Samples) == 0:
		return nil
	case !t.isUsual():
		c.fail()
	// This table has a vector kernel.
	case slices.Equal(t.Samples, PhantomTable().Samples):
		return PhantomTable()
	}
	return t
}

func (d *Description) appendTableFact(b *builder) {
	b.count(d.Table.CodeBits)
	appendSamples(b, d.Table.Samples)
}

func (d *Description) parseTableFact(c *cursor) {
	t := &Table{c.count(16), parseSamples(c)}
	if d.Table != nil || t.CodeBits <= 8 || len(t.Samples) == 0 {
		c.fail()
	}
	d.Table = t
}

func appendSamples(b *builder, samples []uint16) {
	b.count(len(samples))
	var before uint16
	for _, v := range samples {
		b.signed(int64(v) - int64(before))
		before = v
	}
}

func parseSamples(c *cursor) []uint16 {
	samples := make([]uint16, c.count(maxTableSize))
	var v uint16
	for i := range samples {
		v += uint16(c.signed())
		samples[i] = v
	}
	return samples
}
