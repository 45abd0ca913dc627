package fast

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestLevelsReadListsOfSideBitsAlike(t *testing.T) {
	const size, groups = 300, 200
	fixture.EachLevel(t, func(t *testing.T, level cpu.Level) {
		random, k, sound := rand.New(rand.NewPCG(5, 6)), kernelsFor(level), map[[2]bool]int{}
		memory := fixture.Guarded(t, size, true)
		for round := range 3000 {
			isRuns, order, count, skipped := round&1 == 0, random.IntN(1<<orderBits), 1+random.IntN(20), random.IntN(20)
			w, valueBits := expgolomb.NewWriter(nil), 1+random.IntN(19)
			w.Bits(0, skipped)
			if isRuns {
				order, valueBits = runOrder, random.IntN(7)
			}
			for range count {
				w.Unsigned(1+random.Uint32N(1<<valueBits), order)
			}
			w.Unsigned(0, order)
			// The list is cut short, or has a few bytes after it.
			list := append(w.Bytes(), make([]byte, 20)...)
			list = list[:max(len(list)-random.IntN(24), 0)]
			in := append(memory[size-len(list):][:0], list...)
			read := func(k *kernels) (values []uint16, starts skips, at int, ok bool) {
				r := expgolomb.NewReader(in)
				r.Bits(skipped)
				values, starts = make([]uint16, count), newSkips(groups/groupsPerSpan)
				if isRuns {
					ok = starts.markRuns(&r, k, groups)
				} else {
					ok = k.escapes(&r, values, order)
				}
				_, at = r.Place()
				return values, starts, at, ok && !r.Failed()
			}
			wantValues, wantStarts, wantAt, wantOK := read(&plainKernels)
			values, starts, at, ok := read(k)
			if ok != wantOK || ok && (at != wantAt || !slices.Equal(values, wantValues) || !slices.Equal(starts, wantStarts)) {
				t.Fatalf("%x from bit %d gave %v, %x, %d, %v; want %v, %x, %d, %v", in, skipped, values, starts, at, ok, wantValues, wantStarts, wantAt, wantOK)
			}
			sound[[2]bool{isRuns, ok}]++
		}
		if len(sound) < 4 {
			t.Errorf("sound and damaged lists of both kinds are wanted, and there were %v", sound)
		}
	})
}
