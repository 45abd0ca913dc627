package cadence

import (
	"cmp"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// customary has the rates that cameras offer. The whole ones come first, and win
// where the stamps allow both kinds.
var customary = func() (rates []frame.Rate) {
	for scale := 1.0; scale < 1e7; scale *= 10 {
		for _, digits := range []float64{10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 75, 80, 90} {
			if rate := digits * scale / 10; rate == math.Trunc(rate) {
				rates = append(rates, frame.Rate(rate))
			}
		}
	}
	rates = append(rates, 24, 48, 125, 180, 240, 360, 480, 960, 1920, 3840, 7680)
	for _, whole := range []frame.Rate{15, 24, 30, 48, 60, 120, 180, 240, 480, 960} {
		rates = append(rates, whole*1000/1001)
	}
	return rates
}()

func isCustomary(rate frame.Rate) bool { return slices.Contains(customary, rate) }

func customaryBetween(low, high frame.Rate) []frame.Rate {
	return slices.DeleteFunc(slices.Clone(customary), func(rate frame.Rate) bool { return rate < low || rate > high })
}

// Meant returns the customary rate that differs from rate by less than a share
// of it, such as 30000/1001 for 29.97, or else rate.
func Meant(rate frame.Rate, share frame.Rate) frame.Rate {
	return append(customaryBetween(rate*(1-share), rate*(1+share)), rate)[0]
}

// plainest returns the rate in a range that a person would most likely have set.
func plainest(low, high frame.Rate) frame.Rate {
	middle := 2 / (1/low + 1/high)
	if rates := customaryBetween(low, high); len(rates) > 0 {
		// Only a whole rate and its neighbour of 1000/1001 are as close as this.
		nearest := slices.MinFunc(rates, func(a, b frame.Rate) int {
			return cmp.Compare(math.Abs(float64(a-middle)), math.Abs(float64(b-middle)))
		})
		return customaryBetween(max(low, nearest*0.998), min(high, nearest*1.002))[0]
	}
	for digits := 1; digits < 16; digits++ {
		if rate := frame.Rate(units.Round(float64(middle), digits)); rate >= low && rate <= high {
			return rate
		}
	}
	return middle
}

// IsDoubtful reports whether the stamps leave the rate open: by over 1%, or by
// over 10% around a customary one, or because they can be read without the gaps.
func (c *Cadence) IsDoubtful() bool {
	switch {
	case c.High == 0:
		return false
	case isCustomary(c.Rate):
		return len(c.gaps) > 0 || c.High > 1.1*c.Low
	}
	return c.High > 1.01*c.Low
}
