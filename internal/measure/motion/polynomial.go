package motion

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A polynomial is a line or a parabola fitted by least squares, in powers of
// (t − mid) / half, which keeps the equations well conditioned at any rate.
type polynomial struct {
	mid, half float64
	c         [3]float64
	// spread is the standard error of each coefficient, for a scatter of one.
	spread [3]float64
	// variance is that of the points about the curve, infinite if there is no fit.
	variance float64
}

// fitPolynomial fits degree 0, 1 or 2 to points in order of time.
func fitPolynomial(t, v []float64, degree int) polynomial {
	n, terms := len(t), degree+1
	p := polynomial{mid: (t[0] + t[n-1]) / 2, half: (t[n-1] - t[0]) / 2, variance: math.Inf(1)}
	if p.half == 0 {
		p.half = 1
	}
	var moments [5]float64
	var sums [3]float64
	for i := range t {
		u, y := (t[i]-p.mid)/p.half, v[i]-v[0]
		u2 := u * u
		moments = [5]float64{moments[0] + 1, moments[1] + u, moments[2] + u2, moments[3] + u2*u, moments[4] + u2*u2}
		sums = [3]float64{sums[0] + y, sums[1] + y*u, sums[2] + y*u2}
	}
	normal := mat.NewSymDense(terms, nil)
	for i := range terms {
		for j := i; j < terms; j++ {
			normal.SetSym(i, j, moments[i+j])
		}
	}
	var factors mat.Cholesky
	var inverse mat.SymDense
	if !factors.Factorize(normal) || factors.Cond() > 1e12 || factors.InverseTo(&inverse) != nil {
		p.c = [3]float64{math.NaN(), math.NaN(), math.NaN()}
		return p
	}
	for i := range terms {
		for j := range terms {
			p.c[i] += inverse.At(i, j) * sums[j]
		}
		p.spread[i] = math.Sqrt(inverse.At(i, i))
	}
	p.c[0] += v[0]
	var squares float64
	for i := range t {
		residual := v[i] - p.at(t[i])[Position]
		squares += residual * residual
	}
	p.variance = squares / float64(max(1, n-terms))
	return p
}

// at returns the value and its two derivatives.
func (p polynomial) at(t float64) [3]float64 {
	u := (t - p.mid) / p.half
	return [3]float64{p.c[0] + u*(p.c[1]+u*p.c[2]), (p.c[1] + 2*u*p.c[2]) / p.half, 2 * p.c[2] / (p.half * p.half)}
}
