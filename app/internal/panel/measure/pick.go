//go:build !nogui

package measure

import (
	"math"
	"slices"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

// A picker is a tool that collects tracks. A click where there is none begins one.
type picker struct {
	*measurer
	kind *analysis.Kind
	// picked is never nil. Jobs of tracking keep hold of it, and finish it when they end.
	picked  *picks
	pointer picture.Pointer
	loupe   loupe
}

// picks are the tracks of one measurement. A name is empty while its feature is being tracked.
type picks struct {
	names []string
	spots []marks.Spot
}

func (m *measurer) addPickers() {
	for _, kind := range analyses.Kinds {
		if kind.Shape != analysis.Tracks {
			continue
		}
		p, t := &picker{measurer: m, kind: kind, picked: &picks{}}, toolFor(kind, action.MeasureTracks)
		t.Hint = func() string { return kind.Hints[len(p.picked.names)] }
		t.Hover = func(at picture.Pointer) { p.pointer = at }
		t.End = func() { p.picked, p.pointer = &picks{}, picture.Pointer{} }
		t.Press, t.Draw = p.press, p.draw
		m.starters[kind] = m.Picture.AddTool(t).Action
	}
}

// placeOf returns where a track is in the picture on screen, if it is there.
func (p *picker) placeOf(t *marks.Track) (marks.Point, bool) {
	if t == nil || !p.fitsPicture(t) {
		return marks.Point{}, false
	}
	i, found := t.Find(p.ws.Leader.Shown.Number())
	if !found {
		return marks.Point{}, false
	}
	return p.ws.Leader.Streams().FromRecorded(t.Fixes[i].Point), true
}

// under returns the nearest track whose patch is under the pointer, or nil.
func (p *picker) under() (nearest *marks.Track) {
	least, tracks := math.Inf(1), p.marks().Tracks
	for i := range tracks {
		place, found := p.placeOf(&tracks[i])
		if d := place.Sub(p.pointer.At).Length(); found && d < least && d <= max(p.pointer.Reach, float64(tracks[i].Size)/2) {
			nearest, least = &tracks[i], d
		}
	}
	return nearest
}

func (p *picker) press(at picture.Pointer) {
	p.pointer = at
	these, spot := p.picked, marks.Spot{Frame: p.ws.Leader.Shown.Number(), Point: at.Recorded}
	var name string
	if t := p.under(); t != nil {
		name = t.Name
	}
	switch {
	case !at.Inside:
		p.ws.Warn(outsidePicture)
		return
	case name != "" && slices.Contains(these.names, name), slices.Contains(these.spots, spot):
		p.ws.Warn("That one is taken already. Click another feature.")
		return
	}
	these.names, these.spots = append(these.names, name), append(these.spots, spot)
	if len(these.names) == len(p.kind.Hints) {
		p.picked = &picks{}
	}
	if name == "" {
		p.track(these, spot)
	}
	p.finish(these)
}

// track follows a feature that has no track. If that fails, the click is taken back.
func (p *picker) track(these *picks, spot marks.Spot) {
	p.ws.BeginTrack(analyses.OfTrack(marks.Track{}), spot, p.tracker.next, func(outcome workspace.Tracked) {
		p.tracker.report(outcome)
		i := slices.Index(these.spots, spot)
		if outcome.Name != "" {
			these.names[i] = outcome.Name
			p.finish(these)
			return
		}
		these.names, these.spots = slices.Delete(these.names, i, i+1), slices.Delete(these.spots, i, i+1)
		// Only the last click can be made again without changing what the others mean.
		switch isLast := i == len(these.names); {
		case !isLast && p.picked == these:
			p.picked = &picks{}
		case isLast && len(p.picked.names) == 0 && p.kindInUse() == p.kind:
			p.picked = these
		}
	})
}

// finish keeps the measurement, once it has all its tracks.
func (p *picker) finish(these *picks) {
	if len(these.names) < len(p.kind.Hints) || slices.Contains(these.names, "") {
		return
	}
	name, err := p.ws.Leader.AddDerived(p.kind, these.names)
	p.complain(err)
	if err == nil {
		p.choose(name)
	}
}

func (p *picker) draw(o picture.Overlay) {
	var spots []marks.Spot
	for i, spot := range p.picked.spots {
		if place, found := p.placeOf(p.marks().Track(p.picked.names[i])); found {
			spot.Point = o.Recording.Streams().ToRecorded(place)
		}
		spots = append(spots, spot)
	}
	if p.pointer.Inside && p.Picture.IsHovering() {
		aim := p.pointer.At
		if place, found := p.placeOf(p.under()); found {
			aim = place
			o.Ring(o.At(place), 9, 2, look.Text)
		} else {
			p.loupe.draw(o, aim)
		}
		if len(spots) > 0 {
			spots = append(spots, marks.Spot{Point: o.Recording.Streams().ToRecorded(aim)})
		}
	}
	o.Marks.Shape(analysis.Polyline, spots, scene.MeasurementColour)
}
