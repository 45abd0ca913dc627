// Package cadence finds the steady rate behind time stamps that a container has
// rounded to the ticks of its clock.
package cadence

import (
	"math"
	"slices"
	"sort"

	"example.org/jlx/frame"
)

// A Cadence is a steady rate that explains every stamp to within its rounding.
// It is a [frame.Timeline], whose numbers leave out the frames that are missing.
type Cadence struct {
	Rate frame.Rate
	// Exact says that no stamp was rounded.
	Exact bool
	// Low and High bound the rates that explain the stamps as well, with no frame
	// missing. They are zero if the file states the rate, or it is exact.
	Low, High frame.Rate
	gaps      []gap
}

// A gap lies before the frame at index. Missing counts those of earlier gaps too.
type gap struct {
	index   int
	missing int64
}

// Number implements [frame.Timeline].
func (c *Cadence) Number(index int) frame.Number {
	passed := sort.Search(len(c.gaps), func(k int) bool { return c.gaps[k].index > index })
	if passed == 0 {
		return frame.Number(index)
	}
	return frame.Number(int64(index) + c.gaps[passed-1].missing)
}

// Time implements [frame.Timeline].
func (c *Cadence) Time(index int) (frame.Time, bool) {
	return frame.Steady{Rate: c.Rate}.Time(int(c.Number(index)))
}

// Exposure implements [frame.Timeline].
func (c *Cadence) Exposure(int) frame.Time { return 0 }

// Missing returns the number of frames that the gaps would hold.
func (c *Cadence) Missing() int64 {
	if len(c.gaps) == 0 {
		return 0
	}
	return c.gaps[len(c.gaps)-1].missing
}

// Stamps are the readings of a container's clock, in the order of showing. They
// never fall.
type Stamps struct {
	Ticks     []int64
	PerSecond float64
}

// fixedClocks are those of Matroska and FLV, of QuickTime, and of MPEG, which
// tick alike whatever the video's rate.
var fixedClocks = []float64{1000, 600, 90000}

// Fit returns the cadence of the stamps, or nil if their rate varies. Stated is
// the rate that the file states, if any; it counts only if the stamps bear it out.
func (s Stamps) Fit(stated frame.Rate) *Cadence {
	if len(s.Ticks) < 2 || s.span() <= 0 || s.PerSecond <= 0 {
		return nil
	}
	if c := s.fit(stated); c != nil {
		return c
	}
	// Copying a video to a finer clock keeps the rounding of the first.
	for _, perSecond := range fixedClocks {
		if coarse, ok := s.on(perSecond); ok {
			return coarse.fit(stated)
		}
	}
	return nil
}

func (s Stamps) fit(stated frame.Rate) *Cadence {
	if c := s.atStated(stated); c != nil {
		return c
	}
	intervals := s.sortedIntervals()
	shortest, usual, longest := intervals[0], intervals[len(intervals)/2], intervals[len(intervals)-1]
	switch {
	case shortest == longest:
		return &Cadence{Rate: s.rate(float64(usual)), Exact: true}
	case shortest == 1 && usual == 1 && !slices.Contains(fixedClocks, s.PerSecond):
		// Such a clock counts frames, so a long interval is never rounding.
		return s.at(s.rate(1), len(intervals)/3)
	}
	low, high := s.bounds(new(Cadence))
	if low >= high {
		return s.withGaps(intervals)
	}
	c := &Cadence{Rate: plainest(low, high)}
	// A rare long interval is a dropped frame sooner than an odd rate, but chance
	// does not drop three or more at even distances.
	if !isCustomary(c.Rate) {
		if gapped := s.withGaps(intervals); gapped != nil && len(gapped.gaps) < 3 && isCustomary(gapped.Rate) {
			c = gapped
		}
	}
	c.Low, c.High = low, high
	return c
}

func (s Stamps) atStated(stated frame.Rate) *Cadence {
	if stated <= 0 {
		return nil
	}
	maxGaps := len(s.Ticks) / 3
	c := s.at(stated, maxGaps)
	if c != nil && c.Exact {
		return c
	}
	// Containers round the rate that they state, too.
	if meant := Meant(stated, 2e-5); meant != stated {
		if better := s.at(meant, maxGaps); better != nil {
			return better
		}
	}
	return c
}

// withGaps tries the rates near that of the usual intervals.
func (s Stamps) withGaps(intervals []int64) (best *Cadence) {
	usual := intervals[len(intervals)/2]
	var sum, count float64
	for _, interval := range intervals {
		if interval >= usual-1 && interval <= usual+1 {
			sum, count = sum+float64(interval), count+1
		}
	}
	if sum == 0 {
		return nil
	}
	period, maxGaps := sum/count, len(s.Ticks)/3
	rates := customaryBetween(0.9*s.rate(period), 1.15*s.rate(period))
	if period < 2 {
		// Any stamps fit a rate as fast as the clock, given enough gaps.
		maxGaps = len(s.Ticks) / 10
	} else if low, high := s.bounds(s.countedIn(period)); low < high {
		rates = append(rates, plainest(low, high))
	}
	for _, rate := range rates {
		if c := s.at(rate, maxGaps); c != nil && (best == nil || c.Missing() < best.Missing() && len(c.gaps) < len(best.gaps)) {
			best = c
		}
	}
	return best
}

// countedIn takes each interval for a whole number of periods.
func (s Stamps) countedIn(period float64) *Cadence {
	c := new(Cadence)
	for i := 1; i < len(s.Ticks); i++ {
		if periods := int64(math.Round(float64(s.Ticks[i]-s.Ticks[i-1]) / period)); periods > 1 {
			c.gaps = append(c.gaps, gap{i, c.Missing() + periods - 1})
		}
	}
	return c
}

// bounds returns the rates between which frames with the given numbers round to
// the stamps. There are none unless low is below high.
func (s Stamps) bounds(numbers *Cadence) (low, high frame.Rate) {
	room := leeway(s.span() / float64(numbers.Number(len(s.Ticks)-1)))
	// Each pair of frames bounds the period. Taking the pair that the bound so far
	// suits worst, again and again, finds the tightest in a few passes.
	tightest := func(side float64) float64 {
		first, last := 0, len(s.Ticks)-1
		period := math.Inf(-int(side))
		for {
			next := (s.since(last) - s.since(first) - side*room) / float64(numbers.Number(last)-numbers.Number(first))
			if side*next <= side*period {
				return period
			}
			period = next
			first, last = s.worstPair(numbers, period, side)
		}
	}
	return s.rate(tightest(-1)), s.rate(tightest(1))
}

// worstPair returns the two frames between which the stamps gain most on a
// period, or with a side of -1 lose most.
func (s Stamps) worstPair(numbers *Cadence, period, side float64) (first, last int) {
	lowest, atLowest, most := 0.0, 0, math.Inf(-1)
	for i := 1; i < len(s.Ticks); i++ {
		lead := side * (s.since(i) - period*float64(numbers.Number(i)))
		if lead-lowest > most {
			most, first, last = lead-lowest, atLowest, i
		}
		if lead < lowest {
			lowest, atLowest = lead, i
		}
	}
	return first, last
}

// on returns the stamps as a coarser clock would read them, if they all lie on its ticks.
func (s Stamps) on(perSecond float64) (Stamps, bool) {
	step := int64(s.PerSecond / perSecond)
	if step < 2 || float64(step)*perSecond != s.PerSecond {
		return s, false
	}
	coarse := Stamps{PerSecond: perSecond}
	for _, tick := range s.Ticks {
		if (tick-s.Ticks[0])%step != 0 {
			return s, false
		}
		coarse.Ticks = append(coarse.Ticks, (tick-s.Ticks[0])/step)
	}
	return coarse, true
}

func (s Stamps) sortedIntervals() []int64 {
	intervals := make([]int64, len(s.Ticks)-1)
	for i := range intervals {
		intervals[i] = s.Ticks[i+1] - s.Ticks[i]
	}
	slices.Sort(intervals)
	return intervals
}

// UsualInterval returns the median of the intervals, in ticks. There must be one.
func (s Stamps) UsualInterval() int64 { return s.sortedIntervals()[(len(s.Ticks)-1)/2] }

// AreCoarse reports whether rounding may change an interval by a tenth or more.
func (s Stamps) AreCoarse() bool {
	return slices.Contains(fixedClocks, s.PerSecond) && s.UsualInterval() <= 10
}

func (s Stamps) since(index int) float64 { return float64(s.Ticks[index] - s.Ticks[0]) }
func (s Stamps) span() float64           { return s.since(len(s.Ticks) - 1) }

func (s Stamps) rate(period float64) frame.Rate { return frame.Rate(s.PerSecond / period) }
