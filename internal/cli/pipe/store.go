package pipe

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/timespan"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/scheduler"
)

const (
	mostFactsBytes = 1 << 10
	mostListBytes  = wordSize << 31
	// mostNumber is the reach of --frames.
	mostNumber = 1<<47 - 1
)

// A heading describes frames that are to be stored.
type heading struct {
	frame.Layout
	Aspect float64 `json:"pixel_aspect"`
	// Inexact says that the samples only come near the values of their original.
	Inexact bool `json:"inexact"`
	// These say what kind of times follow, if any do. A rate of zero is taken from them.
	Rate      frame.Rate `json:"fps"`
	Stamped   bool       `json:"stamped"`
	Triggered bool       `json:"triggered"`
	Playback  bool       `json:"playback_rate"`
}

// Store writes a JLX file, whole or not at all. The package sends a heading, numbers
// and times; waits for "ready"; and sends the frames and "done". The rate is zero if
// it is unknown, or if there are times.
func Store(ctx context.Context, l *Link, s *scheduler.Scheduler, rate frame.Rate, path string, o archive.Options) error {
	info, list, err := receiveInfo(l, rate)
	if err != nil {
		return fmt.Errorf("%s was not written: %w", path, err)
	}
	in := &intake{link: l, path: path, list: list}
	result, err := archive.Store(ctx, s, info, in.fill, path, o)
	if errors.Is(err, frame.ErrUnsupported) {
		return WrongArgumentError{err}
	}
	if err != nil {
		return err
	}
	for _, text := range result.Warnings {
		l.Warn(path + ": " + text)
	}
	return l.answer(done, nil)
}

func receiveInfo(l *Link, rate frame.Rate) (*frame.Info, *listed, error) {
	text, err := l.expect(facts, mostFactsBytes)
	if err != nil {
		return nil, nil, err
	}
	var h heading
	if err := json.Unmarshal(text, &h); err != nil {
		return nil, nil, err
	}
	list := &listed{rate: rate}
	if list.numbers, err = l.expect(numbers, mostListBytes); err != nil {
		return nil, nil, err
	}
	if list.times, err = l.expect(times, mostListBytes); err != nil {
		return nil, nil, err
	}
	info := &frame.Info{Layout: h.Layout, PixelAspect: h.Aspect, Timeline: list, Frames: list.len(),
		Rate: cmp.Or(rate, h.Rate), Stamped: h.Stamped, Triggered: h.Triggered, PlaybackRate: h.Playback}
	if h.Inexact {
		info.Inexact = "they were scaled or interpolated before they were written"
	}
	if err := errors.Join(info.Validate(), list.validate()); err != nil {
		return nil, nil, WrongArgumentError{err}
	}
	if last := info.Frames - 1; info.Rate == 0 && len(list.times) > 0 && list.seconds(last) > list.seconds(0) {
		info.Rate = frame.Rate(float64(last) / (list.seconds(last) - list.seconds(0)))
	}
	return info, list, nil
}

// A listed is the timeline of frames to be stored. Either list is as it was sent, and may be empty.
type listed struct {
	numbers, times []byte
	rate           frame.Rate
}

// len is zero if there may be any number of frames.
func (t *listed) len() int { return max(len(t.numbers), len(t.times)) / wordSize }

func (t *listed) seconds(index int) float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(t.times[index*wordSize:]))
}

func (t *listed) Number(index int) frame.Number {
	if len(t.numbers) == 0 {
		return frame.Number(index)
	}
	return frame.Number(binary.LittleEndian.Uint64(t.numbers[index*wordSize:]))
}

func (t *listed) Time(index int) (frame.Time, bool) {
	if len(t.times) == 0 {
		return frame.Steady{Rate: t.rate}.Time(index)
	}
	return frame.Seconds(t.seconds(index)), true
}

func (*listed) Exposure(int) frame.Time { return 0 }

func (t *listed) validate() error {
	if len(t.numbers)%wordSize != 0 || len(t.times)%wordSize != 0 || len(t.numbers) > 0 && len(t.times) > 0 && len(t.numbers) != len(t.times) {
		return fmt.Errorf("there are %s and %s: give one of each for every frame", units.Count(len(t.numbers)/wordSize, "number"), units.Count(len(t.times)/wordSize, "time"))
	}
	for i := range len(t.numbers) / wordSize {
		if n := t.Number(i); n > mostNumber || n < -mostNumber || i > 0 && n <= t.Number(i-1) {
			return fmt.Errorf("the number at index %d is %d: frame numbers must rise, and have at most 14 digits", i, n)
		}
	}
	for i := range len(t.times) / wordSize {
		if s := t.seconds(i); !timespan.Holds(s) || !timespan.Holds(s-t.seconds(0)) || i > 0 && s < t.seconds(i-1) {
			return fmt.Errorf("the time at index %d is %g s: times must never fall, and lie within %d days of zero and of each other", i, s, timespan.Days)
		}
	}
	return nil
}

// An intake takes the frames to be stored from the link.
type intake struct {
	link   *Link
	path   string
	list   *listed
	frames int
}

// fill is first called once the output has proved writable, so that the package does
// not compute all of its frames in vain.
func (in *intake) fill(f *frame.Frame) error {
	if in.frames == 0 {
		if err := in.link.answer(ready, nil); err != nil {
			return err
		}
	}
	t, length, err := in.link.next()
	switch listed := in.list.len(); {
	case err != nil:
		return err
	case t == done && in.frames < listed:
		return in.refuse(fmt.Errorf("there are times or numbers for %s, but only %d came", units.Count(listed, "frame"), in.frames))
	case t == done && in.frames > 0:
		return io.EOF
	case t != samples || length != uint64(len(f.Pix)):
		return unexpected(t, length)
	case listed > 0 && in.frames == listed:
		return in.refuse(fmt.Errorf("there are times or numbers for %s, but more came", units.Count(listed, "frame")))
	case in.list.rate > 0 && !timespan.Holds(float64(in.frames)/float64(in.list.rate)):
		return in.refuse(fmt.Errorf("at %s the times run past %d days, the longest that can be held", units.Rate(in.list.rate), timespan.Days))
	}
	in.frames++
	_, err = io.ReadFull(in.link.in, f.Pix)
	return err
}

func (in *intake) refuse(reason error) error {
	return WrongArgumentError{fmt.Errorf("%s was not written: %w", in.path, reason)}
}
