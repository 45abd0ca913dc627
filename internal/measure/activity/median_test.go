package activity

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSelectedMediansAreThoseOfSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 200; n++ {
		for _, kinds := range []int{1, 3, 1000} {
			// A value of weight w stands w times in the plain list.
			var values, repeated []float64
			var ratios []ratio
			for range n {
				v, weight := float64(random.IntN(kinds)-kinds/2), 1+random.IntN(4)
				values, ratios = append(values, v), append(ratios, ratio{v, float64(weight)})
				repeated = append(repeated, slices.Repeat([]float64{v}, weight)...)
			}
			slices.Sort(repeated)
			if want := slices.Sorted(slices.Values(values))[n/2]; median(values) != want {
				t.Errorf("%d values of %d kinds: the median is not %v", n, kinds, want)
			}
			if got, want := weightedMedian(ratios, float64(len(repeated))/2), repeated[(len(repeated)-1)/2]; got != want {
				t.Errorf("%d values of %d kinds: weighted median %v, want %v", n, kinds, got, want)
			}
		}
	}
}
