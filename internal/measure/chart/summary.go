package chart

import "math"

// fanOut is how many entries of one level of a summary make one of the next.
const fanOut = 64

// A summary is a min/max pyramid. It finds the extremes of any run of values in a time
// that hardly depends on the run's length.
type summary struct {
	values []float64
	// levels[k][i] covers fanOut^(k+1) values, from i times that on.
	levels [][]extremes
}

// extremes are the places of the least and the greatest of some values, or -1, and those values.
type extremes struct {
	low, high       int
	least, greatest float64
}

var noExtremes = extremes{-1, -1, math.Inf(1), math.Inf(-1)}

func (e *extremes) scan(values []float64, first, end int) {
	for i, v := range values[first:end] {
		if v < e.least && isPlottable(v) {
			e.low, e.least = first+i, v
		}
		if v > e.greatest && isPlottable(v) {
			e.high, e.greatest = first+i, v
		}
	}
}

// include takes in those of later values. Of equal values, the first counts.
func (e *extremes) include(parts []extremes) {
	for _, part := range parts {
		if part.least < e.least {
			e.low, e.least = part.low, part.least
		}
		if part.greatest > e.greatest {
			e.high, e.greatest = part.high, part.greatest
		}
	}
}

func summarize(values []float64) *summary {
	s := &summary{values: values}
	for n := len(values) / fanOut; n > 0; n /= fanOut {
		level := make([]extremes, n)
		for i := range level {
			level[i] = noExtremes
			s.take(&level[i], len(s.levels), i*fanOut, (i+1)*fanOut)
		}
		s.levels = append(s.levels, level)
	}
	return s
}

// take adds some entries of a tier to e. Tier 0 is the values, and tier k is levels[k-1].
func (s *summary) take(e *extremes, tier, first, end int) {
	if tier == 0 {
		e.scan(s.values, first, end)
	} else {
		e.include(s.levels[tier-1][first:end])
	}
}

func (s *summary) extremes(first, end int) extremes {
	e := noExtremes
	s.gather(&e, 0, first, end)
	return e
}

// gather takes the ragged ends of a run from one tier, and its middle from those above.
func (s *summary) gather(e *extremes, tier, first, end int) {
	from, to := (first+fanOut-1)/fanOut, end/fanOut
	if from >= to {
		s.take(e, tier, first, end)
		return
	}
	s.take(e, tier, first, from*fanOut)
	s.gather(e, tier+1, from, to)
	s.take(e, tier, to*fanOut, end)
}
