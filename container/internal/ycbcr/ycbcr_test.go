package ycbcr

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/fixture"
)

func (f Format) upright() frame.Layout {
	return f.Turn.Upright(frame.Layout{Width: f.Width, Height: f.Height, Bits: f.Bits, Pixel: frame.RGB})
}

func guarded(t *testing.T, l frame.Layout, atEnd bool) *frame.Frame {
	return &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), atEnd)}
}

// The plain picture, turned afterwards, is the reference for each kernel and each turn.
func TestKernelsAgreeWithPlainGoInEveryOrientation(t *testing.T) {
	fixture.SkipUnderRace(t)
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for n := range 200 {
			f := Format{Width: 2 + 2*random.IntN(60), Height: 2 + 2*random.IntN(90), Bits: 8 + n%3, HalfHeight: n%5 > 0, Matrix: BT709, FullRange: n%7 == 0}
			planes := guarded(t, f.Planes(), n%2 == 0)
			for i := range planes.Pix {
				planes.Pix[i] = byte(random.Uint32())
				if n%4 > 0 && f.Bits == 8 {
					// Overshoot is cut off across the picture only.
					planes.Pix[i] = 40 + planes.Pix[i]%176
				}
			}
			unturned := frame.New(f.upright())
			f.convert(&plainKernels, unturned, planes)
			f.Turn = packing.Packing{Depth: 8 * planes.SampleBytes(), FlipH: n&2 > 0, FlipV: n&4 > 0, Transpose: n&8 > 0}
			got, plain := guarded(t, f.upright(), n%2 == 0), frame.New(f.upright())
			f.convert(kernelsFor(level), got, planes)
			f.convert(&plainKernels, plain, planes)
			if !bytes.Equal(got.Pix, plain.Pix) {
				t.Fatalf("%+v: the kernels differ", f)
			}
			if f.Bits > 8 || n%4 == 0 {
				continue // These samples are extreme.
			}
			f.Turn.Unpack(plain, unturned.Pix)
			if apart := farthest(got, plain); apart > 1 {
				t.Fatalf("%+v: %d levels from the picture turned afterwards", f, apart)
			}
		}
	})
}

func farthest(a, b *frame.Frame) (apart int) {
	// The first rows and columns have taps of their own.
	edge := len(edgeTaps)
	for y := edge; y < a.Height-edge; y++ {
		for x := edge; x < a.Width-edge; x++ {
			for c := range 3 {
				d := int(a.Sample(x, y, c)) - int(b.Sample(x, y, c))
				apart = max(apart, d, -d)
			}
		}
	}
	return apart
}

func BenchmarkConvert(b *testing.B) {
	for _, bits := range []int{8, 10} {
		for turns := range 3 {
			f := Format{Width: 1920, Height: 1080, Bits: bits, HalfHeight: true, Matrix: BT709, Turn: packing.Packing{}.Rotate(turns)}
			dst, planes := frame.New(f.upright()), frame.New(f.Planes())
			clear(planes.Pix)
			b.Run(fmt.Sprintf("%d bits, %d turns", bits, turns), func(b *testing.B) {
				for b.Loop() {
					f.Convert(dst, planes)
				}
			})
		}
	}
}
