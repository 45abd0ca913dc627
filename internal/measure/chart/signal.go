package chart

import (
	"image/color"
	"slices"
	"strings"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/sensor"
)

// A Signal is a sensor's channel, ready to be drawn at any zoom.
type Signal struct {
	sensor.Trace
	summary *summary
}

// Summaries keeps what makes the channels that were last plotted quick to draw. Its zero
// value is empty, and it is safe for concurrent use.
type Summaries struct {
	mu   sync.Mutex
	kept []*summary
}

// Signals reads all values of the traces that it has not met, and forgets all others.
func (s *Summaries) Signals(traces []sensor.Trace) []*Signal {
	s.mu.Lock()
	defer s.mu.Unlock()
	signals, kept := make([]*Signal, len(traces)), make([]*summary, len(traces))
	for i, t := range traces {
		if k := slices.IndexFunc(s.kept, func(old *summary) bool { return sameSlice(old.values, t.Values) }); k >= 0 {
			kept[i] = s.kept[k]
		} else {
			kept[i] = summarize(t.Values)
		}
		signals[i] = &Signal{t, kept[i]}
	}
	s.kept = kept
	return signals
}

func sameSlice(a, b []float64) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// SameTrace reports whether two are drawn alike, without reading their values.
func SameTrace(a, b sensor.Trace) bool {
	return a.Key == b.Key && a.Label == b.Label && a.Unit == b.Unit && a.CFC == b.CFC && sameSlice(a.Values, b.Values) &&
		a.Times.Start == b.Times.Start && a.Times.Interval == b.Times.Interval && sameSlice(a.Times.Listed, b.Times.Listed)
}

// signalColours begin with those that the first tracks and measurements do not have.
var signalColours = []color.NRGBA{colours[4], colours[5], colours[3], colours[0], colours[2], colours[1], {165, 180, 40, 255}, {140, 150, 160, 255}}

// With adds signals to a plot over time, or to an empty one. Each goes in the lane of its
// unit. One that has no unit gets a lane to itself, since nothing shows what it is like.
func (p Plot) With(signals []*Signal, info *frame.Info, marked frame.Range) Plot {
	if len(signals) == 0 {
		return p
	}
	if len(p.Lanes) == 0 {
		axis := OverFrames("", "", info, info.All())
		p.XLabel, p.Frames = axis.XLabel, axis.Frames
	}
	p.Lanes, p.recorded = slices.Clone(p.Lanes), Span{p.Frames.Value(0), p.Frames.Value(info.Frames - 1)}
	p.marked = Span{p.Frames.Value(marked.First), p.Frames.Value(marked.Last)}
	for i, signal := range signals {
		s := Series{Name: signal.Label, Y: signal.Values, Signal: signal, perSecond: p.Frames.PerSecond, Colour: signalColours[i%len(signalColours)]}
		if signal.CFC != cfc.None {
			s.Name += ", " + signal.CFC.String()
		}
		k := slices.IndexFunc(p.Lanes, func(c Chart) bool { return sharesLane(c.Unit, signal.Unit) && c.Picture == nil })
		if k < 0 {
			k, p.Lanes = len(p.Lanes), append(p.Lanes, Chart{Unit: signal.Unit})
		}
		p.Lanes[k].add(s)
	}
	p.Title = ""
	return p
}

// spellings turns the ways in which instruments write a unit into ours.
var spellings = strings.NewReplacer("/s^2", "/s²", "/s2", "/s²", "/s/s", "/s²", "deg/s", "°/s", "Volts", "V", "Volt", "V")

func sharesLane(unit, other string) bool {
	return unit != "" && spellings.Replace(unit) == spellings.Replace(other)
}

// add leaves the lane's label only the unit, and moves the rest to the lines that it is true of.
func (c *Chart) add(s Series) {
	c.Series = slices.Clone(c.Series)
	var used []color.NRGBA
	for i, old := range c.Series {
		used = append(used, old.Colour)
		if old.Style == Line && c.Title != "" {
			c.Series[i].Name = words(c.Subject, old.Name) + ": " + c.Title
		}
	}
	s.Colour = freeColour(s.Colour, used)
	c.Title, c.Subject, c.YLabel, c.Series = "", "", c.Unit, append(c.Series, s)
}

// words joins those that are not empty.
func words(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}

// LanesOf returns how many lanes some traces take by themselves.
func LanesOf(traces []sensor.Trace) (lanes int) {
	for i, t := range traces {
		if !slices.ContainsFunc(traces[:i], func(other sensor.Trace) bool { return sharesLane(other.Unit, t.Unit) }) {
			lanes++
		}
	}
	return lanes
}
