// Package leastsq solves the normal equations of a small least-squares fit,
// with the same result on every processor.
package leastsq

// Solve finds the n weights that best predict a target from n inputs.
//
// Sums holds the lower triangle, row by row, of the sums of products of the
// inputs and then the target: (n+1)(n+2)/2 numbers, which it overwrites. Ridge
// is positive, and pulls the weights towards the values that they come in with.
func Solve(weights, sums []float64, ridge float64) {
	n := len(weights)
	target := row(sums, n)
	for i, prior := range weights {
		row(sums, i)[i] += ridge
		target[i] += float64(ridge * prior)
	}
	factor(sums, weights, ridge)
	copy(weights, target)
	for i := n - 1; i > 0; i-- {
		for j, l := range row(sums, i)[:i] {
			weights[j] -= float64(l * weights[i])
		}
	}
}

func row(sums []float64, i int) []float64 { return sums[i*(i+1)/2:][:i+1] }

// factor turns sums into L and D of L·D·Lᵀ. The conversions forbid fused
// multiply-adds, which only some processors would use.
func factor(sums, inverses []float64, floor float64) {
	for i := range len(inverses) + 1 {
		r := row(sums, i)
		for j := 1; j < i; j++ {
			sum := r[j]
			for k, l := range row(sums, j)[:j] {
				sum -= float64(l * r[k])
			}
			r[j] = sum
		}
		for j, scaled := range r[:i] {
			r[j] = scaled * inverses[j]
			r[i] -= float64(r[j] * scaled)
		}
		if i < len(inverses) {
			inverses[i] = 1 / max(r[i], floor)
		}
	}
}
