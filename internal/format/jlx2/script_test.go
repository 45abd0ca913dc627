package jlx2

import (
	"bytes"
	"io"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
)

type readCounter struct {
	io.ReaderAt
	reads int
}

func (c *readCounter) ReadAt(p []byte, offset int64) (int, error) {
	c.reads++
	return c.ReaderAt.ReadAt(p, offset)
}

func TestScriptIsFoundWithoutReadingTheFrames(t *testing.T) {
	file := inMemory(newSample(t, codec.LX2, 900).data)
	counter := &readCounter{ReaderAt: file.ReaderAt}
	file.ReaderAt = counter
	script := must(Open(t.Context(), file)).script(t.Context())
	// The index is read beforehand, so that only the walk is counted.
	for i := range script.index.frames {
		must(script.index.entry(i))
	}
	counter.reads = 0
	must(script.next())
	if whole := int(file.Size / walkWindow); counter.reads > whole/2 {
		t.Errorf("%d reads, where %d take in the whole file", counter.reads, whole)
	}
}

// A frame is compared with its file in steps.
func TestJunkAnywhereInALargeFrameIsRestored(t *testing.T) {
	l, p := frame.Layout{Width: 512, Height: 300, Bits: 12, Pixel: frame.Grey}, packing.Packing{Depth: 16, Shift: 4}
	s := &sample{group: 1, Description: Description{Layout: l, Codec: codec.Fast, Packing: p, Cadence: Cadence{Step: 1}}}
	var extents []packing.Extent
	for i, junk := range []int{0, compareStep - 2, compareStep, l.Size() - 2, -1} {
		stored := make([]byte, l.Size())
		if junk >= 0 {
			stored[junk] = 1
		}
		extents = append(extents, packing.Extent{Offset: int64(len(s.original)), Size: len(stored)})
		s.original, s.frames, s.stamps = append(s.original, stored...), append(s.frames, frame.New(l)), append(s.stamps, s.Cadence.stamp(i, deviation{}))
	}
	s.Originals = []Original{{Name: "a.raw", Size: int64(len(s.original))}}
	if err := s.write(t, extents); err != nil {
		t.Fatal(err)
	}
	if got, err := rebuilt(t, must(Open(t.Context(), inMemory(s.data)))); err != nil || !bytes.Equal(got, s.original) {
		t.Errorf("the original did not come back: error %v", err)
	}
}
