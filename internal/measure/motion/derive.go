package motion

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/internal/base/cfc"
)

// Tracking has errors of so many pixels, and degrees, that vary too slowly to be seen as scatter.
const slowPixels, slowDegrees = 0.01, 0.02

// An Axis is one quantity through the frames of a motion, such as x.
type Axis struct {
	// Measured holds the values as tracked, and NaN where there is none.
	Measured []float64
	// Smooth is indexed by Order. What too few frames cannot give is NaN.
	Smooth [3][]float64
	// filtered says that Smooth follows a channel frequency class.
	filtered bool
	// grain is nil, or the size of a pixel at each value.
	grain []float64
}

// reported returns the values that a table lists. Smoothing leaves them as tracked.
func (a Axis) reported() []float64 {
	if a.filtered {
		return a.Smooth[Position]
	}
	return a.Measured
}

// A Treatment is how noise is kept out of derivatives.
type Treatment struct {
	// Frames is the most to which a parabola is fitted, or 0 for the usual.
	Frames int
	// CFC, unless it is none, filters the values instead.
	CFC cfc.Class
}

// derive fills in an axis's derivatives. No value is taken to be more precise than floor.
func (c *course) derive(a *Axis, how Treatment, floor float64) error {
	a.filtered = how.CFC != cfc.None
	for order := range a.Smooth {
		a.Smooth[order] = slices.Repeat([]float64{math.NaN()}, len(a.Measured))
	}
	keep := func(first int, derived [3][]float64) {
		for order, values := range derived {
			copy(a.Smooth[order][first:], values)
		}
	}
	if !a.filtered {
		for first, end := range c.runs(a.Measured) {
			keep(first, smooth(c.Seconds[first:end], a.Measured[first:end], a.coarseness(first, end), Smoothing(how.Frames), floor))
		}
		return nil
	}
	even, err := c.evenly(how.CFC)
	if err != nil {
		return err
	}
	for first, end := range even.runs(a.Measured) {
		t, values := c.Seconds[first:end], a.Measured[first:end]
		if n := len(t); n > 2 {
			// Derivatives would make noise of the stamps' rounding.
			t = floats.Span(make([]float64, n), t[0], t[n-1])
			rate := max(how.CFC.LeastRate(), float64(n-1)/(t[n-1]-t[0]))
			if values, err = how.CFC.Filter(values, rate); err != nil {
				return err
			}
		}
		keep(first, smooth(t, values, a.coarseness(first, end), MinSmoothing, floor))
	}
	return nil
}

// evenly returns c, broken also wherever the interval is not the usual one.
func (c *course) evenly(class cfc.Class) (*course, error) {
	const tolerance, stampRounding = 0.25, 1e-6
	var intervals []float64
	for i := 1; i < len(c.Seconds); i++ {
		if !c.broken[i] {
			intervals = append(intervals, c.Seconds[i]-c.Seconds[i-1])
		}
	}
	if len(intervals) == 0 {
		return c, nil
	}
	slices.Sort(intervals)
	usual := intervals[len(intervals)/2]
	even, uneven := *c, 0
	even.broken = slices.Clone(c.broken)
	for i := 1; i < len(c.Seconds); i++ {
		if !c.broken[i] && math.Abs(c.Seconds[i]-c.Seconds[i-1]-usual) > max(tolerance*usual, min(1.01*stampRounding, usual/2)) {
			even.broken[i] = true
			uneven++
		}
	}
	if usual <= 0 || uneven > 1 && uneven > len(intervals)/10 {
		return nil, fmt.Errorf("%v needs evenly spaced frames, and %d of %d intervals are not: do without the filter", class, max(1, uneven), len(intervals))
	}
	return &even, class.CheckRate(1 / usual)
}

// stretches warns that a filter starts afresh at lost or missing frames, if it does.
func (c *course) stretches(how Treatment) string {
	if how.CFC == cfc.None {
		return ""
	}
	even, _ := c.evenly(how.CFC)
	var count int
	for range cmp.Or(even, c).runs(c.Seconds) {
		count++
	}
	if count < 2 {
		return ""
	}
	return fmt.Sprintf("Frames are lost or missing, so %d stretches are filtered apart.", count)
}
