package sensor

import (
	"iter"
	"math"
)

// Rows gives each time at which some channel has a sample, in order, with the value of
// each channel then, or NaN. The values last until the next row.
func Rows(channels []Channel) iter.Seq2[float64, []float64] {
	return func(yield func(float64, []float64) bool) {
		// Times that differ by this part of the shortest interval differ only by rounding.
		const rounding = 1e-7
		slack := math.Inf(1)
		for _, c := range channels {
			slack = min(slack, rounding*c.Times.Interval)
		}
		next, values := make([]int, len(channels)), make([]float64, len(channels))
		for {
			now := math.Inf(1)
			for i := range channels {
				if c := &channels[i]; next[i] < len(c.Values) {
					now = min(now, c.Times.At(next[i]))
				}
			}
			if math.IsInf(now, 1) {
				return
			}
			for i := range channels {
				values[i] = math.NaN()
				if c := &channels[i]; next[i] < len(c.Values) && c.Times.At(next[i]) <= now+slack {
					values[i] = c.Values[next[i]]
					next[i]++
				}
			}
			if math.Abs(now) < slack {
				now = 0
			}
			if !yield(now, values) {
				return
			}
		}
	}
}
