package health

import (
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// gaps finds where frames are missing between the ends of r, by their times or,
// if those are unknown, by their numbers.
func gaps(info *frame.Info, r frame.Range) (findings []Finding) {
	n := r.Last - r.First
	if n < 2 {
		return nil
	}
	_, timed := info.Time(r.First)
	intervals := make([]int64, n)
	for k := range intervals {
		i := r.First + k
		intervals[k] = int64(info.Number(i+1) - info.Number(i))
		if timed {
			from, _ := info.Time(i)
			to, _ := info.Time(i + 1)
			intervals[k] = int64(to - from)
		}
	}
	usual := medianOf(n, func(k int) int64 { return intervals[k] })
	longest := usual + usual/2
	if info.Stamped {
		longest = max(longest, usual+rounding(intervals))
	}
	for k, interval := range intervals {
		if interval <= longest || usual == 0 {
			continue
		}
		detail := "1 frame is missing"
		if missing := math.Round(float64(interval)/float64(usual)) - 1; missing > 1 {
			detail = fmt.Sprintf("%.0f frames are missing", missing)
		}
		if timed {
			detail += fmt.Sprintf(": %s after the frame before, not %s", units.Duration(frame.Time(interval)), units.Duration(frame.Time(usual)))
		}
		findings = append(findings, Finding{Kind: Gap, First: r.First + k + 1, Last: r.First + k + 1, Detail: detail})
	}
	return findings
}

// pauses finds where a burst begins. Where every frame does, it names the first.
func pauses(info *frame.Info, r frame.Range) (findings []Finding) {
	for i := r.First + 1; i <= r.Last && info.Bursts.Length > 0; i++ {
		burst := info.Bursts.Of(info.Number(i))
		switch {
		case burst == info.Bursts.Of(info.Number(i-1)):
		case info.Bursts.Length == 1:
			return []Finding{{Kind: Gap, First: i, Last: i, Detail: "each frame has its own trigger, after a pause of unknown length"}}
		default:
			findings = append(findings, Finding{Kind: Gap, First: i, Last: i, Detail: fmt.Sprintf("burst %d begins, after a pause of unknown length", burst+1)})
		}
	}
	return findings
}

// rounding returns how much stamps in whole microseconds, as many cameras write
// them, can lengthen an interval.
func rounding(intervals []int64) int64 {
	const tick, slack = int64(frame.Microsecond), int64(2 * frame.Nanosecond)
	for _, interval := range intervals {
		if (interval+slack)%tick > 2*slack {
			return 0
		}
	}
	return tick + 2*slack
}
