// Package units writes and reads times, rates and sizes as people do.
package units

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/timespan"
)

// A Clock writes all times of one recording in the same unit, with enough
// decimals to tell neighbouring frames apart.
type Clock struct {
	Unit     frame.Time
	Symbol   string
	Decimals int
}

var timeUnits = []Clock{
	{Unit: frame.Second, Symbol: "s"},
	{Unit: frame.Millisecond, Symbol: "ms"},
	{Unit: frame.Microsecond, Symbol: "µs"},
	{Unit: frame.Nanosecond, Symbol: "ns"},
}

// NewClock suits times up to reach from zero, that lie interval apart.
func NewClock(reach, interval frame.Time) Clock {
	c := unitFor(max(reach, -reach, interval))
	c.Decimals = 3
	if interval > 0 {
		// Three significant digits of the interval.
		c.Decimals = max(0, min(9, 2-int(math.Floor(math.Log10(float64(interval)/float64(c.Unit))+1e-9))))
	}
	return c
}

// ClockOf suits a recording.
func ClockOf(info *frame.Info) Clock {
	if info.Frames == 0 || info.Rate <= 0 {
		return NewClock(frame.Second, 0)
	}
	first, _ := info.Time(0)
	last, _ := info.Time(info.Frames - 1)
	return NewClock(max(-first, last), frame.Seconds(1/float64(info.Rate)))
}

func unitFor(t frame.Time) Clock {
	for _, c := range timeUnits {
		if t >= c.Unit || t == 0 {
			return c
		}
	}
	return timeUnits[len(timeUnits)-1]
}

// Parse reads a time as a person types it, in the clock's unit if it names none.
func (c Clock) Parse(text string) (frame.Time, error) {
	if _, err := ParseNumber(text); err == nil {
		text += c.Symbol
	}
	return ParseTime(text)
}

// Format writes t with its unit, as in "-12.50 ms".
func (c Clock) Format(t frame.Time) string { return string(c.Append(nil, t)) }

// Duration writes a lone time, such as an exposure, to five digits.
func Duration(t frame.Time) string {
	c := unitFor(max(t, -t))
	return Significant(float64(t)/float64(c.Unit), 5) + " " + c.Symbol
}

// ParseTime reads a number and its unit: s, ms, µs (or us) or ns.
func ParseTime(text string) (frame.Time, error) {
	plain := strings.NewReplacer("us", "µs", "μs", "µs").Replace(strings.ToLower(strings.TrimSpace(text)))
	for i := len(timeUnits) - 1; i >= 0; i-- {
		if number, ok := strings.CutSuffix(plain, timeUnits[i].Symbol); ok {
			if v, err := ParseNumber(number); err == nil {
				return within(text, v*timeUnits[i].Unit.Seconds())
			}
			break
		}
	}
	return 0, fmt.Errorf("%q is not a time: write a number and s, ms, µs or ns, as in 12.5 ms", text)
}

func within(text string, seconds float64) (frame.Time, error) {
	if !timespan.Holds(seconds) {
		return 0, fmt.Errorf("%q is too long: a time reaches %d days at most", text, timespan.Days)
	}
	return frame.Seconds(seconds), nil
}

// Append is [Clock.Format] into a buffer, for text that changes with every frame.
func (c Clock) Append(text []byte, t frame.Time) []byte {
	start := len(text)
	text = strconv.AppendFloat(text, float64(t)/float64(c.Unit), 'f', c.Decimals, 64)
	if number := text[start:]; number[0] == '-' && len(bytes.Trim(number, "-0.")) == 0 {
		text = append(text[:start], number[1:]...)
	}
	return append(append(text, ' '), c.Symbol...)
}

// Trigger returns the frame at the camera's trigger, if the recording reaches
// to within a frame of it.
func Trigger(info *frame.Info) (index int, found bool) {
	index, timed := info.Nearest(0)
	if !timed {
		index, found = info.Index(0)
		return index, found && info.Triggered
	}
	t, _ := info.Time(index)
	inside := index > 0 && index < info.Frames-1
	return index, info.Triggered && (inside || max(t, -t).Seconds()*float64(info.Rate) < 1)
}

// TimeZero names what a recording's times are counted from. It may wait for the drive.
func TimeZero(info *frame.Info) string {
	index, timed := info.Nearest(0)
	if info.Triggered {
		return "the trigger"
	}
	if !timed {
		return "the first frame"
	}
	switch t, _ := info.Time(index); {
	case t != 0:
		return "a frame that it does not have"
	case index > 0:
		return fmt.Sprint("frame ", info.Number(index))
	}
	return "the first frame"
}

// AppendPlace writes a frame's number and, if it is known, its time.
func AppendPlace(text []byte, info *frame.Info, clock Clock, index int) []byte {
	text = strconv.AppendInt(text, int64(info.Number(index)), 10)
	if t, timed := info.Time(index); timed {
		text = clock.Append(append(text, "  ·  "...), t)
	}
	return text
}
