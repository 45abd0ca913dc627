package leastsq

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFitFindsTheWeights(t *testing.T) {
	for name, c := range map[string]struct {
		sample      func(a, b, c float64) [4]float64 // three inputs and the target
		prior, want [3]float64
	}{
		"related inputs": {
			func(a, b, c float64) [4]float64 { return [4]float64{a, a + b, b + c, 2*a - (a + b) + (b+c)/4} },
			[3]float64{}, [3]float64{2, -1, 0.25},
		},
		"equal inputs share": {
			func(a, _, c float64) [4]float64 { return [4]float64{a, a, c, a} },
			[3]float64{}, [3]float64{0.5, 0.5, 0},
		},
		"a silent input keeps its prior": {
			func(a, b, _ float64) [4]float64 { return [4]float64{a, b, 0, b} },
			[3]float64{1, 0, 3}, [3]float64{0, 1, 3},
		},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		var sums [10]float64
		for range 100 {
			v := c.sample(random.NormFloat64(), random.NormFloat64(), random.NormFloat64())
			for i := range v {
				for j := range i + 1 {
					row(sums[:], i)[j] += v[i] * v[j]
				}
			}
		}
		got := c.prior
		Solve(got[:], sums[:], 1e-6)
		for i := range got {
			if !(math.Abs(got[i]-c.want[i]) < 1e-4) {
				t.Errorf("%s: weights %v, want %v", name, got, c.want)
			}
		}
	}
}
