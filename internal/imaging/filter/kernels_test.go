package filter

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestVectorKernelsAgreeWithPlainOnes(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random := rand.New(rand.NewPCG(1, 2))
		for round, count := range slices.Repeat([]int{1, 2, 3, 4, 5, 8, 9, 31, MaxWindow}, 4) {
			size, n, atEnd := 1+round%2, 100+random.IntN(600), round%4 < 2
			vector, plain, offset := kernelsAt(level)[size-1], plainKernels[size-1], size*random.IntN(2)
			rows := make([][]byte, count)
			for i := range rows {
				rows[i] = fixture.Guarded(t, offset+n*size, atEnd)
				for x := range rows[i] {
					rows[i][x] = []byte{0, 255, byte(random.Uint32())}[min(random.IntN(6), 2)]
				}
			}
			got, want := fixture.Guarded(t, n*size, atEnd), make([]byte, n*size)
			sums, wantSums := unsafe.Slice((*uint32)(unsafe.Pointer(&fixture.Guarded(t, 4*n, atEnd)[0])), n), make([]uint32, n)
			vector.sum(sums, rows, offset)
			plain.sum(wantSums, rows, offset)
			if !slices.Equal(sums, wantSums) {
				t.Fatalf("the sums of %d rows of %d×%d bytes differ", count, n, size)
			}
			for name, run := range map[string]func(k kernels, out []byte){
				"differences": func(k kernels, out []byte) { k.difference(out, rows[0][offset:], rows[count-1][offset:]) },
				"means":       func(k kernels, out []byte) { k.divide(out, sums, count) },
				"medians":     func(k kernels, out []byte) { k.median(out, rows, offset) },
			} {
				run(vector, got)
				run(plain, want)
				if !bytes.Equal(got, want) {
					t.Fatalf("the %s of %d rows of %d×%d bytes differ", name, count, n, size)
				}
			}
		}
	})
}

func TestMeansOfTheBrightestSamplesRoundHalfUp(t *testing.T) {
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		sums, out := make([]uint32, 512), make([]byte, 1024)
		for count := 1; count <= MaxWindow; count++ {
			for i := range sums {
				sums[i] = uint32(count*0xFFFF - i)
			}
			kernelsAt(level)[1].divide(out, sums, count)
			for i, got := range as[uint16](out) {
				if want := (2*int(sums[i]) + count) / (2 * count); int(got) != want {
					t.Fatalf("%d/%d gives %d, want %d", sums[i], count, got, want)
				}
			}
		}
	})
}
