package motion

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// A Fit is a constant velocity or acceleration that explains the positions in
// a span of time. Uncertainties are whole: the standard error and the calibration's share.
type Fit struct {
	// Order is Velocity or Acceleration.
	Order Order
	// X and Y are the components, and Size their magnitude.
	X, Y, Size gauge.Quantity
	// Calibration is its share of Size's uncertainty.
	Calibration float64
	Frames      int
	// Scatter is the root mean square distance from the fitted path, in pixels.
	Scatter float64
	// Poor says that the positions bend away from that path by far more than
	// their noise, and by enough to matter.
	Poor bool
	x, y trend
}

// A trend is a line or a parabola through one quantity.
type trend struct {
	polynomial
	order Order
	// leading is the highest derivative, which is constant, and standardError its own.
	leading, standardError float64
	// noise is the variance of a value about its neighbours.
	noise  float64
	frames int
}

// fitTrend fits the values of the frames from first on, where they are known.
func (c *course) fitTrend(first int, values []float64, asked marks.Fit) (trend, error) {
	order := Velocity
	if asked.Of == marks.FitAcceleration {
		order = Acceleration
	}
	t, v := c.known(first, values)
	if least := int(order) + 2; len(t) < least {
		return trend{}, fmt.Errorf("a fit needs %d tracked frames, and the range has %d: choose a longer one", least, len(t))
	}
	if err := gauge.CheckUnbroken(c.info, c.numbers[first], c.numbers[first+len(values)-1]); err != nil {
		return trend{}, err
	}
	f := trend{polynomial: fitPolynomial(t, v, int(order)), order: order, noise: scatter(t, v), frames: len(t)}
	if math.IsInf(f.variance, 0) {
		return trend{}, fmt.Errorf("the %d frames of the range have too few different times: choose a longer one", len(t))
	}
	factor := float64(order) / math.Pow(f.half, float64(order))
	f.leading, f.standardError = factor*f.c[order], factor*f.spread[order]*math.Sqrt(f.variance*f.redundancy(t, v))
	return f, nil
}

// refit returns the leading derivative of the same frames, as another scale measures them.
func (c *course) refit(f trend, first int, values []float64) float64 {
	t, v := c.known(first, values)
	if len(t) < f.frames {
		return f.leading
	}
	return fitPolynomial(t, v, int(f.order)).at(t[0])[f.order]
}

// redundancy returns how many frames tell as much as one independent frame would. It is
// 1 unless each residual is clearly like the one before, as the errors of tracking often are.
func (f trend) redundancy(t, v []float64) float64 {
	var products, squares, previous float64
	for i := range t {
		residual := v[i] - f.value(t[i])
		products, squares, previous = products+residual*previous, squares+residual*residual, residual
	}
	n, r := float64(len(t)), products/squares
	switch most := n / float64(f.order+1); {
	case f.bends():
		return most
	case r > 2/math.Sqrt(n):
		return min((1+r)/(1-r), most)
	}
	return 1
}

// bends reports whether the values leave the curve by far more than their noise.
func (f trend) bends() bool { return f.frames > 4 && f.variance > 16*f.noise }

// isPoor reports whether a scatter is too large for a fit to describe a motion that goes so far.
func isPoor(scatter, floor, travel float64) bool { return scatter > max(10*floor, travel/1000) }

func (f trend) travel() float64 { return math.Abs(f.value(f.mid+f.half) - f.value(f.mid-f.half)) }

// Fit fits the positions as tracked in some frames.
func (m *Motion) Fit(asked marks.Fit) (f Fit, err error) {
	first, end := m.between(asked)
	if f.x, err = m.fitTrend(first, m.X.Measured[first:end], asked); err != nil {
		return Fit{}, err
	}
	if f.y, err = m.fitTrend(first, m.Y.Measured[first:end], asked); err != nil {
		return Fit{}, err
	}
	variance := f.x.variance + f.y.variance
	f.Order, f.Frames, f.Scatter = f.x.order, f.x.frames, math.Sqrt(variance)/m.Scale.Pixel()
	f.Poor = variance > 16*(f.x.noise+f.y.noise) && isPoor(math.Sqrt(variance), slowPixels*m.Scale.Pixel(), math.Hypot(f.x.travel(), f.y.travel()))

	aspect, unit := m.Scale.LocatedAspect(), m.Scale.Unit().PerSecond(int(f.Order))
	share := func(of func(x, y float64) float64) float64 {
		return m.Scale.Spread(func(varied gauge.Scale) float64 {
			x, y := m.locate(varied, first, end)
			return of(m.refit(f.x, first, x), m.refit(f.y, first, y))
		})
	}
	size := func(x, y float64) float64 { return math.Hypot(aspect*x, y) }
	f.X = gauge.Quantity{Value: f.x.leading, Uncertainty: math.Hypot(f.x.standardError, share(func(x, _ float64) float64 { return x })), Unit: unit}
	f.Y = gauge.Quantity{Value: f.y.leading, Uncertainty: math.Hypot(f.y.standardError, share(func(_, y float64) float64 { return y })), Unit: unit}
	f.Calibration = share(size)
	sin, cos := math.Sincos(math.Atan2(f.Y.Value, aspect*f.X.Value))
	own := math.Hypot(cos*aspect*f.x.standardError, sin*f.y.standardError)
	f.Size = gauge.Quantity{Value: size(f.X.Value, f.Y.Value), Uncertainty: math.Hypot(own, f.Calibration), Unit: unit}
	return f, nil
}

// A rate is the constant first or second derivative that explains a curve.
type rate struct {
	gauge.Quantity
	trend trend
	poor  bool
}

func (c *curve) fit(asked marks.Fit) (rate, error) {
	first, end := c.between(asked)
	f, err := c.fitTrend(first, c.Measured[first:end], asked)
	if err != nil {
		return rate{}, err
	}
	share := c.scale.Spread(func(varied gauge.Scale) float64 { return c.refit(f, first, c.values(varied, first, end)) })
	return rate{
		Quantity: gauge.Quantity{Value: f.leading, Uncertainty: math.Hypot(f.standardError, share), Unit: c.unit.PerSecond(int(f.order))},
		trend:    f, poor: f.bends() && isPoor(math.Sqrt(f.variance), c.floor(), f.travel()),
	}, nil
}

// mean returns that of all frames. Its uncertainty is that of one frame's value, since
// the errors of tracking do not average out, and the calibration's share.
func (c *curve) mean() gauge.Quantity {
	of := func(values []float64) float64 {
		_, v := c.known(0, values)
		return stat.Mean(v, nil)
	}
	share := c.scale.Spread(func(varied gauge.Scale) float64 { return of(c.values(varied, 0, len(c.numbers))) })
	noise := max(c.floor(), math.Sqrt(scatter(c.known(0, c.Measured))))
	return gauge.Quantity{Value: of(c.Measured), Uncertainty: math.Hypot(noise, share), Unit: c.unit}
}
