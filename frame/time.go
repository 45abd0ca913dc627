package frame

import "math"

// Time counts picoseconds, which keeps the intervals of the fastest cameras
// true and spans 106 days each way.
type Time int64

// The units of Time.
const (
	Nanosecond  Time = 1000
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
)

// Seconds returns the Time nearest to s seconds, saturating at the ends of the
// range.
func Seconds(s float64) Time {
	const limit = 9.2e18
	if math.IsNaN(s) {
		return 0
	}
	return Time(math.Round(max(-limit, min(limit, s*float64(Second)))))
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / float64(Second) }

// Number is the camera's name for a frame, negative before the trigger. Inside
// the program a frame is an index from 0.
type Number int64

// Rate is in frames a second. Zero means unknown.
type Rate float64

// A Timeline gives the number, time and exposure of each index of a recording.
// Numbers rise, and times never fall. It is safe for concurrent use, and may
// read the file, so that opening need not.
type Timeline interface {
	Number(index int) Number
	// Time is from the trigger, or from the first frame if there is none.
	Time(index int) (t Time, known bool)
	// Exposure is zero if unknown.
	Exposure(index int) Time
}

// Steady is the Timeline of a camera that stamps no times. Its zero value
// numbers frames from 0 and knows no times.
type Steady struct {
	First Number
	// Step is the distance between the numbers of stored frames; 0 means 1.
	Step Number
	// Zero is the number of the frame at time zero.
	Zero Number
	// Rate is in numbers a second: Step times the rate of stored frames.
	Rate    Rate
	Shutter Time
}

// Number implements [Timeline].
func (s Steady) Number(index int) Number { return s.First + Number(index)*max(s.Step, 1) }

// Time implements [Timeline].
func (s Steady) Time(index int) (Time, bool) {
	if s.Rate <= 0 {
		return 0, false
	}
	return Seconds(float64(s.Number(index)-s.Zero) / float64(s.Rate)), true
}

// Exposure implements [Timeline].
func (s Steady) Exposure(int) Time { return s.Shutter }

// Bursts describes a camera that records some frames at each of many triggers.
// Within a burst the intervals are true. Between two the pause is unknown, and
// the times run on as if there were none. The zero value is one unbroken run.
type Bursts struct {
	// First is the number of a frame that begins a burst, and Length the count
	// of numbers in each.
	First, Length Number
}

// Of returns the burst that a frame is in, counted from the one at First.
func (b Bursts) Of(n Number) int {
	if b.Length < 1 {
		return 0
	}
	burst := (n - b.First) / b.Length
	if (n-b.First)%b.Length < 0 {
		burst--
	}
	return int(burst)
}
