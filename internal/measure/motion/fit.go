package motion

import (
	"fmt"
	"math"
	"sort"

	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// A Fit is a constant velocity or acceleration that explains the positions in
// a span of time. Uncertainties are standard errors, and leave out the scale's.
type Fit struct {
	// Order is Velocity or Acceleration.
	Order Order
	// X and Y are the components, and Size their magnitude.
	X, Y, Size gauge.Quantity
	// From and To are the times of the first and last of so many Frames.
	From, To float64
	Frames   int
	// Scatter is the root mean square distance from the fitted path, in pixels.
	Scatter float64
	// Poor says that the positions bend away from that path by far more than
	// their noise, so that the standard errors mean little.
	Poor bool
	x, y polynomial
}

// Fit fits the positions as tracked in some frames.
func (m *Motion) Fit(asked marks.Fit) (Fit, error) {
	order := Velocity
	if asked.Of == marks.FitAcceleration {
		order = Acceleration
	}
	first := sort.Search(len(m.Fixes), func(i int) bool { return m.Fixes[i].Frame >= asked.First })
	end := sort.Search(len(m.Fixes), func(i int) bool { return m.Fixes[i].Frame > asked.Last })
	if least := int(order) + 2; end-first < least {
		return Fit{}, fmt.Errorf("a fit needs %d tracked frames, and the range has %d: choose a longer one", least, max(0, end-first))
	}
	if err := gauge.CheckUnbroken(m.info, m.Fixes[first].Frame, m.Fixes[end-1].Frame); err != nil {
		return Fit{}, err
	}
	t, x, y := m.Seconds[first:end], m.X.Measured[first:end], m.Y.Measured[first:end]
	f := Fit{Order: order, From: t[0], To: t[len(t)-1], Frames: len(t)}
	f.x, f.y = fitPolynomial(t, x, int(order)), fitPolynomial(t, y, int(order))
	variance := f.x.variance + f.y.variance
	if math.IsInf(variance, 0) {
		return Fit{}, fmt.Errorf("the %d frames of the range have too few different times: choose a longer one", len(t))
	}
	f.Scatter = math.Sqrt(variance) / m.Scale.Pixel()
	f.Poor = f.Scatter > 0.1 && variance > 16*(scatter(t, x)+scatter(t, y))

	unit := m.Scale.Unit().PerSecond(int(order))
	f.X, f.Y = f.x.leading(order, unit), f.y.leading(order, unit)
	aspect := m.Scale.LocatedAspect()
	sin, cos := math.Sincos(math.Atan2(f.Y.Value, aspect*f.X.Value))
	f.Size = gauge.Quantity{Value: math.Hypot(aspect*f.X.Value, f.Y.Value), Uncertainty: math.Hypot(cos*aspect*f.X.Uncertainty, sin*f.Y.Uncertainty), Unit: unit}
	return f, nil
}

// leading returns the highest derivative of p, which is constant.
func (p polynomial) leading(order Order, unit gauge.Unit) gauge.Quantity {
	factor := float64(order) / math.Pow(p.half, float64(order))
	return gauge.Quantity{Value: factor * p.c[order], Uncertainty: factor * p.spread[order] * math.Sqrt(p.variance), Unit: unit}
}
