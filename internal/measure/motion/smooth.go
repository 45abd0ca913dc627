package motion

import (
	"cmp"
	"math"
	"slices"
)

// The number of frames over which positions are smoothed.
const (
	MinSmoothing     = 3
	DefaultSmoothing = 15
	MaxSmoothing     = 201
)

// Smoothing returns the odd number of frames that is used when so many are asked
// for. Zero asks for the default.
func Smoothing(frames int) int {
	return max(MinSmoothing, min(MaxSmoothing, cmp.Or(frames, DefaultSmoothing))) | 1
}

// A smoother fits a parabola to the frames round each frame. Where no parabola
// fits them, as at an impact, it takes the frames to one side instead, or fewer.
type smoother struct {
	t, v []float64
	// noise is the variance of a position.
	noise float64
	// coarseness multiplies its root at each time.
	coarseness []float64
	// fits holds, for each width in use, the parabola of the window at each start.
	fits map[int][]polynomial
}

// smooth returns the position, velocity and acceleration at each time. No
// position is taken to be more precise than floor.
func smooth(t, v, coarseness []float64, width int, floor float64) (out [3][]float64) {
	s := smoother{t: t, v: v, coarseness: coarseness, noise: max(scatter(t, v), floor*floor), fits: map[int][]polynomial{}}
	for i := range t {
		state := [3]float64{v[i], math.NaN(), math.NaN()}
		switch {
		case len(t) == 2:
			state[Velocity] = fitPolynomial(t, v, 1).at(t[i])[Velocity]
		case len(t) > 2:
			state = s.choose(i, min(width, len(t))).at(t[i])
		}
		for order, value := range state {
			out[order] = append(out[order], value)
		}
	}
	return out
}

// scatter estimates the variance of the positions, from the median window of
// four, which impacts do not sway.
func scatter(t, v []float64) float64 {
	const medianSquare = 0.455
	var variances []float64
	for i := 0; i+4 <= len(t); i++ {
		variances = append(variances, fitPolynomial(t[i:i+4], v[i:i+4], 2).variance)
	}
	if len(variances) == 0 {
		return 0
	}
	slices.Sort(variances)
	return variances[(len(variances)-1)/2] / medianSquare
}

func (s *smoother) choose(i, width int) polynomial {
	for ; ; width = width/2 | 1 {
		width = max(width, MinSmoothing)
		fits := s.windows(width)
		start := max(0, min(i-width/2, len(fits)-1))
		centred := fits[start]
		if width == MinSmoothing || s.fitsWell(centred, width) {
			return centred
		}
		if p, found := s.withoutStray(centred, start, width); found {
			return p
		}
		side := centred
		for _, p := range fits[max(0, i-width+1) : min(i, len(fits)-1)+1] {
			if s.cost(p, width) < s.cost(side, width) {
				side = p
			}
		}
		// A smooth bend fits badly on both sides; only a break is worth the shift.
		if s.fitsWell(side, width) && side.variance < centred.variance/8 {
			return side
		}
		if width == 7 {
			// The next width is then 5, the least that can show a bad fit.
			width = 9
		}
	}
}

// withoutStray fits a window again without its worst position, if that alone spoils it.
// The errors of tracking have longer tails than noise has, and such a slip is no impact.
func (s *smoother) withoutStray(p polynomial, start, width int) (_ polynomial, found bool) {
	const leastWidth, mostDeviations = 7, 12
	if width < leastWidth {
		return p, false
	}
	t, v, worst := s.t[start:start+width], s.v[start:start+width], 0
	for k := range t {
		if math.Abs(v[k]-p.value(t[k])) > math.Abs(v[worst]-p.value(t[worst])) {
			worst = k
		}
	}
	times := slices.Max(s.coarseness[start : start+width])
	p = fitPolynomial(slices.Concat(t[:worst], t[worst+1:]), slices.Concat(v[:worst], v[worst+1:]), 2)
	p.variance /= times * times
	return p, s.fitsWell(p, width-1) && math.Abs(v[worst]-p.value(t[worst])) < mostDeviations*times*math.Sqrt(s.noise)
}

// cost ranks windows by what they leave over. Of two that fit alike it prefers
// the gentler, so that the bend within a contact is not carried beyond it.
func (s *smoother) cost(p polynomial, width int) float64 {
	return p.variance*float64(width-3)/s.noise + 3*math.Log1p(math.Abs(p.c[2])/math.Sqrt(s.noise))
}

// fitsWell reports whether noise alone explains what a parabola leaves over.
func (s *smoother) fitsWell(p polynomial, width int) bool {
	freedom := float64(width - 3)
	return p.variance <= s.noise*(1.3+4*math.Sqrt(2/freedom)+6/freedom)
}

func (s *smoother) windows(width int) []polynomial {
	if s.fits[width] == nil {
		fits := make([]polynomial, len(s.t)-width+1)
		for i := range fits {
			fits[i] = fitPolynomial(s.t[i:i+width], s.v[i:i+width], 2)
			times := slices.Max(s.coarseness[i : i+width])
			fits[i].variance /= times * times
		}
		s.fits[width] = fits
	}
	return s.fits[width]
}
