// Package timespan keeps times that [frame.Time] cannot hold from passing as true.
package timespan

import (
	"fmt"
	"math"

	"example.org/jlx/frame"
)

// Days is how far a time, or the difference of two, may reach. The room beyond
// it tells a time that [frame.Seconds] has clamped.
const Days = 106

// Holds reports whether so many seconds are within reach.
func Holds(seconds float64) bool { return math.Abs(seconds) <= Days*24*3600 }

// Check fails if the times of a recording are out of reach.
func Check(info *frame.Info) error {
	if info.Frames == 0 {
		return nil
	}
	first, _ := info.Time(0)
	last, _ := info.Time(info.Frames - 1)
	if Holds(first.Seconds()) && Holds(last.Seconds()) && Holds(last.Seconds()-first.Seconds()) {
		return nil
	}
	return fmt.Errorf("at %.6g frames a second the times would run past %d days, the longest that can be held; supply a higher rate, and count in another unit such as minutes for seconds", info.Rate, Days)
}

// Guard makes the times unknown, with a warning, if they are out of reach.
func Guard(info *frame.Info) {
	if err := Check(info); err != nil {
		info.Warnings = append(info.Warnings[:len(info.Warnings):len(info.Warnings)], "the times are left unknown: "+err.Error())
		info.Timeline, info.Rate, info.Stamped = untimed{info.Timeline}, 0, false
	}
}

type untimed struct{ frame.Timeline }

func (untimed) Time(int) (frame.Time, bool) { return 0, false }
