package draft

import (
	"math"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/base/units"
)

// Times returns those of a list that is finite and never falls, in a unit of so many seconds.
// It takes the list over. Times that are even but for their rounding are made even.
func (d *Draft) Times(list []float64, unit float64) sensor.Times {
	n := len(list)
	if n == 0 {
		return sensor.Times{}
	}
	first, digit := list[0], max(lastDigit(list[:min(n, 64)]), lastDigit(list[max(0, n-64):]))
	t := sensor.Times{Start: first * unit, Interval: 1}
	if !timespan.Holds(t.Start) {
		t.Start = 0
		d.Warn("its times begin at %s, as a calendar's do, and are counted from the first sample", units.Significant(first, 13))
	}
	if n == 1 {
		return t
	}
	step := (list[n-1] - first) / float64(n-1)
	t.Interval = step * unit
	var worst float64
	changes := 0
	for i, v := range list {
		if off := math.Abs(v - first - float64(i)*step); off > worst {
			worst = off
		}
		if i > 1 && math.Abs(v-2*list[i-1]+list[i-2]) > digit/2 {
			changes++
		}
	}
	// A few missing rows look like rounding too, but rounding changes the step again and again.
	const unnoticed, often = 0.01, 16
	switch rounded := worst <= digit*1.001; {
	case worst <= unnoticed*step, rounded && digit <= step/4:
		return t
	case rounded && changes >= often:
		d.Warn("its times have too few digits, and are taken to be even, at %s samples a second", units.Significant(1/t.Interval, 6))
		return t
	}
	for i, v := range list {
		list[i] = (v - first) * unit
	}
	t.Listed = list
	return t
}

// lastDigit returns the largest power of ten that divides all values, or zero if that is
// beyond what a float64 tells.
func lastDigit(values []float64) float64 {
	largest := max(math.Abs(values[0]), math.Abs(values[len(values)-1]))
	if largest == 0 {
		return 0
	}
	top := int(math.Floor(math.Log10(largest)))
next:
	for power := top; power > top-14; power-- {
		digit := math.Pow10(power)
		for _, v := range values {
			if !(math.Abs(v/digit-math.Round(v/digit)) <= 1e-6+1e-15*largest/digit) {
				continue next
			}
		}
		return digit
	}
	return 0
}

// LongestRise returns the longest part of a list that never falls.
func LongestRise(list []float64) (from, to int) {
	start := 0
	for i := 1; i <= len(list); i++ {
		if i == len(list) || list[i] < list[i-1] {
			if i-start > to-from {
				from, to = start, i
			}
			start = i
		}
	}
	return from, to
}
