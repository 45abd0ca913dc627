package fields

import "example.org/jlx/frame"

// A timeline puts each frame's later field half an interval after the frame.
type timeline struct{ woven *frame.Info }

func (t timeline) Number(index int) frame.Number {
	return 2*t.woven.Number(index/2) + frame.Number(index&1)
}

func (t timeline) Exposure(index int) frame.Time { return t.woven.Timeline.Exposure(index / 2) }

func (t timeline) Time(index int) (frame.Time, bool) {
	at, known := t.woven.Time(index / 2)
	if !known || index&1 == 0 {
		return at, known
	}
	return at + t.interval(index/2, at)/2, true
}

// interval returns how long a frame lasts. The time to the next one is too long
// if it holds a gap.
func (t timeline) interval(index int, at frame.Time) frame.Time {
	var usual frame.Time
	if t.woven.Rate > 0 {
		usual = frame.Seconds(1 / float64(t.woven.Rate))
	}
	if index+1 == t.woven.Frames {
		return usual
	}
	next, known := t.woven.Time(index + 1)
	if !known || usual > 0 && next-at > usual+usual/2 {
		return usual
	}
	return next - at
}
