package activity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/internal/measure/digest"
)

// A regressor is a signal that reaches many windows, each in its own measure:
// the lamp's flicker, or noise that whole rows share.
type regressor struct {
	// signal has a mean of zero. weights, which leave out its extraordinary
	// frames, turn a series into the slope of its regression on the signal.
	signal, weights []float64
}

// newRegressor takes over a signal, and cuts it off at limit from its median or
// at five times its usual deviation, whichever is more. What goes beyond, such
// as a flash, is thereby left to count as activity.
func newRegressor(signal []float64, limit float64) regressor {
	r := regressor{signal: signal, weights: slices.Clone(signal)}
	floats.AddConst(-median(r.weights), signal)
	copy(r.weights, signal)
	limit = max(limit, 5*deviation(r.weights))
	var sum, count float64
	for _, v := range signal {
		if math.Abs(v) <= limit {
			sum, count = sum+v, count+1
		}
	}
	for t, v := range signal {
		r.weights[t] = 0
		if math.Abs(v) <= limit {
			r.weights[t] = v - sum/count
		}
		signal[t] = max(-limit, min(limit, v)) - sum/count
	}
	floats.Scale(1/(floats.Dot(r.weights, r.weights)+1e-30), r.weights)
	return r
}

func (r regressor) peakToPeak() float64 { return floats.Max(r.signal) - floats.Min(r.signal) }

// remove takes the regressor from a series, and returns the slope that it had.
// Light never darkens, so the slope is from 0 to most.
func (r regressor) remove(series []float64, most float64) float64 {
	slope := max(0, min(most, floats.Dot(series, r.weights)))
	floats.AddScaled(series, -slope, r.signal)
	return slope
}

// findLamp returns the relative change of light that most of the picture shares.
func findLamp(grid digest.Grid, sums []float32) regressor {
	// A change of light up to this share is never an event.
	const ordinary = 0.4
	tiles, means := sampleTiles(grid, sums)
	signal := make([]float64, len(sums)/grid.Cells())
	chosen := lampTiles(tiles, means)
	ratios := make([]float64, len(chosen))
	for t := range signal {
		for k, i := range chosen {
			ratios[k] = (tiles[t*len(means)+i] - means[i]) / (means[i] + 1)
		}
		// Whatever happens in well under half of the picture is not the lamp.
		slices.Sort(ratios)
		middle := ratios[len(ratios)*3/7 : len(ratios)-len(ratios)*3/7]
		signal[t] = floats.Sum(middle) / float64(len(middle))
	}
	return newRegressor(signal, ordinary)
}

// lampTiles returns the tiles that can show the lamp: those that are neither
// dark nor stuck at one value, unless they are too few to outvote an event.
func lampTiles(tiles, means []float64) []int {
	var all, usable []int
	dark, frames := floats.Sum(means)/float64(len(means))/4, len(tiles)/len(means)
	for i, mean := range means {
		changes := 0
		for t := 1; t < frames; t++ {
			if tiles[t*len(means)+i] != tiles[(t-1)*len(means)+i] {
				changes++
			}
		}
		all = append(all, i)
		if mean > dark && changes > frames/2 {
			usable = append(usable, i)
		}
	}
	if 4*len(usable) < len(all) {
		return all
	}
	return usable
}

// sampleTiles returns each frame's sums over at most 6×6 tiles, and their means.
func sampleTiles(grid digest.Grid, sums []float32) (tiles, means []float64) {
	const side, rowsInTile = 6, 3
	across, down, frames := min(side, grid.Columns), min(side, grid.Rows), len(sums)/grid.Cells()
	tiles, means = make([]float64, frames*across*down), make([]float64, across*down)
	for t := range frames {
		for y := range down {
			top, bottom := y*grid.Rows/down, (y+1)*grid.Rows/down
			out := tiles[(t*down+y)*across:][:across]
			for row := top; row < bottom; row += max(1, (bottom-top)/rowsInTile) {
				cells := sums[t*grid.Cells()+row*grid.Columns:][:grid.Columns]
				for x := range out {
					var sum float32
					for _, v := range cells[x*len(cells)/across : (x+1)*len(cells)/across] {
						sum += v
					}
					out[x] += float64(sum)
				}
			}
		}
		floats.AddScaled(means, 1/float64(frames), tiles[t*len(means):][:len(means)])
	}
	return tiles, means
}

// A ratio is one estimate of a slope, and its weight.
type ratio struct{ slope, weight float64 }

// robustSlope returns the slope of a series by least absolute deviations of its
// changes, which an event or a step does not sway.
func (r regressor) robustSlope(series []float64, ratios []ratio) float64 {
	lag := min(flank/2+burst/2, len(series)/4)
	var total float64
	for t := lag; t < len(series); t += 2 {
		if change := r.signal[t] - r.signal[t-lag]; change*r.weights[t]*r.weights[t-lag] != 0 {
			ratios = append(ratios, ratio{(series[t] - series[t-lag]) / change, math.Abs(change)})
			total += math.Abs(change)
		}
	}
	return weightedMedian(ratios, total/2)
}
