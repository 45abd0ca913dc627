package activity

import (
	"cmp"
	"slices"

	"example.org/jlx/frame"
)

// A Curve is the activity of each frame of a range, in multiples of the most
// that noise explains. It is zero where nothing comes near that.
type Curve struct {
	Range frame.Range
	// Level also counts changes that show only over several frames, and Sharp
	// only those that show in the frame itself.
	Level, Sharp []float32
}

// An Event is a run of active frames, by their indices.
type Event struct {
	First, Last, Peak int
	// Score is the greatest level, 1 or more.
	Score float64
}

func (c Curve) upTo(n int) Curve {
	c.Range.Last, c.Level, c.Sharp = c.Range.At(n-1), c.Level[:n], c.Sharp[:n]
	return c
}

// Events returns the events of the curve, strongest first.
func (c Curve) Events() (events []Event) {
	// An event goes on through frames that are nearly active, and short pauses.
	const nearly, pause = 0.8, flank
	for k := 0; k < len(c.Level); k++ {
		if c.Level[k] < 1 {
			continue
		}
		first, last := k, k
		for first > 0 && c.Level[first-1] >= nearly {
			first--
		}
		for ; k < min(len(c.Level), last+pause); k++ {
			if c.Level[k] >= 1 || c.Level[k] >= nearly && k == last+1 {
				last = k
			}
		}
		events, k = append(events, c.event(first, last)), last
	}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(b.Score, a.Score) })
	return events
}

// event drops from each end of a run the frames that only averaging made active.
func (c Curve) event(first, last int) Event {
	score := slices.Max(c.Level[first : last+1])
	sharp := slices.Max(c.Sharp[first:last+1]) > max(1.5, score/4)
	smeared := func(k, inwards int) bool {
		if sharp {
			return c.Sharp[k] == 0
		}
		deep := max(first, min(last, k+inwards*(burst-1)))
		// An edge lies at half height. Near the threshold, levels fall off faster.
		return c.Level[k] < 0.55*slices.Max(c.Level[min(k, deep):max(k, deep)+1])-2
	}
	for range burst / 2 {
		if first < last && smeared(first, 1) {
			first++
		}
		if first < last && smeared(last, -1) {
			last--
		}
	}
	// A step makes the frames on both its sides active, so an end is no peak.
	ends := min(1, (last-first)/2)
	levels := c.Level[first+ends : last+1-ends]
	if sharp {
		ends, levels = 0, c.Sharp[first:last+1]
	}
	peak := first + ends + slices.Index(levels, slices.Max(levels))
	return Event{c.Range.At(first), c.Range.At(last), c.Range.At(peak), float64(score)}
}
