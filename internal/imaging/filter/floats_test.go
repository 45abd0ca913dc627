package filter

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
	"unsafe"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func guardedFloats(t *testing.T, n int, atEnd bool, value func() float32) []float32 {
	floats := unsafe.Slice((*float32)(unsafe.Pointer(&fixture.Guarded(t, 4*n, atEnd)[0])), n)
	for i := range floats {
		floats[i] = value()
	}
	return floats
}

func TestVectorWarpsAgreeWithThePlainOne(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(3, 4))
		for round := range 240 {
			l := layout(1+random.IntN(9), 1+random.IntN(9), 8+8*(round%2), []frame.Pixel{frame.Grey, frame.BayerRGGB, frame.RGB}[round%3])
			n, atEnd := 1+random.IntN(70), random.IntN(2) == 0
			in := &frame.Frame{Layout: l, Pix: fixture.Guarded(t, l.Size(), atEnd)}
			for i := range in.Pix {
				in.Pix[i] = []byte{0, 255, byte(random.Uint32())}[random.IntN(3)]
			}
			near := func() float32 { return []float32{offPicture, 1e12, 12*random.Float32() - 2}[min(random.IntN(20), 2)] }
			xs, ys, black := guardedFloats(t, n, atEnd, near), guardedFloats(t, n, atEnd, near), uint16(7)
			lattice, size := newLattice(l, random.IntN(2), []*uint16{nil, &black}[random.IntN(2)]), n*l.Channels()*l.SampleBytes()
			got, want := fixture.Guarded(t, size, atEnd), make([]byte, size)
			floatKernelsAt(level).warp(got, in, xs, ys, lattice)
			warpRow(want, in, xs, ys, lattice)
			if !bytes.Equal(got, want) {
				t.Fatalf("%d pixels from %v differ", n, l)
			}
		}
	})
}

func TestVectorFloatKernelsAgreeWithPlainOnes(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(5, 6))
		for round := range 24 {
			n, rows, atEnd, deep := 1+random.IntN(70), 1+random.IntN(4), round%4 < 2, round%2
			samples := func(n int) []float32 {
				return guardedFloats(t, n, atEnd, func() float32 { return float32(random.IntN(300) - 20) })
			}
			a, b, c, strips := samples(n+6), samples(n+6), samples(n+6), [2][]float32{samples((n + 2) * (rows + 2)), samples((n + 2) * (rows + 2))}
			narrowed := fixture.Guarded(t, n<<deep, atEnd)
			for name, run := range map[string]func(k floatKernelSet, out []float32){
				"addScaled": func(k floatKernelSet, out []float32) { k.addScaled(out, a[6:], b[6:], 0.3, -7) },
				"binomial":  func(k floatKernelSet, out []float32) { k.binomial(out, a, a[6:], b, b[6:], c[6:]) },
				"sobel":     func(k floatKernelSet, out []float32) { k.sobel(out, a, b, c, 3) },
				"narrow and widen": func(k floatKernelSet, out []float32) {
					addScaled(out, a, a, 0.75+200*float32(deep), 0.5)
					k.narrow[deep](narrowed, out, []float32{255, 40000}[deep])
					k.widen[deep](out, narrowed)
				},
				"sumMoments": func(k floatKernelSet, out []float32) {
					moments := samples(momentCount * n)
					k.sumMoments(moments, strips[0], strips[1], n, n, rows, 9)
					copy(out, moments[round%momentCount*n:])
				},
			} {
				got, want := samples(n), make([]float32, n)
				run(floatKernelsAt(level), got)
				run(plainFloatKernels, want)
				for i := range got {
					if math.Abs(float64(got[i]-want[i])) > 0.01+1e-6*math.Abs(float64(want[i])) {
						t.Fatalf("%s of %d values gives %v at %d, want %v", name, n, got[i], i, want[i])
					}
				}
			}
		}
	})
}
