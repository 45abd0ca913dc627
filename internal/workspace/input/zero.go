package input

import (
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/relabel"
	"example.org/jlx/internal/base/units"
)

// CheckZero fails unless a recording has the frame that is to be time zero, which may be nil.
func CheckZero(info *frame.Info, zero *frame.Number) error {
	if zero == nil || info.Frames == 0 {
		return nil
	}
	if _, exact := info.Index(*zero); !exact {
		return fmt.Errorf("%s has no frame %d to be time zero: choose one of its frames, from %d to %d", info.Name, *zero, info.Number(0), info.Number(info.Frames-1))
	}
	return nil
}

// WithZero returns src with its times counted from the frame of a number, and the time
// that this frame had. Without times, or with a nil zero, src stays as it is. It may
// wait for the drive. Closing either source closes both.
func WithZero(src frame.Source, zero *frame.Number) (frame.Source, frame.Time, error) {
	info := *src.Info()
	if err := CheckZero(&info, zero); err != nil {
		return nil, 0, err
	}
	if zero == nil || info.Frames == 0 || info.Rate <= 0 {
		return src, 0, nil
	}
	index, _ := info.Index(*zero)
	shift, known := info.Time(index)
	if !known {
		return nil, 0, fmt.Errorf("the time of frame %d of %s is %w: choose another frame as time zero", *zero, info.Name, frame.ErrDamaged)
	}
	if shift == 0 {
		return src, 0, nil
	}
	// An export or an archive so keeps the way back to the camera's clock.
	was := fmt.Sprintf("frame %d, which was at %s s from %s", *zero, units.Significant(shift.Seconds(), 12), units.TimeZero(&info))
	info.Metadata = append(slices.Clip(info.Metadata), frame.Field{Name: "Time zero", Value: was})
	info.Triggered = false
	if steady, is := info.Timeline.(frame.Steady); is {
		steady.Zero = *zero
		info.Timeline = steady
	} else {
		info.Timeline = shifted{info.Timeline, shift}
	}
	return relabel.Source(Unwrap(src), &info, nil), shift, nil
}

type shifted struct {
	frame.Timeline
	zero frame.Time
}

func (s shifted) Time(index int) (frame.Time, bool) {
	t, known := s.Timeline.Time(index)
	return t - s.zero, known
}
