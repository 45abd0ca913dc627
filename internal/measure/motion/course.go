package motion

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// A course is the frames in which something was measured.
type course struct {
	Seconds []float64
	numbers []frame.Number
	// broken marks the frames that follow lost ones, or a pause of unknown length.
	// No derivative or filter reaches across such a break.
	broken []bool
	// missing are the frames that get a row without values.
	missing []missingFrame
	info    *frame.Info
}

type missingFrame struct {
	number  frame.Number
	seconds float64
	// offPlane says that the feature was seen, where the scale cannot map it.
	offPlane bool
}

// trace returns the frames in which all the tracks have a position, with the fixes of
// each track in them. There may be none, if a feature was never found.
func trace(info *frame.Info, scale gauge.Scale, tracks ...marks.Track) (c course, fixes [][]marks.Fix, err error) {
	if _, known := info.Time(0); !known {
		return c, nil, gauge.ErrUnknownRate
	}
	c.info, fixes = info, make([][]marks.Fix, len(tracks))
	var runs [][]int
	for _, t := range tracks {
		if t.Apart != "" {
			return c, nil, errors.New("the tracked positions are missing: put the recipe's .tracks file beside it, or track again")
		}
		runs = append(runs, runsOf(info, t))
		for _, n := range t.Lost {
			c.miss(n, false)
		}
	}
	places, before := make([]int, len(tracks)), make([]int, len(tracks))
	for _, fix := range tracks[0].Fixes {
		seconds, err := gauge.Seconds(info, fix.Frame)
		found, mapped := err == nil, true
		for k := 0; k < len(tracks) && found; k++ {
			places[k], found = tracks[k].Find(fix.Frame)
			mapped = mapped && (!found || !math.IsNaN(scale.Locate(tracks[k].Fixes[places[k]].Point).Length()))
		}
		if found && !mapped {
			c.miss(fix.Frame, true)
		}
		if !found || !mapped {
			continue
		}
		broken := len(c.numbers) == 0
		for k, t := range tracks {
			broken = broken || runs[k][places[k]] != runs[k][before[k]]
			fixes[k] = append(fixes[k], t.Fixes[places[k]])
		}
		if n := len(c.missing); !broken && n > 0 && c.missing[n-1].offPlane {
			broken = c.missing[n-1].number > c.numbers[len(c.numbers)-1]
		}
		copy(before, places)
		c.numbers, c.Seconds, c.broken = append(c.numbers, fix.Frame), append(c.Seconds, seconds), append(c.broken, broken)
	}
	slices.SortFunc(c.missing, func(a, b missingFrame) int { return cmp.Compare(a.number, b.number) })
	c.missing = slices.CompactFunc(c.missing, func(a, b missingFrame) bool { return a.number == b.number })
	return c, fixes, nil
}

func (c *course) miss(n frame.Number, offPlane bool) {
	if seconds, err := gauge.Seconds(c.info, n); err == nil {
		c.missing = append(c.missing, missingFrame{n, seconds, offPlane})
	}
}

// runsOf gives each fix the number of its unbroken run. A run ends at a lost frame, at
// the end of a burst, and where frames were passed over. Fixes that a person placed may
// be any number of frames apart, and so may those of a track that took every n-th frame.
func runsOf(info *frame.Info, t marks.Track) []int {
	runs, steps := make([]int, len(t.Fixes)), make([]int, len(t.Fixes))
	var previous int
	for i, fix := range t.Fixes {
		index, _ := info.Index(fix.Frame)
		steps[i], previous = index-previous, index
	}
	if len(steps) < 2 {
		return runs
	}
	usual := max(1, slices.Sorted(slices.Values(steps[1:]))[(len(steps)-2)/2])
	lost := slices.Sorted(slices.Values(t.Lost))
	for i := 1; i < len(runs); i++ {
		from, to := t.Fixes[i-1], t.Fixes[i]
		next, _ := slices.BinarySearch(lost, from.Frame+1)
		runs[i] = runs[i-1]
		if next < len(lost) && lost[next] < to.Frame || info.Bursts.Of(from.Frame) != info.Bursts.Of(to.Frame) || steps[i] > usual && !(from.Manual && to.Manual) {
			runs[i]++
		}
	}
	return runs
}

// runs yields the bounds of each unbroken run of frames in which values are known.
func (c *course) runs(values []float64) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for first := 0; first < len(values); {
			end := first + 1
			if !math.IsNaN(values[first]) {
				for end < len(values) && !c.broken[end] && !math.IsNaN(values[end]) {
					end++
				}
				if !yield(first, end) {
					return
				}
			}
			first = end
		}
	}
}

// CheckUnbroken fails if the frames lie in several bursts.
func (c *course) CheckUnbroken() error {
	if len(c.numbers) == 0 {
		return nil
	}
	return gauge.CheckUnbroken(c.info, c.numbers[0], c.numbers[len(c.numbers)-1])
}

// between returns the bounds of the frames in a fit's range.
func (c *course) between(asked marks.Fit) (first, end int) {
	first, _ = slices.BinarySearch(c.numbers, asked.First)
	end = sort.Search(len(c.numbers), func(i int) bool { return c.numbers[i] > asked.Last })
	return first, max(first, end)
}

// Caution says what is left out of a table, or filtered in parts. It may be empty.
func (c *course) Caution(how Treatment) string { return cmp.Or(c.offPlane(), c.stretches(how)) }

func (c *course) offPlane() string {
	if i := slices.IndexFunc(c.missing, func(m missingFrame) bool { return m.offPlane }); i >= 0 {
		return fmt.Sprintf("Positions beyond the calibrated plane or lens are left out, first in frame %d.", c.missing[i].number)
	}
	return ""
}

func (c *course) pauses() string {
	if c.CheckUnbroken() != nil {
		return "The pauses between bursts are unknown, and are left out of the time axis."
	}
	return ""
}

// each returns a value for every frame.
func (c *course) each(value func(i int) float64) []float64 {
	values := make([]float64, len(c.numbers))
	for i := range values {
		values[i] = value(i)
	}
	return values
}
