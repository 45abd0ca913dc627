package cadence

import (
	"math"
	"slices"

	"example.org/jlx/frame"
)

// margin is the share of a tick that is put down to arithmetic.
const margin = 1e-4

// leeway returns the most ticks by which rounding moves stamps against each other.
// Halves may be rounded both ways, which makes a whole tick; but where a period is
// short, a whole tick may be a dropped frame.
func leeway(period float64) float64 {
	if period < 3 {
		return 1 - margin
	}
	return 1 + margin
}

// maxPhases is enough to tell apart the ways in which a customary rate can fall
// on the ticks.
const maxPhases = 64

// at returns the cadence of a rate with the fewest frames missing, or nil if the
// stamps do not fit it with up to maxGaps gaps.
func (s Stamps) at(rate frame.Rate, maxGaps int) *Cadence {
	period := s.PerSecond / float64(rate)
	best := &Cadence{Rate: rate}
	if s.scatter(best, period) >= leeway(period) {
		best = nil
		for _, phase := range s.phases(period) {
			if c := s.place(period, phase, maxGaps); c != nil && (best == nil || c.Missing() < best.Missing()) {
				best = c
			}
		}
	}
	if best != nil {
		best.Rate, best.Exact = rate, s.scatter(best, period) < margin
	}
	return best
}

// scatter returns how far the stamps stray from a cadence, from the earliest to
// the latest, in ticks.
func (s Stamps) scatter(c *Cadence, period float64) float64 {
	var earliest, latest float64
	for i := range s.Ticks {
		lead := s.since(i) - period*float64(c.Number(i))
		earliest, latest = min(earliest, lead), max(latest, lead)
	}
	return latest - earliest
}

// phases returns the times, within one period, at which the frames may be due.
func (s Stamps) phases(period float64) (phases []float64) {
	if period <= 1+margin {
		for k := range maxPhases {
			phases = append(phases, period*(float64(k)+0.3)/maxPhases)
		}
		return phases
	}
	// Folded into one period, the stamps must lie within a tick of each other.
	folded := make([]float64, len(s.Ticks))
	for i := range folded {
		folded[i] = s.since(i) - period*math.Floor(s.since(i)/period)
	}
	slices.Sort(folded)
	before := folded[len(folded)-1] - period
	for _, first := range folded {
		if width := period - (first - before); width < leeway(period) && len(phases) < maxPhases {
			phases = append(phases, first+width/2)
		}
		before = first
	}
	return phases
}

// place gives each frame the first free moment that rounds to its stamp.
func (s Stamps) place(period, phase float64, maxGaps int) *Cadence {
	// So many gaps in a row are a stretch at a lower rate.
	const run = 3
	reach := max(leeway(period), 1) / 2
	firstFrom := func(tick float64) int64 { return int64(math.Ceil((tick - phase) / period)) }
	// A recording begins anywhere within a tick, so its first frames are the tick's last.
	sharing, _ := slices.BinarySearch(s.Ticks, s.Ticks[0]+1)
	next := max(firstFrom(-reach), firstFrom(reach)-int64(sharing))
	c := new(Cadence)
	for i := range s.Ticks {
		moment := max(next, firstFrom(s.since(i)-reach))
		if moment > next {
			c.gaps = append(c.gaps, gap{i, c.Missing() + moment - next})
		}
		n := len(c.gaps)
		if moment >= firstFrom(s.since(i)+reach) || n > maxGaps || n >= run && c.gaps[n-run].index == i-run+1 {
			return nil
		}
		next = moment + 1
	}
	return c
}
