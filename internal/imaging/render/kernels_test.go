package render

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/imaging/bayer"
	"example.org/jlx/internal/testkit/fixture"
)

// guarded returns n values that end at a guard page.
func guarded[T uint8 | uint16 | int32 | pixel | float32](t *testing.T, n int, value func() T) []T {
	memory := fixture.Guarded(t, n*int(unsafe.Sizeof(T(0))), true)
	values := unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
	for i := range values {
		values[i] = value()
	}
	return values
}

// A picture would hide a difference in a sum's last bits.
func TestKernelsSumToTheSameBits(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		for _, n := range []int{15, 16, 48, 71} {
			sums := func(k *kernels) []float32 {
				random := rand.New(rand.NewPCG(7, 8))
				shallow := guarded(t, 2*n, func() uint8 { return uint8(random.Uint32()) })
				deep := guarded(t, 2*n, func() uint16 { return uint16(random.Uint32()) })
				starts := guarded(t, n, func() int32 { return random.Int32N(int32(n - tapGroup + 1)) })
				even, odd, means := guarded(t, n, random.Float32), guarded(t, n, random.Float32), guarded(t, n, random.Float32)
				k.add8(even, shallow[n:], 0.3, math.MaxFloat32)
				k.split16(even, odd, deep, 0.001, float32(slices.Max(deep)))
				k.add16(odd, deep[n:], 0.007, math.MaxFloat32)
				k.split8(even, odd, shallow, 0.7, float32(slices.Max(shallow)))
				k.gather(means, even, starts, guarded(t, n*tapGroup, random.Float32))
				return slices.Concat(even, odd, means)
			}
			if got, want := sums(kernelsFor(level)), sums(&plainKernels); !slices.Equal(got, want) {
				t.Errorf("%d columns give %v, want %v", n, got, want)
			}
		}
	})
}

func TestKernelsRampEveryValueToItsTablesPixel(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		const n = math.MaxUint16 + 1
		var values bayer.Planes
		for c := range values {
			var v uint16
			values[c] = guarded(t, n, func() uint16 { v += uint16(2*c + 1); return v })
		}
		got, want := guarded(t, n, func() pixel { return 0 }), make([]pixel, n)
		for _, l := range []frame.Layout{grey(1, 1, 8), grey(1, 1, 12), {Bits: 14, Pixel: frame.RGB}} {
			how := toning{tone: new(tone), glaring: math.MaxUint16}
			how.prepare(Settings{Black: 17, White: int(l.Max()) * 2 / 3, RedGain: 1.7, BlueGain: 0.6}, l)
			how.last = uint16(len(how.tables[0]) - 1)
			if l.Bits == 8 {
				how.shift = bayer.ShallowFraction
			}
			kernelsFor(level).ramp(got, values, how)
			paintByTable(want, values, how)
			if !slices.Equal(got, want) {
				t.Errorf("%v: the pixels differ", l)
			}
		}
	})
}

// A compiler for arm64 fuses a product with a sum unless told not to, and pixels then differ from those of amd64.
func TestKernelsGetTheSameLumaOnEveryProcessor(t *testing.T) {
	const n = 100
	var how tone
	how.prepare(Settings{Map: Fire, RedGain: 1.3}, frame.Layout{Bits: 8, Pixel: frame.RGB})
	random, want := rand.New(rand.NewPCG(9, 10)), make([]float32, n)
	var means [3][]float32
	for c := range means {
		for i := range want {
			means[c] = append(means[c], 255*random.Float32())
			want[i] += float32(how.luma[c] * means[c][i])
		}
	}
	how.paint(&plainKernels, make([]pixel, n), &means)
	if !slices.Equal(means[0], want) {
		t.Errorf("the luma is %v, want %v", means[0], want)
	}
}
