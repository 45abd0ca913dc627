package jlx2

import (
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

const codeBits = 10

// A Table gives the sample that each non-linear code stands for.
type Table [1 << codeBits]uint16

// PhantomTable returns the table of companded cine files. Do not change it.
var PhantomTable = sync.OnceValue(func() *Table {
	var t Table
	f := frame.New(frame.Layout{Width: len(t), Height: 1, Bits: packing.LinearBits, Pixel: frame.Grey})
	for code := range t {
		f.Pix16()[code] = uint16(code)
	}
	packing.Linearise(f)
	copy(t[:], f.Pix16())
	return &t
})

func (t *Table) apply(f *frame.Frame) {
	if t == PhantomTable() {
		packing.Linearise(f)
		return
	}
	samples := f.Pix16()
	for i, code := range samples {
		samples[i] = t[min(int(code), len(t)-1)]
	}
}

func (t *Table) appendTo(b *builder) {
	if t == nil {
		b.count(0)
		return
	}
	b.count(len(t))
	var before uint16
	for _, v := range t {
		b.signed(int64(v) - int64(before))
		before = v
	}
}

func parseTable(c *cursor) *Table {
	var t Table
	if n := c.count(len(t)); n != len(t) {
		if n != 0 {
			c.fail()
		}
		return nil
	}
	var v uint16
	for i := range t {
		v += uint16(c.signed())
		t[i] = v
	}
	// The usual table has a vector kernel.
	if t == *PhantomTable() {
		return PhantomTable()
	}
	return &t
}
