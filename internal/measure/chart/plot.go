package chart

import (
	"cmp"
	"math"
	"slices"
)

// A Plot is charts over one x axis. Each has a lane, with a y axis of its own.
type Plot struct {
	Title, XLabel string
	// Note may be empty. It says what is left out.
	Note  string
	Lanes []Chart
	// Frames is nil unless the x axis runs through a recording.
	Frames *FrameAxis
	// Zoom is none, or the stretch that is shown in place of [Plot.Home].
	Zoom Span
	// recorded and marked are none unless there are signals, which may reach beyond them.
	recorded, marked Span
}

// A Span is a stretch of the x axis. Its zero value is none.
type Span struct{ From, To float64 }

// Length returns the distance between the ends.
func (s Span) Length() float64 { return s.To - s.From }

// Has reports whether x lies within the span, its ends included.
func (s Span) Has(x float64) bool { return s.From <= x && x <= s.To }

var nowhere = Span{math.Inf(1), math.Inf(-1)}

func (s Span) union(other Span) Span { return Span{min(s.From, other.From), max(s.To, other.To)} }

// Stack puts charts on the x axis of the first. If there are several, all are over frames.
func Stack(charts ...Chart) Plot {
	if len(charts) == 0 {
		return Plot{}
	}
	first := charts[0]
	p := Plot{XLabel: first.XLabel, Frames: first.Frames, Lanes: slices.Clone(charts)}
	if len(charts) == 1 {
		p.Title = first.Title
	}
	for i, c := range charts {
		if i == 0 || c.Frames.PerSecond == p.Frames.PerSecond {
			continue
		}
		lane, factor := &p.Lanes[i], p.Frames.PerSecond/c.Frames.PerSecond
		lane.Series = slices.Clone(c.Series)
		for k, s := range c.Series {
			lane.Series[k].X, lane.Series[k].Breaks = Scaled(s.X, factor), Scaled(s.Breaks, factor)
		}
		if b := c.Picture; b != nil {
			lane.Picture = &Picture{b.Image, b.Left * factor, b.Right * factor, b.Top}
		}
	}
	return p
}

// reach returns the stretches that measured curves cover, and that signals do.
func (p Plot) reach() (measured, signals Span) {
	measured, signals = nowhere, nowhere
	for _, c := range p.Lanes {
		if b := c.Picture; b != nil {
			measured = measured.union(Span{b.Left, b.Right})
		}
		for _, s := range c.Series {
			switch n := len(s.Y); {
			case n == 0:
			case s.Signal != nil:
				signals = signals.union(Span{s.XAt(0), s.XAt(n - 1)})
			default:
				measured = measured.union(Span{s.X[0], s.X[n-1]})
			}
		}
	}
	return measured, signals
}

// Extent returns the stretch of the x axis that has something on it, or none.
func (p Plot) Extent() Span {
	measured, signals := p.reach()
	if all := measured.union(signals); all.From < all.To {
		return all
	}
	return Span{}
}

// Home returns what is shown without a zoom. Of signals that run on long before and after,
// that is the part with the marked frames, or else with any frames, unless they barely meet those.
func (p Plot) Home() Span {
	const leastShare = 0.1
	measured, signals := p.reach()
	for _, frames := range []Span{p.marked, p.recorded} {
		shared := Span{max(signals.From, frames.From), min(signals.To, frames.To)}
		if shared.From < shared.To && shared.Length() >= leastShare*min(signals.Length(), frames.Length()) {
			return measured.union(shared)
		}
	}
	return p.Extent()
}

// Shown returns the stretch that is drawn. A zoom that misses all curves is passed over.
func (p Plot) Shown() Span {
	if all := p.Extent(); p.Zoom.From < all.To && p.Zoom.To > all.From {
		return cmp.Or(p.Zoom, p.Home())
	}
	return p.Home()
}

// Finest returns the shortest stretch that is worth showing.
func (p Plot) Finest() float64 {
	const fewestPoints = 4
	all := p.Extent()
	finest := all.Length()
	for _, c := range p.Lanes {
		if b := c.Picture; b != nil {
			finest = min(finest, fewestPoints*(b.Right-b.Left)/float64(b.Bounds().Dx()))
		}
		for _, s := range c.Series {
			if n := len(s.Y); n > 1 && s.Style != Model && s.XAt(0) < s.XAt(n-1) {
				finest = min(finest, fewestPoints*(s.XAt(n-1)-s.XAt(0))/float64(n))
			}
		}
	}
	return finest
}

// HasSignals reports whether a sensor's channel is among the curves.
func (p Plot) HasSignals() bool {
	return slices.ContainsFunc(p.Lanes, func(c Chart) bool {
		return slices.ContainsFunc(c.Series, func(s Series) bool { return s.Signal != nil })
	})
}

// IsPicture reports whether the plot has nothing but a picture and what is drawn on it.
func (p Plot) IsPicture() bool { return len(p.Lanes) == 1 && p.Lanes[0].Picture != nil }
