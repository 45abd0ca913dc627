package motion

import "math"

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
	inverse, ok := invertNormal(moments, terms)
	if !ok {
		p.c = [3]float64{math.NaN(), math.NaN(), math.NaN()}
		return p
	}
	for i := range terms {
		for j := range terms {
			p.c[i] += inverse[i][j] * sums[j]
		}
		p.spread[i] = math.Sqrt(inverse[i][i])
	}
	p.c[0] += v[0]
	var squares float64
	for i := range t {
		residual := v[i] - p.value(t[i])
		squares += residual * residual
	}
	p.variance = squares / float64(max(1, n-terms))
	return p
}

// invertNormal inverts the matrix of the normal equations by its cofactors, since a
// general solver would take most of the time of smoothing.
func invertNormal(m [5]float64, terms int) (inverse [3][3]float64, ok bool) {
	a, b, c, d, e, f := m[0], m[1], m[2], m[2], m[3], m[4]
	if terms < 3 {
		c, e, f = 0, 0, a
	}
	if terms < 2 {
		b, d = 0, a
	}
	inverse = [3][3]float64{{d*f - e*e, c*e - b*f, b*e - c*d}, {c*e - b*f, a*f - c*c, b*c - a*e}, {b*e - c*d, b*c - a*e, a*d - b*b}}
	determinant := a*inverse[0][0] + b*inverse[0][1] + c*inverse[0][2]
	for i := range inverse {
		for j := range inverse[i] {
			inverse[i][j] /= determinant
		}
	}
	return inverse, determinant > 1e-12*a*a*a
}

func (p *polynomial) value(t float64) float64 {
	u := (t - p.mid) / p.half
	return p.c[0] + u*(p.c[1]+u*p.c[2])
}

// at returns the value and its two derivatives.
func (p polynomial) at(t float64) [3]float64 {
	u := (t - p.mid) / p.half
	return [3]float64{p.value(t), (p.c[1] + 2*u*p.c[2]) / p.half, 2 * p.c[2] / (p.half * p.half)}
}
