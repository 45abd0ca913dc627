package digest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestSumsAddEverySampleOfEachCell(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 200 {
			l := frame.Layout{Width: 1 + random.IntN(100), Height: 1 + random.IntN(30), Bits: 8 << random.IntN(2), Pixel: frame.Grey}
			if random.IntN(3) == 0 {
				l.Pixel = frame.RGB
			}
			f := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), random.IntN(2) == 0)}
			for i := range f.Pix {
				f.Pix[i] = byte(random.Uint32()) | byte(l.Width&1*0xf0)
			}
			s := Sums{NewGrid(l, 20+random.IntN(100))}
			got, want := make([]float32, s.Len()), make([]float32, s.Len())
			s.reduce(level, f, got)
			for i := range l.Width * l.Height * l.Channels() {
				x, y := i/l.Channels()%l.Width, i/l.Channels()/l.Width
				want[y/s.Side*s.Columns+x/s.Side] += float32(f.Sample(x, y, i%l.Channels()))
			}
			// Beyond 2²⁴ the order of adding shows in the last bits.
			if !slices.EqualFunc(got, want, func(a, b float32) bool { return a == b || b > 1<<24 && max(a-b, b-a) < b/1e5 }) {
				t.Fatalf("%v in cells of %d: got %v, want %v", l, s.Side, got, want)
			}
		}
	})
}

func BenchmarkSums(b *testing.B) {
	for _, level := range cpu.Supported() {
		for _, bits := range []int{8, 12} {
			b.Run(fmt.Sprintf("%s/%d-bit", level, bits), func(b *testing.B) {
				f := frame.New(frame.Layout{Width: 1024, Height: 1024, Bits: bits, Pixel: frame.Grey})
				s := Sums{NewGrid(f.Layout, 1<<16)}
				out := make([]float32, s.Len())
				b.SetBytes(int64(f.Size()))
				for b.Loop() {
					s.reduce(level, f, out)
				}
			})
		}
	}
}
