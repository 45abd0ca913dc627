package export

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/frame"
)

// The range of a ramp's factor.
const DefaultFactor, MaxFactor = 10, 10_000

// easeFrames of the clip pass between its slow part and its full speed.
const easeFrames = 12

// A Ramp makes a clip fast up to an event, slow through it and fast again. It
// leaves frames out, and never blends or repeats any.
type Ramp struct {
	// Slow is the event, of which every chosen frame is shown.
	Slow frame.Range
	// Factor is how many times faster the rest plays.
	Factor int
}

// indices returns the frames of r that the clip shows, with both of its ends.
func (ramp *Ramp) indices(r frame.Range) ([]int, error) {
	if ramp.Factor < 2 || ramp.Factor > MaxFactor {
		return nil, fmt.Errorf("the ramp's factor is %d: use 2 to %d", ramp.Factor, MaxFactor)
	}
	if ramp.Slow.Last < r.First || ramp.Slow.First > r.Last {
		return nil, errors.New("the slow part lies outside the chosen frames: choose it among them")
	}
	place := func(index int) int { return min(max(index-r.First, 0)/max(r.Step, 1), r.Len()-1) }
	first, last := place(ramp.Slow.First), place(ramp.Slow.Last)
	var indices []int
	for _, distance := range slices.Backward(ramp.away(first)) {
		indices = append(indices, r.At(first-distance))
	}
	for k := first; k <= last; k++ {
		indices = append(indices, r.At(k))
	}
	for _, distance := range ramp.away(r.Len() - 1 - last) {
		indices = append(indices, r.At(last+distance))
	}
	return indices, nil
}

// away returns the distances from the slow part at which frames are shown, the
// last being reach. The steps grow by a steady ratio, which looks even.
func (ramp *Ramp) away(reach int) []int {
	var distances []int
	for distance := 0; distance < reach; {
		eased := min(1, float64(len(distances)+1)/easeFrames)
		distance = min(reach, distance+int(math.Round(math.Pow(float64(ramp.Factor), eased))))
		distances = append(distances, distance)
	}
	return distances
}
