package input

import (
	"fmt"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/relabel"
	"example.org/jlx/internal/base/timespan"
)

// WithRate returns src with its frames evenly spaced at rate, or src as it was
// opened if rate is zero. The trigger keeps its place among the frames. A rate that
// confirms a video's own keeps each frame's time. Closing either source closes both.
func WithRate(src frame.Source, rate frame.Rate) frame.Source {
	src = Unwrap(src)
	if rate <= 0 {
		return src
	}
	info := rated(src.Info(), rate)
	timespan.Guard(info)
	return relabel.Source(src, info, nil)
}

// CheckRate fails if a recording cannot be given a rate. Zero is no rate.
func CheckRate(info *frame.Info, rate frame.Rate) error {
	if rate <= 0 {
		return nil
	}
	if err := timespan.Check(rated(info, rate)); err != nil {
		return fmt.Errorf("%s: %w", info.Name, err)
	}
	return nil
}

func rated(old *frame.Info, rate frame.Rate) *frame.Info {
	info := *old
	info.PlaybackRate = false
	if confirmed := old.PlaybackRate && old.Rate == rate; confirmed {
		return &info
	}
	info.Rate, info.Stamped, info.Timeline = rate, false, retime(old, rate)
	info.HeaderRate = 0
	if old.Rate != rate {
		info.HeaderRate = old.Rate
	}
	if old.Bursts.Length <= usualStep(old) {
		// With a trigger for each frame, the rate is that of the triggers.
		info.Bursts = frame.Bursts{}
	}
	return &info
}

// Unwrap returns the source as it was opened, without a rate given by WithRate.
func Unwrap(src frame.Source) frame.Source { return relabel.Original(src) }

// evenTimes spaces frames by their numbers, so that missing ones leave gaps.
type evenTimes struct {
	frame.Timeline
	// zero is the number, perhaps fractional, at time zero.
	zero             float64
	numbersPerSecond float64
}

func (e evenTimes) Time(index int) (frame.Time, bool) {
	return frame.Seconds((float64(e.Number(index)) - e.zero) / e.numbersPerSecond), true
}

func retime(old *frame.Info, rate frame.Rate) frame.Timeline {
	step := float64(usualStep(old))
	times := evenTimes{Timeline: old.Timeline, numbersPerSecond: float64(rate) * step}
	if old.Frames == 0 {
		return times
	}
	if first, known := old.Time(0); known {
		times.zero = float64(old.Number(0)) - first.Seconds()*float64(old.Rate)*step
	} else if !old.Triggered {
		times.zero = float64(old.Number(0))
	}
	return times
}

// usualStep returns the distance between the numbers of neighbouring frames
// where none is missing.
func usualStep(info *frame.Info) frame.Number {
	const sampled = 32
	var step frame.Number
	for i := 1; i < min(info.Frames, sampled); i++ {
		if d := info.Number(i) - info.Number(i-1); step == 0 || d < step {
			step = d
		}
	}
	return max(step, 1)
}
