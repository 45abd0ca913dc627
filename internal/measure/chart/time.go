package chart

import (
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
)

// OverFrames returns an empty chart whose x axis is the time of a range of
// frames, or their numbers if times are unknown.
func OverFrames(title, yLabel string, info *frame.Info, r frame.Range) Chart {
	c := Chart{Title: title, XLabel: "Frame", YLabel: yLabel, Frames: &FrameAxis{Info: info}}
	if first, known := info.Time(r.First); known {
		last, _ := info.Time(r.Last)
		clock := units.NewClock(max(-first, last), 0)
		c.XLabel, c.Frames.PerSecond = "Time ("+clock.Symbol+")", 1/clock.Unit.Seconds()
	}
	return c
}

// A FrameAxis ties an x axis to the frames of a recording.
type FrameAxis struct {
	Info *frame.Info
	// PerSecond is the axis's units in a second, or zero if it counts frames.
	PerSecond float64
}

// Value returns where a frame is on the axis.
func (a FrameAxis) Value(index int) float64 {
	if a.PerSecond == 0 {
		return float64(a.Info.Number(index))
	}
	t, _ := a.Info.Time(index)
	return t.Seconds() * a.PerSecond
}

// Index returns the frame at a value of the axis.
func (a FrameAxis) Index(value float64) int {
	if a.PerSecond == 0 {
		index, _ := a.Info.Index(frame.Number(math.Round(value)))
		return min(index, a.Info.Frames-1)
	}
	index, _ := a.Info.Nearest(frame.Seconds(value / a.PerSecond))
	return index
}

// Has reports whether there is a frame at a value of the axis. Each reaches halfway to the next.
func (a FrameAxis) Has(value float64) bool {
	first, last := a.Value(0), a.Value(a.Info.Frames-1)
	half := (last - first) / float64(max(1, a.Info.Frames-1)) / 2
	return first-half <= value && value <= last+half
}

// Of returns where the frame with a camera's number is on the axis, or the next
// that there is.
func (a FrameAxis) Of(n frame.Number) float64 {
	index, _ := a.Info.Index(n)
	return a.Value(min(index, a.Info.Frames-1))
}
