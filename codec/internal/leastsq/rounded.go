package leastsq

import "math"

// SolveRounded is Solve for weights that start at zero and must be whole
// numbers, all but the first. Each weight makes up for the rounding of those
// after it. It returns how far they lower the sum of squares.
func SolveRounded(weights, sums []float64, ridge float64) (gain float64) {
	n := len(weights)
	for i := range n {
		row(sums, i)[i] += ridge
	}
	factor(sums, weights, ridge)
	target := row(sums, n)
	copy(weights, target)
	for i := n - 1; i >= 0; i-- {
		exact := weights[i]
		if i > 0 {
			weights[i] = math.Round(exact)
		}
		miss := weights[i] - exact
		gain += float64(max(row(sums, i)[i], ridge) * (float64(target[i]*target[i]) - float64(miss*miss)))
		for j, l := range row(sums, i)[:i] {
			weights[j] -= float64(l * weights[i])
		}
	}
	return gain
}
