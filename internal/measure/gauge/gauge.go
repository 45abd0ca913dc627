// Package gauge has the words of measuring: scales, units, and quantities with
// their uncertainty.
package gauge

import (
	"errors"
	"fmt"

	"example.org/jlx/frame"
)

// ErrUnknownRate marks a measurement that needs times which the recording lacks.
var ErrUnknownRate = errors.New("the capture rate is unknown")

// ErrPlaybackRate marks a measurement that waits for the user to confirm a video's rate.
var ErrPlaybackRate = fmt.Errorf("%w: the video's rate may be only its playback speed", ErrUnknownRate)

// CheckUnbroken fails if the time from one frame to another is unknown, since
// they lie in different bursts.
func CheckUnbroken(info *frame.Info, from, to frame.Number) error {
	from, to = min(from, to), max(from, to)
	b := info.Bursts
	switch {
	case b.Of(from) == b.Of(to):
		return nil
	case b.Length == 1:
		return errors.New("each frame has its own trigger, and the time between them is unknown: if the triggers came steadily, supply their rate")
	}
	last := b.First + frame.Number(b.Of(from)+1)*b.Length - 1
	return fmt.Errorf("a burst ends at frame %d, and the pause after it is unknown: choose frames within one burst, such as %d to %d", last, from, last)
}

// Seconds returns the time of the frame with a camera's number.
func Seconds(info *frame.Info, n frame.Number) (float64, error) {
	index, exact := info.Index(n)
	if !exact {
		return 0, fmt.Errorf("%s has no frame %d: measure again in the frames that it has", info.Name, n)
	}
	t, known := info.Time(index)
	if !known {
		return 0, ErrUnknownRate
	}
	return t.Seconds(), nil
}
