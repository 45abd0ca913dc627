//go:build !race

package jlx2

import "testing"

func TestAny4KiBOfAMegabyteAreRepaired(t *testing.T) {
	b := newBulky(t, 100, 98, RedundancyOf(1), true)
	if len(b.data) < 1e6 || len(b.data) > 1.02e6 {
		t.Fatalf("the file has %d bytes", len(b.data))
	}
	spans := b.stretches(t, 4096, 40009)
	// The index, the script and the repair data lie close together at the end.
	for at := int64(len(b.data)) - 28000; at < int64(len(b.data))-4096; at += 1499 {
		spans = append(spans, Span{at, at + 4096})
	}
	for _, span := range spans {
		for _, harm := range harms {
			b.checkHeals(t, harmed{b.data, harm, span}, 1<<30)
		}
	}
}

func TestAnyMiBOf256MegabytesIsRepaired(t *testing.T) {
	const stretch = 1 << 20
	b := newBulky(t, 512, 967, RedundancyOf(1), false)
	size, frames := int64(len(b.data)), int64(b.frames*b.Size())
	if size < 256e6 || size > 257e6 || size > frames*1015/1000 {
		t.Fatalf("the file has %d bytes, for %d of frames", size, frames)
	}
	m := must(Open(t.Context(), inMemory(b.data))).file.mended.(*mender)
	first, last := m.groupAt(0), m.groupAt(size/2+maxGroup/2)
	for i, at := range []int64{
		0, 77_777_777, first.end() - stretch/3, first.records - stretch/2, first.records + 999,
		last.end() - stretch + 1, last.end() - stretch/2, last.end() - 50, size - stretch,
	} {
		b.checkHeals(t, harmed{b.data, harms[i%len(harms)], Span{at, at + stretch}}, 2*stretch)
	}
}
