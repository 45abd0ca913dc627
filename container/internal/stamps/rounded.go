package stamps

import (
	"math"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// explains reports whether rounding the times of a steady rate gives the stamps.
func (s Stamps) explains(rate frame.Rate, sound []point) bool {
	if s.Resolution == 0 || rate == 0 || len(sound) < 2 {
		return false
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range sound {
		lead := p.time.Seconds() - float64(p.index)/float64(rate)
		low, high = min(low, lead), max(high, lead)
	}
	return high-low < s.Resolution.Seconds()*(1-1e-6)
}

// jerk reports whether the stamps are rounded by so much of a frame's interval
// that a steady motion would seem uneven.
func (s Stamps) jerk(rate frame.Rate, sound []point) bool {
	const finestShare = 20
	first, last := sound[0], sound[len(sound)-1]
	if s.Resolution == 0 || last.time-first.time >= finestShare*s.Resolution*frame.Time(last.index-first.index) {
		return false
	}
	uneven, offGrid := first.time == last.time, rate == 0
	for _, p := range sound {
		if (p.time-first.time)%s.Resolution != 0 {
			return false
		}
		intervals := (p.time - first.time).Seconds() * float64(rate)
		uneven = uneven || p.time != between(first, last, p.index)
		offGrid = offGrid || math.Abs(intervals-math.Round(intervals)) > 1e-6 || intervals < float64(p.index-first.index)-0.5
	}
	return uneven && offGrid
}

// keepsRate decides between rounded stamps and the header's rate, and says so.
func (s Stamps) keepsRate(info *storage.Facts, sound []point) bool {
	switch resolution := units.Duration(s.Resolution); {
	case !s.jerk(info.Rate, sound):
	case s.explains(info.Rate, sound):
		info.Note("Time stamps", "agree with the rate, to their "+resolution)
		return true
	case sound[0].time < sound[len(sound)-1].time:
		info.Warn("the time stamps are rounded to %s, so speeds over a few frames are uneven; if the rate was steady, supply it with --fps", resolution)
	}
	return false
}
