package tdms

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/sensorfile/internal/draft"
	"example.org/jlx/internal/format/sensorfile/internal/text"
)

// A group has the channels that hold numbers.
type group struct {
	name     string
	own      properties
	channels []*object
}

func (r *reader) addChannels() {
	var file properties
	var groups []*group
	var unread, copies []string
	byName := map[string]*group{}
	for _, o := range r.all {
		if len(o.names) == 0 {
			file = o.properties
			continue
		}
		g := byName[o.names[0]]
		if g == nil {
			g = &group{name: o.names[0]}
			byName[g.name], groups = g, append(groups, g)
		}
		switch {
		case len(o.names) == 1:
			g.own = o.properties
		case o.index.count > 0 && o.index.sample.Size == 0:
			unread = append(unread, o.names[1])
		default:
			g.channels = append(g.channels, o)
		}
	}
	if len(unread) > 0 {
		r.d.Warn("left out for holding text, or complex or extended numbers: %s", sensor.List(unread))
	}
	if slices.ContainsFunc(groups, func(g *group) bool { return len(g.channels) > 0 && !g.isDecimated() }) {
		groups = slices.DeleteFunc(groups, func(g *group) bool {
			if g.isDecimated() {
				copies = append(copies, g.name)
			}
			return g.isDecimated()
		})
	}
	if len(copies) > 0 {
		r.d.Warn("left out for being decimated copies: %s", units.Count(len(copies), "group"))
	}
	uses := map[string]int{}
	for _, g := range groups {
		for _, o := range g.channels {
			uses[o.names[1]]++
			r.scale(o, g.own, file)
		}
	}
	for _, g := range groups {
		r.addGroup(g, uses)
	}
	r.compareStarts(groups)
}

func (g *group) isDecimated() bool {
	return g.own.numbers["DecimationLevel"] > 0 || strings.Contains(g.name, "Decimated Data")
}

func (o *object) unit() string { return cmp.Or(o.texts["unit_string"], o.texts["NI_UnitDescription"]) }

// waveformTimes returns zero times if the channel's properties give none.
func (o *object) waveformTimes() sensor.Times {
	unit := 1.0
	if stated := o.texts["wf_xunit_string"]; stated != "" {
		unit = text.TimeUnit(stated)
	}
	return sensor.Times{Start: o.numbers["wf_start_offset"] * unit, Interval: o.numbers["wf_increment"] * unit}
}

// asClock returns the seconds in a unit of a channel that holds the times of others, or
// zero. Stated says that the file names that unit.
func (o *object) asClock() (unit float64, stated bool) {
	if from, to := draft.LongestRise(o.values); to-from < max(2, len(o.values)) || o.values[0] == o.values[to-1] || slices.ContainsFunc(o.values, math.IsNaN) {
		return 0, false
	}
	if o.index.sample.Kind == draft.Timestamp {
		return 1, true
	}
	h := text.ParseHeading(o.names[1], o.unit())
	switch unit := h.TimeUnit(); {
	case !h.NamesTime():
	case unit > 0:
		return unit, true
	case h.Unit == "":
		return 1, false
	}
	return 0, false
}

// addGroup gives a channel its own times if it has any, or else those of a channel of times
// of its length. LabVIEW writes an interval of 1 for want of any.
func (r *reader) addGroup(g *group, uses map[string]int) {
	lacksTimes := func(o *object) bool { return o.waveformTimes().Interval == 0 || o.numbers["wf_increment"] == 1 }
	clocks, isClock := map[int]sensor.Times{}, map[*object]bool{}
	for _, o := range g.channels {
		n := len(o.values)
		needs := func(other *object) bool { return other != o && len(other.values) == n && lacksTimes(other) }
		if _, has := clocks[n]; has || !slices.ContainsFunc(g.channels, needs) {
			continue
		}
		unit, stated := o.asClock()
		if unit == 0 {
			continue
		}
		t := r.d.Times(o.values, unit)
		if o.index.sample.Kind == draft.Timestamp {
			t.Start = 0
			r.d.Warn("%s has times of day, which are counted from the first sample", o.names[1])
		}
		clocks[n], isClock[o], r.d.UnitAssumed = t, true, r.d.UnitAssumed || !stated
	}
	for _, o := range g.channels {
		c := sensor.Channel{Name: o.names[1], Unit: o.unit(), Times: o.waveformTimes(), Values: o.values}
		if uses[c.Name] > 1 {
			c.Name = g.name + "/" + c.Name
		}
		if t, has := clocks[len(o.values)]; has && lacksTimes(o) {
			c.Times = t
		} else if o.numbers["wf_increment"] == 1 && !isClock[o] {
			r.d.Warn("its interval is 1 s, which LabVIEW also writes for want of any; if you know the sample rate, set it")
		}
		switch {
		case isClock[o]:
		case o.index.sample.Kind == draft.Timestamp:
			r.d.Warn("%s holds dates, and is left out", c.Name)
		default:
			r.d.Add(c)
		}
	}
}

func (r *reader) compareStarts(groups []*group) {
	first, last, interval := math.Inf(1), math.Inf(-1), 0.0
	for _, g := range groups {
		for _, o := range g.channels {
			if start := o.numbers["wf_start_time"]; start > 0 && len(o.values) > 0 {
				first, last, interval = min(first, start), max(last, start), max(interval, o.numbers["wf_increment"])
			}
		}
	}
	if last-first > max(interval, 1e-6) {
		r.d.Warn("its channels were started up to %s s apart, and each is counted from its own start", units.Significant(last-first, 4))
	}
}
