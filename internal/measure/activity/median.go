package activity

import "math"

// Every busy window needs several medians, so they are selected and not sorted
// for. Each round keeps the values on one side of a pivot, with no branch that
// depends on noise.

// median overwrites values.
func median(values []float64) float64 {
	for k := len(values) / 2; ; {
		pivot, below, above := values[len(values)/2], 0, 0
		for _, v := range values {
			below, above = below+one(v < pivot), above+one(v > pivot)
		}
		side := -1.0
		if k >= len(values)-above {
			side, k = 1, k-(len(values)-above)
		} else if k >= below {
			return pivot
		}
		kept := 0
		for _, v := range values {
			values[kept] = v
			kept += one(side*v > side*pivot)
		}
		values = values[:kept]
	}
}

// weightedMedian returns the slope at which the weights, added up from the least
// slope, reach half, or 0 if there is none. It overwrites ratios.
func weightedMedian(ratios []ratio, half float64) (pivot float64) {
	for len(ratios) > 0 {
		var below, upTo float64
		pivot = ratios[len(ratios)/2].slope
		for _, r := range ratios {
			below += r.weight * float64(one(r.slope < pivot))
			upTo += r.weight * float64(one(r.slope <= pivot))
		}
		side := -1.0
		if upTo < half {
			side, half = 1, half-upTo
		} else if below < half {
			break
		}
		kept := 0
		for _, r := range ratios {
			ratios[kept] = r
			kept += one(side*r.slope > side*pivot)
		}
		ratios = ratios[:kept]
	}
	return pivot
}

func one(is bool) int {
	if is {
		return 1
	}
	return 0
}

// deviation estimates that of values about zero, whatever outliers there are.
// It overwrites them.
func deviation(values []float64) float64 {
	for i, v := range values {
		values[i] = math.Abs(v)
	}
	return 1.4826 * median(values)
}
