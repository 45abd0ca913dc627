package fast

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// A painter gives the sample at column x, row y and channel c.
type painter func(x, y, c int) int

func paint(l frame.Layout, p painter) []byte {
	f := frame.New(l)
	for y := range l.Height {
		for x := range l.Width {
			for c := range l.Channels() {
				f.SetSample(x, y, c, uint16(p(x, y, c)))
			}
		}
	}
	return f.Pix
}

// noise is a repeatable random number below n for each place.
func noise(seed, x, y, n int) int {
	return int(rand.NewPCG(uint64(seed)*0x9e3779b97f4a7c15, uint64(y<<20+x)).Uint64() % uint64(n))
}

// scene is ripples within 8 bits, with a fixed pattern and noise that changes with time.
func scene(time int) painter {
	return func(x, y, _ int) int {
		ripple := func(i, period int) int { return max(i%period, period-i%period) }
		return ripple(x+time, 90) + ripple(x+2*y, 70) + noise(99, x, y, 12) + noise(time, x, y, 3) + noise(time+50, x, y, 3)
	}
}

// troubled has flat areas, spikes and samples of every size.
func troubled(time int) painter {
	return func(x, y, c int) int {
		switch {
		case noise(time+7, x, y+c, 150) == 0:
			return noise(time, x, y, 1<<16)
		case (x/70+y/9)%3 == 0:
			return 255
		}
		return scene(time)(x+c, y, 0) << (y / 16 % 9)
	}
}

func encode(tb testing.TB, l frame.Layout, level cpu.Level, pix, key []byte) []byte {
	tb.Helper()
	c := New(l, level)
	out, err := c.Encode(tb.Context(), []byte("head"), pix, key)
	b, kept := bytes.CutPrefix(out, []byte("head"))
	if err != nil || !kept || len(b) > c.MaxBlockSize() {
		tb.Fatalf("%v: %d bytes, error %v", l, len(out), err)
	}
	return b
}

func decode(tb testing.TB, c *block.Keyed, b, key, pix []byte) error {
	jobs := []block.Job{{Block: b, Key: key, Pix: pix}}
	c.Decode(tb.Context(), jobs)
	return jobs[0].Err
}

// roundTrip returns the block of pix, having checked that it decodes to pix.
func roundTrip(tb testing.TB, l frame.Layout, level cpu.Level, pix, key []byte) []byte {
	tb.Helper()
	b, got := encode(tb, l, level, pix, key), make([]byte, len(pix))
	if err := decode(tb, New(l, level), b, key, got); err != nil || !bytes.Equal(got, pix) {
		tb.Fatalf("%v in mode %d did not come back: error %v", l, b[0], err)
	}
	return b
}

func layouts(sizes ...[2]int) (all []frame.Layout) {
	for _, size := range sizes {
		for _, pixel := range []frame.Pixel{frame.Grey, frame.BayerGRBG, frame.RGB} {
			for _, bits := range []int{8, 12} {
				all = append(all, frame.Layout{Width: size[0], Height: size[1], Bits: bits, Pixel: pixel})
			}
		}
	}
	return all
}

func checkLevelsWriteAlike(t *testing.T, l frame.Layout, pix, key []byte) {
	want := roundTrip(t, l, cpu.Generic, pix, key)
	for _, level := range cpu.Supported()[1:] {
		if !bytes.Equal(roundTrip(t, l, level, pix, key), want) {
			t.Errorf("%v: the %s block differs from the plain one", l, level)
		}
	}
}

func TestEveryLevelWritesTheSameBlockAndReadsItBack(t *testing.T) {
	sizes := [][2]int{{1, 1}, {1, 300}, {2, 100}, {900, 1}, {63, 41}, {64, 33}, {129, 70}, {1100, 9}}
	for i, l := range layouts(sizes...) {
		pix := append(fixture.Guarded(t, l.Size(), i&1 == 0)[:0], paint(l, troubled(1))...)
		checkLevelsWriteAlike(t, l, pix, nil)
		checkLevelsWriteAlike(t, l, pix, append(fixture.Guarded(t, l.Size(), i&1 == 1)[:0], paint(l, troubled(2))...))
	}
}

// Vector decoders pass over spans, and halves of them, that are wholly skipped.
func TestFlatStretchesOfEveryLengthComeBack(t *testing.T) {
	fixture.SkipUnderRace(t)
	for seed, l := range layouts([2]int{128, 60}, [2]int{190, 60}, [2]int{194, 60}, [2]int{1024, 40}, [2]int{1101, 40}) {
		patchy := func(time int) []byte {
			return paint(l, func(x, y, c int) int {
				if stretch := 16 << (y / 5 % 7); noise(seed, x/stretch, y/5, 3) > 0 {
					return 0
				}
				return troubled(time)(x, y%16, c)
			})
		}
		checkLevelsWriteAlike(t, l, patchy(0), nil)
		checkLevelsWriteAlike(t, l, patchy(0), patchy(1))
	}
}

func TestResidualsOfEverySizeComeBack(t *testing.T) {
	l := frame.Layout{Width: 140, Height: 40, Bits: 16, Pixel: frame.Grey}
	for bits := range 17 {
		for _, base := range []int{0, 0x8000 - 1<<bits/2, 0x10000 - 1<<bits} {
			at := func(time int) []byte {
				return paint(l, func(x, y, _ int) int { return base + noise(time, x, y, 1<<bits)*min(y/10, 1) })
			}
			checkLevelsWriteAlike(t, l, at(0), at(1))
		}
	}
}

func TestWidestPictureComesBack(t *testing.T) {
	l := frame.Layout{Width: frame.MaxSide, Height: 4, Bits: 8, Pixel: frame.Grey}
	checkLevelsWriteAlike(t, l, paint(l, scene(0)), nil)
}

func TestEarlierFramesLeaveNoTrace(t *testing.T) {
	for _, l := range layouts([2]int{75, 40}) {
		s, k := shapeOf(l), kernelsFor(cpu.Active())
		e, d, got := newEncoder(s, k), newDecoder(s, k), make([]byte, l.Size())
		pix, other := paint(l, scene(0)), paint(l, troubled(0))
		for _, frames := range [][2][]byte{{other, pix}, {pix, nil}, {pix, other}, {other, nil}} {
			b, err := e.encode(t.Context(), nil, frames[0], frames[1])
			if err != nil || !bytes.Equal(b, encode(t, l, cpu.Active(), frames[0], frames[1])) {
				t.Fatalf("%v: a used encoder writes another block: error %v", l, err)
			}
			if err := d.decode(t.Context(), &block.Job{Block: b, Key: frames[1], Pix: got}); err != nil || !bytes.Equal(got, frames[0]) {
				t.Fatalf("%v: a used decoder reads another picture: error %v", l, err)
			}
		}
	}
}

func TestSteadyCodingAllocatesNothing(t *testing.T) {
	l := frame.Layout{Width: 200, Height: 60, Bits: 12, Pixel: frame.BayerRGGB}
	pix, key, ctx := paint(l, troubled(1)), paint(l, troubled(0)), t.Context()
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		// The codec's pools are left out, since the race detector empties them at random.
		s, k := shapeOf(l), kernelsFor(level)
		e, d, job := newEncoder(s, k), newDecoder(s, k), block.Job{Key: key, Pix: make([]byte, len(pix))}
		allocations := testing.AllocsPerRun(3, func() {
			if job.Block, job.Err = e.encode(ctx, job.Block[:0], pix, key); job.Err == nil {
				job.Err = d.decode(ctx, &job)
			}
		})
		if allocations != 0 || job.Err != nil {
			t.Errorf("%v allocations a frame, error %v", allocations, job.Err)
		}
	})
}

func TestCancellingStopsTheWork(t *testing.T) {
	l := frame.Layout{Width: 100, Height: 50, Bits: 8, Pixel: frame.Grey}
	c, pix := New(l, cpu.Active()), paint(l, scene(0))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	jobs := []block.Job{{Block: encode(t, l, cpu.Active(), pix, nil), Pix: pix}}
	c.Decode(ctx, jobs)
	if out, err := c.Encode(ctx, nil, pix, nil); len(out) > 0 || !errors.Is(err, context.Canceled) || !errors.Is(jobs[0].Err, context.Canceled) {
		t.Errorf("encoding gave %d bytes and %v, decoding %v", len(out), err, jobs[0].Err)
	}
}

func TestFrameOfTheWrongSizeIsRefused(t *testing.T) {
	g := example(t)
	c := New(g.layout, cpu.Active())
	if _, err := c.Encode(t.Context(), nil, g.pix, g.pix[1:]); err == nil || decode(t, c, g.block, nil, g.pix[1:]) == nil {
		t.Error("a short key frame or picture was taken")
	}
}
