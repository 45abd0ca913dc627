package fast

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"testing"

	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

// Rounding the weights would hide a small error in the moments.
func TestKernelsFindTheSameMoments(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		const lineSize = 3 * lanes
		random, f := rand.New(rand.NewPCG(1, 2)), features{memory: make([]int16, 2*tapCount*lineSize)}
		for tap := range uint32(tapCount) {
			f.lines[tap], f.less[tap] = 2*tap*lineSize, (2*tap+1)*lineSize
		}
		for length := 1; length <= 2*lanes; length++ {
			for i := range f.memory {
				f.memory[i] = int16(random.Uint32()) >> (length % 15)
			}
			noise := calm << (minScale + length%maxScale)
			totals := func(k *kernels) (sums [productCount]int32) {
				var m moments
				k.correlate(&f, &m, lanes, lanes+length, noise)
				for i := range productCount * sumLanes {
					sums[i/sumLanes] += m[i/sumLanes][i%sumLanes]
				}
				return sums
			}
			if got, want := totals(kernelsFor(level)), totals(&plainKernels); got != want {
				t.Fatalf("%d samples give %v, want %v", length, got, want)
			}
		}
	})
}

// A bit that only one sample has must be reported as used, wherever it lies.
func TestRowKernelsKeepEverySample(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		const pairs, shift = minKernelPairs + 3, 1
		for i, l := range layouts([2]int{2 * pairs, 1}) {
			s := shapeOf(l)
			kernel, plain := kernelsFor(level).rowKernel(s), plainRows[s.sampleSize-1]
			row, back := fixture.Guarded(t, l.Size(), i&1 == 0), fixture.Guarded(t, l.Size(), i&1 == 0)
			got, want := newWindow(s, &plainKernels, encoding).samples.row(0), newWindow(s, &plainKernels, encoding).samples.row(0)
			for at := range row {
				clear(row)
				row[at] = 2 << (at % 7)
				used := kernel.split(got, row, pairs, shift)
				if used != plain.split(want, row, pairs, shift) || !reflect.DeepEqual(got, want) {
					t.Fatalf("%v: byte %d is split otherwise, and uses %#x", l, at, used)
				}
				kernel.merge(got, back, pairs, shift)
				if !bytes.Equal(back, row) {
					t.Fatalf("%v: byte %d does not come back", l, at)
				}
			}
		}
	})
}

// A miscounted bin would seldom change a code.
func TestKernelsCountEveryResidualInItsBin(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		const samples, groups = 1 << 16, 1 << 16 / groupSize
		random := rand.NewChaCha8([32]byte{})
		l := codedLine{make([]uint16, samples), fixture.Guarded(t, samples, true), fixture.Guarded(t, samples/lanes, true)}
		for i := range samples {
			l.residuals[i], l.classes[i] = uint16(i), uint8(random.Uint64()%classCount)
		}
		for stride := 1; stride <= maxHistogramStride; stride++ {
			var got, want histogram
			kernelsFor(level).count(&got, &l, stride-1, groups, stride)
			countPlain(&want, &l, stride-1, groups, stride)
			if got != want {
				t.Fatalf("the counts differ at a stride of %d", stride)
			}
			random.Read(l.skips)
		}
	})
}
