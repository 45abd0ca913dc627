package lowbits

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/codec/internal/expgolomb"
)

func TestUnusedBitsAreFoundDespiteAFewStrays(t *testing.T) {
	shifted := slices.Repeat([]uint16{3 << 6, 4 << 6}, 50)
	for name, c := range map[string]struct {
		samples []uint16
		want    int
	}{
		"all black":       {make([]uint16, 100), 0},
		"all bits used":   {[]uint16{4, 7, 8}, 0},
		"shifted":         {shifted, 6},
		"two strays":      {slices.Concat(shifted, []uint16{1, 32}), 6},
		"too many strays": {slices.Concat(shifted, []uint16{2, 2, 2, 2}), 1},
		"nearly black":    {append(make([]uint16, 100), 1), 0},
	} {
		if got := Unused(c.samples); got != c.want {
			t.Errorf("%s: %d unused bits, want %d", name, got, c.want)
		}
	}
}

func TestStraysComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for size := 1; size <= 2; size++ {
		for shift := 1; shift < 8*size; shift++ {
			const count, cut = 101, 38
			want, got := make([]byte, count*size), make([]byte, count*size)
			for i := range want {
				want[i] = byte(random.IntN(256) * (random.IntN(5) / 4))
				got[i] = want[i] & byte(uint16(0xffff)<<shift>>(i%size*8))
			}
			var s Strays
			var w expgolomb.Writer
			s.Reset(size, shift)
			s.Find(want[:cut*size], 0)
			s.Find(want[cut*size:], cut)
			s.Flush(&w)
			r := expgolomb.NewReader(w.Bytes())
			if !Restore(&r, got, size, shift) || !bytes.Equal(got, want) {
				t.Errorf("%d low bits of %d bytes did not come back", shift, size)
			}
		}
	}
}

func TestStrayBeyondTheSamplesIsRefused(t *testing.T) {
	var s Strays
	var w expgolomb.Writer
	s.Reset(1, 3)
	s.Find([]byte{0, 0, 1}, 0)
	s.Flush(&w)
	if r := expgolomb.NewReader(w.Bytes()); Restore(&r, make([]byte, 2), 1, 3) {
		t.Error("a stray at index 2 was restored to 2 samples")
	}
}

func FuzzRestore(f *testing.F) {
	f.Add([]byte{0x41, 0xff}, uint8(3))
	f.Fuzz(func(t *testing.T, list []byte, shift uint8) {
		samples, r := make([]byte, 20), expgolomb.NewReader(list)
		Restore(&r, samples, 1, int(shift%8))
		if slices.Max(samples) >= 1<<(shift%8) {
			t.Errorf("more than %d low bits were set in %v", shift%8, samples)
		}
	})
}
