package activity

import (
	"math"
	"slices"
)

// A motion that goes on and on passes the threshold only at its liveliest moments.
// Those are one event, since nothing comes to rest between them.

// An outburst is the frame in which a window passes the threshold furthest.
type outburst struct {
	frame  int
	excess float64
}

// addOngoing credits a window's outburst to the frames in which it moves nearly as much.
func (s *scorer) addOngoing(w *window, o outburst) {
	const nearly = 1.0 / 3
	swing, _ := swingAround(w.values, o.frame)
	for t := s.first; t <= s.last; t++ {
		// Noise swings no further than its steps imply; a moving thing takes several steps one way.
		if here, white := swingAround(w.values, t); here > nearly*swing && here > 1.4*white && here > maxNoiseRatio*s.quantisationNoise() {
			s.ongoing[t] += o.excess
		}
	}
}

// swingAround returns the deviation of the values near t, and that of white noise with the same steps.
func swingAround(values []float64, t int) (swing, white float64) {
	near := values[max(0, t-flank):min(len(values), t+flank+1)]
	var sum, squares, steps float64
	for i, v := range near {
		step := v - near[max(0, i-1)]
		v -= near[0]
		sum, squares, steps = sum+v, squares+v*v, steps+step*step
	}
	n := float64(len(near))
	return math.Sqrt(max(0, squares-sum*sum/n) / (n - 1)), math.Sqrt(steps / (2 * (n - 1)))
}

// joinOngoing raises the pause between two events to the threshold, if what goes on
// all through it accounts for a fair share of both.
func (c Curve) joinOngoing(ongoing []float32) {
	const share = 1.0 / 8
	byPlace := c
	byPlace.Range.First, byPlace.Range.Step = 0, 1
	events := byPlace.Events()
	slices.SortFunc(events, func(a, b Event) int { return a.First - b.First })
	for i := 1; i < len(events); i++ {
		before, after := events[i-1], events[i]
		if float64(slices.Min(ongoing[before.Last:after.First])) <= share*(max(before.Score, after.Score)-1) {
			continue
		}
		for k := before.Last; k < after.First; k++ {
			c.Level[k] = max(c.Level[k], 1)
		}
	}
}
