package fast

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cpu"
	"example.org/jlx/internal/fixture"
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

func decode(tb testing.TB, c *Codec, b, key, pix []byte) error {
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

func TestEveryLevelWritesTheSameBlockAndReadsItBack(t *testing.T) {
	for _, l := range layouts([2]int{1, 1}, [2]int{1, 700}, [2]int{2, 300}, [2]int{900, 1}, [2]int{63, 41}, [2]int{64, 33}, [2]int{129, 150}, [2]int{1100, 9}) {
		pix, key := paint(l, troubled(1)), paint(l, troubled(2))
		for _, key := range [][]byte{nil, key} {
			want := roundTrip(t, l, cpu.Generic, pix, key)
			for _, level := range cpu.Supported()[1:] {
				if !bytes.Equal(roundTrip(t, l, level, pix, key), want) {
					t.Errorf("%v: the %s block differs from the plain one", l, level)
				}
			}
		}
	}
}

var _ = fmt.Sprint
var _ = math.Abs
var _ = fixture.Root
