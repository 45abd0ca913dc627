package picture

import (
	"errors"
	"math"

	"example.org/jlx/container/internal/stamps"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/frame"
)

// Timing is what files say of their frames' numbers and times, beyond a rate.
type Timing struct {
	// Tags is nil unless the pictures were exported with their numbers and times.
	// It then stands for all the rest.
	Tags *Tags
	// Numbers is empty if the frames count from 0 and none is missing.
	Numbers storage.Runs
	// Stamps is nil, or has one for each frame.
	Stamps []Stamp
	// Resolution is zero, or a step to which the stamps may be rounded.
	Resolution frame.Time
	// Exposure is that of each frame whose stamp has none.
	Exposure frame.Time
	// RateOfSequence says that the rate is stated for the sequence of files that
	// this one is part of, and not for the pictures inside it.
	RateOfSequence bool
}

// A Stamp is a frame's time and exposure.
type Stamp struct {
	// Seconds count from any moment, and are NaN if unknown.
	Seconds float64
	// Whole is added to Seconds, for a clock whose readings are too long for one number.
	Whole    int64
	Exposure frame.Time
}

// Timed reports whether the stamp has a time.
func (s Stamp) Timed() bool { return !math.IsNaN(s.Seconds) }

// setTimeline gives the recording its numbers and times. Pictures that carry
// their own stamps are read only when their time is asked for.
func (s *Source) setTimeline(t Timing, first *Picture) error {
	info := s.Facts
	if t.Tags != nil {
		t.Tags.describe(info)
		return nil
	}
	steady := frame.Steady{Rate: info.Rate, Shutter: t.Exposure}
	info.Timeline = steady
	clock := stamps.Stamps{PerSecond: uint64(frame.Second), Resolution: t.Resolution, Scattered: t.Stamps == nil}
	var err error
	switch {
	case t.Stamps != nil:
		err = applyStamps(info, steady, clock, func(index int) (Stamp, error) { return t.Stamps[index], nil })
	case first.Stamp != nil:
		err = applyStamps(info, steady, clock, s.stamp)
	}
	if last := t.Numbers.Len() - 1; last >= 0 && t.Numbers.At(last) != int64(last) {
		info.Timeline = &gapped{info.Timeline, t.Numbers, info.Stamped}
	}
	return err
}

// stamp gives a picture that is at fault no time, since it fails alone.
func (s *Source) stamp(index int) (Stamp, error) {
	stamp := Stamp{Seconds: math.NaN()}
	err := s.visit(index, func(p *Picture) (err error) {
		if p.Stamp != nil {
			stamp, err = p.Stamp()
		}
		return err
	})
	if errors.Is(err, frame.ErrDamaged) || errors.Is(err, frame.ErrUnsupported) {
		return Stamp{Seconds: math.NaN()}, nil
	}
	return stamp, err
}

func applyStamps(info *storage.Facts, steady frame.Steady, clock stamps.Stamps, at func(index int) (Stamp, error)) error {
	origin, isExposed := Stamp{Seconds: math.NaN()}, false
	for _, index := range []int{info.Frames / 2, 0, info.Frames - 1} {
		stamp, err := at(index)
		if err != nil {
			return err
		}
		if !origin.Timed() {
			origin = stamp
		}
		isExposed = isExposed || stamp.Exposure > 0
	}
	if origin.Timed() && info.Frames > 1 {
		clock.At = func(index int) (int64, error) {
			stamp, err := at(index)
			if !stamp.Timed() {
				return math.MaxInt64 / 2, err
			}
			return int64(frame.Seconds(float64(stamp.Whole-origin.Whole) + (stamp.Seconds - origin.Seconds))), err
		}
		if err := clock.Apply(info, steady); err != nil {
			return err
		}
		first, _ := at(0)
		info.NoteIf(info.Stamped && first.Timed() && first.Seconds != 0 && first.Whole == 0, "First frame", "at %.12g s on the file's clock", first.Seconds)
	}
	if isExposed {
		info.Timeline = stamps.WithExposures(info.Timeline, func(index int) frame.Time {
			stamp, _ := at(index)
			return stamp.Exposure
		})
	}
	return nil
}

// gapped is the timeline of frames among which some are missing.
type gapped struct {
	frame.Timeline
	numbers storage.Runs
	stamped bool
}

func (g *gapped) Number(index int) frame.Number { return frame.Number(g.numbers.At(index)) }

func (g *gapped) Time(index int) (frame.Time, bool) {
	if g.stamped {
		return g.Timeline.Time(index)
	}
	return g.Timeline.Time(int(g.numbers.At(index)))
}
