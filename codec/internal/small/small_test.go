package small

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"example.org/jlx/codec/internal/block"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
)

// A picture gives the value of each sample.
type picture func(x, y, channel int) int

func (p picture) in(l frame.Layout) []byte {
	f := frame.New(l)
	for i := range l.Width * l.Height * l.Channels() {
		pixel, channel := i/l.Channels(), i%l.Channels()
		x, y := pixel%l.Width, pixel/l.Width
		f.SetSample(x, y, channel, uint16(p(x, y, channel)))
	}
	return f.Pix
}

// grain is a repeatable random number below n.
func grain(seed, x, y, n int) int {
	return int(rand.NewPCG(uint64(seed+1)*0x2545f4914f6cdd1d, uint64(x)<<32^uint64(y)).Uint64() >> 8 % uint64(n))
}

// hills stays within 8 bits, and has a texture that lasts and noise that does not.
func hills(time int) picture {
	return func(x, y, _ int) int {
		dx, dy := x%120-60, y%90-45
		return (dx*dx+dy*dy)/30 + grain(0, x, y, 16) + grain(time, x, y, 3) + grain(-time, x, y, 3)
	}
}

// rough moves, and has flat areas, spikes and samples of every size.
func rough(time int) picture {
	return func(x, y, channel int) int {
		switch {
		case grain(time, x+channel, y, 200) == 0:
			return grain(time+9, x, y, 1<<16)
		case (x/23+y/7)%5 == 0:
			return -(y / 7 % 2)
		}
		return hills(time)(x+3*time+channel, y+2*time, 0) << (y / 11 % 9)
	}
}

func grey(width, height, bits int) frame.Layout {
	return frame.Layout{Width: width, Height: height, Bits: bits, Pixel: frame.Grey}
}

func decodeInto(ctx context.Context, c *block.Keyed, pix, b, key []byte) error {
	jobs := [1]block.Job{{Block: b, Key: key, Pix: pix}}
	c.Decode(ctx, jobs[:])
	return jobs[0].Err
}

// blockOf returns the block of pix, which it has seen decoded.
func blockOf(tb testing.TB, c *block.Keyed, pix, key []byte) []byte {
	tb.Helper()
	out, err := c.Encode(tb.Context(), []byte{42}, pix, key)
	if err != nil || out[0] != 42 || len(out)-1 > c.MaxBlockSize() {
		tb.Fatalf("encoding gave %d bytes and error %v", len(out), err)
	}
	back := make([]byte, len(pix))
	if err := decodeInto(tb.Context(), c, back, out[1:], key); err != nil || !bytes.Equal(back, pix) {
		tb.Fatalf("a block of mode %d did not come back: error %v", out[1], err)
	}
	return out[1:]
}

func TestNoiseGrowsByUnderOnePercent(t *testing.T) {
	for _, bits := range []int{8, 10, 12, 16} {
		l := grey(128, 64, bits)
		noise := picture(func(x, y, _ int) int { return grain(1, x, y, 1<<bits) })
		if got, raw := len(blockOf(t, New(l, cpu.Active()), noise.in(l), hills(1).in(l))), 128*64*bits/8; got*100 >= raw*101 {
			t.Errorf("%d bytes of %d-bit noise became %d", raw, bits, got)
		}
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	l := grey(64, 64, 8)
	c, pix := New(l, cpu.Active()), hills(1).in(l)
	b := blockOf(t, c, pix, nil)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := c.Encode(ctx, nil, pix, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("encoding gave error %v", err)
	}
	if err := decodeInto(ctx, c, pix, b, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("decoding gave error %v", err)
	}
}

func TestFramesAllocateNothing(t *testing.T) {
	l, level := grey(64, 100, 12), cpu.Active()
	e, d, pix := newEncoder(l, level), newDecoder(l, level), rough(1).in(l)
	job := block.Job{Key: rough(2).in(l), Pix: make([]byte, l.Size())}
	allocations := testing.AllocsPerRun(3, func() {
		job.Block, job.Err = e.encode(t.Context(), job.Block[:0], pix, job.Key)
		if err := errors.Join(job.Err, d.decode(t.Context(), &job)); err != nil {
			t.Fatal(err)
		}
	})
	if allocations > 0 {
		t.Errorf("a frame makes %v allocations", allocations)
	}
}
