// Package pairing locks two recordings together in time, the same for the player
// and for exports.
package pairing

import "example.org/jlx/frame"

// A Lock places a recording on another's clock.
type Lock struct {
	// Offset is added to the other's time to give its own.
	Offset frame.Time
	// Shift takes its place if either has no times, and frames are paired by number.
	Shift frame.Number
}

// Plus returns the sum of two locks.
func (l Lock) Plus(other Lock) Lock { return Lock{l.Offset + other.Offset, l.Shift + other.Shift} }

// Minus returns l as seen from a recording that has the other lock.
func (l Lock) Minus(other Lock) Lock { return Lock{l.Offset - other.Offset, l.Shift - other.Shift} }

// Pair returns the pairing in which the second recording has this lock on the first.
func (l Lock) Pair(first, second *frame.Info) Pairing {
	return Pairing{First: first, Second: second, Offset: l.Offset, Shift: l.Shift}
}

// A Pairing says which frame of the second recording goes with each of the
// first: the nearest in time, or by number if either has no times.
type Pairing struct {
	First, Second *frame.Info
	// Offset is added to a time of the first recording to give the second's.
	Offset frame.Time
	// Shift takes the place of Offset when frames are paired by number.
	Shift frame.Number
}

// Timed reports whether frames are paired by time.
func (p Pairing) Timed() bool {
	_, first := p.First.Time(0)
	_, second := p.Second.Time(0)
	return first && second
}

// Index returns the second recording's frame for one of the first. Where the
// second does not reach, it returns the nearer end and false.
func (p Pairing) Index(first int) (second int, covered bool) {
	last := p.Second.Frames - 1
	if !p.Timed() {
		n := p.First.Number(first) + p.Shift
		second, _ = p.Second.Index(n)
		return min(second, last), n >= p.Second.Number(0) && second <= last
	}
	t := timeOf(p.First, first) + p.Offset
	second, _ = p.Second.Nearest(t)
	reach := p.interval() / 2
	return second, t >= timeOf(p.Second, 0)-reach && t <= timeOf(p.Second, last)+reach
}

// Moved returns p with the second recording moved on by so many of its own frames.
func (p Pairing) Moved(frames int) Pairing {
	if p.Timed() {
		p.Offset += frame.Seconds(float64(frames) * p.interval().Seconds())
	} else {
		p.Shift += frame.Number(frames)
	}
	return p
}

// OnFirstClock describes the second recording, for labels, with the times that the first gives to
// its frames. It has the first's rate, by which times get their decimals.
func (p Pairing) OnFirstClock() *frame.Info {
	if !p.Timed() {
		return p.Second
	}
	info := *p.Second
	info.Timeline, info.Rate = earlier{info.Timeline, p.Offset}, p.First.Rate
	return &info
}

type earlier struct {
	frame.Timeline
	by frame.Time
}

func (e earlier) Time(index int) (frame.Time, bool) {
	t, known := e.Timeline.Time(index)
	return t - e.by, known
}

func (p Pairing) interval() frame.Time {
	if p.Second.Rate <= 0 {
		return 0
	}
	return frame.Seconds(1 / float64(p.Second.Rate))
}

func timeOf(info *frame.Info, index int) frame.Time {
	t, _ := info.Time(index)
	return t
}
