package stamps

import (
	"math"
	"slices"
	"sort"

	"example.org/jlx/frame"
)

// junk stands for a stamp that is too far from the others to be a time.
const junk frame.Time = math.MinInt64

// A point is a frame whose time is settled.
type point struct {
	index int
	time  frame.Time
}

// between returns the time of a frame on the straight line from a to b.
func between(a, b point, index int) frame.Time {
	if index == b.index {
		return b.time
	}
	share := float64(index-a.index) / float64(b.index-a.index)
	return min(a.time+frame.Time(share*float64(b.time-a.time)), b.time)
}

// ordered returns the most stamps that never fall and lie from low to high.
func ordered(stamps []point, low, high frame.Time) []point {
	// ends[k] is the stamp that ends the best run of k+1 found so far.
	var ends []int
	before := make([]int, len(stamps))
	for i, p := range stamps {
		if p.time < low || p.time > high {
			continue
		}
		k := len(ends)
		if k > 0 && stamps[ends[k-1]].time > p.time {
			k = sort.Search(k, func(k int) bool { return stamps[ends[k]].time > p.time })
		} else {
			ends = append(ends, 0)
		}
		ends[k] = i
		if k > 0 {
			before[i] = ends[k-1]
		}
	}
	kept := make([]point, len(ends))
	for k := len(ends) - 1; k >= 0; k-- {
		kept[k] = stamps[ends[k]]
		if k > 0 {
			ends[k-1] = before[ends[k]]
		}
	}
	for k, i := range ends {
		if i > 0 && (k == 0 || ends[k-1] < i-1) {
			preferSteadier(kept, k, stamps[i-1], high)
		}
	}
	return kept
}

// preferSteadier settles which of two stamps in the wrong order is the junk.
// The later one has been kept, at k; the earlier one takes its place if it is
// in order too, and lies nearer the line through the stamps around them.
func preferSteadier(kept []point, k int, earlier point, high frame.Time) {
	if k+1 < len(kept) {
		high = kept[k+1].time
	}
	if len(kept) < 3 || earlier.time <= kept[k].time || earlier.time > high {
		return
	}
	around := slices.Clone(kept[max(0, min(k-1, len(kept)-3)):][:3])
	around = slices.DeleteFunc(around, func(p point) bool { return p == kept[k] })
	a, b := around[0], around[1]
	miss := func(p point) float64 {
		return math.Abs(float64(p.time-a.time) - float64(b.time-a.time)*float64(p.index-a.index)/float64(b.index-a.index))
	}
	if miss(earlier) < miss(kept[k]) {
		kept[k] = earlier
	}
}

// repair replaces the stamps that are out of order, among those of frames
// strictly between a and b, by times in step with their neighbours.
func repair(stamps []point, a, b point) {
	sound := append(ordered(stamps, a.time, b.time), b)
	for i, p := range stamps {
		if p.index > sound[0].index {
			a, sound = sound[0], sound[1:]
		}
		stamps[i].time = between(a, sound[0], p.index)
	}
}
