package sensor

import (
	"fmt"
	"math"
	"slices"

	"example.org/jlx/internal/base/cfc"
)

// CheckClass fails, with the reason, if the channel's sampling does not allow a class.
func (c Channel) CheckClass(class cfc.Class) error {
	switch {
	case class == cfc.None:
		return nil
	case !c.Times.IsEven():
		return fmt.Errorf("%v needs evenly spaced samples, and those of %s are not: set the sample rate if they should be, or do without the filter", class, c.Name)
	}
	if err := class.CheckRate(1 / c.Times.Interval); err != nil {
		return fmt.Errorf("%s: %w", c.Name, err)
	}
	return nil
}

// Filtered returns the channel filtered to a class. Each run between gaps is filtered alone.
func (c Channel) Filtered(class cfc.Class) (Channel, error) {
	if err := c.CheckClass(class); err != nil || class == cfc.None {
		return c, err
	}
	rate := 1 / c.Times.Interval
	var err error
	if !slices.ContainsFunc(c.Values, math.IsNaN) {
		c.Values, err = class.Filter(c.Values, rate)
		return c, err
	}
	c.Values = slices.Clone(c.Values)
	for rest := c.Values; len(rest) > 0; {
		n := slices.IndexFunc(rest, math.IsNaN)
		if n < 0 {
			n = len(rest)
		}
		run, err := class.Filter(rest[:n], rate)
		if err != nil {
			return c, err
		}
		copy(rest, run)
		rest = rest[min(n+1, len(rest)):]
	}
	return c, nil
}

// Scaled returns the channel with its values multiplied, unless the factor is zero.
func (c Channel) Scaled(factor float64) Channel {
	if factor == 0 || factor == 1 {
		return c
	}
	values := make([]float64, len(c.Values))
	for i, v := range c.Values {
		values[i] = Finite(v * factor)
	}
	c.Values = values
	return c
}

// Finite returns v, or a gap if it is infinite.
func Finite(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
