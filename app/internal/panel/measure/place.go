//go:build !nogui

package measure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/scene"
)

// A placer is a tool that collects points, by clicks or by a drag.
type placer struct {
	*measurer
	// kind is empty for the shapes that set the scale.
	kind  marks.Kind
	shape analysis.Shape
	// hints has what to do for each point.
	hints  []string
	colour color.NRGBA
	finish func(marks.Measurement)
	// held may be nil. It returns what has points that may be dragged, or nil; adjust takes that after a drag.
	held   func() *marks.Measurement
	adjust func(marks.Measurement)
	// closed joins the last point to the first.
	closed bool

	placed  marks.Measurement
	pointer picture.Pointer
	// grabbed is the point of measurer.moving that is being dragged, from grabbedAt.
	grabbed   int
	grabbedAt marks.Point
	loupe     loupe
}

func (m *measurer) addPlacers() {
	m.calibrators = m.addCalibrators()
	for _, kind := range analyses.Kinds {
		if kind.Shape.IsPoints() {
			held := func() *marks.Measurement {
				if chosen := m.marks().Measurement(m.chosen); chosen != nil && chosen.Kind == kind.Name {
					return chosen
				}
				return nil
			}
			m.starters[kind] = m.addPlacer(toolFor(kind, action.MeasureShapes),
				&placer{kind: kind.Name, shape: kind.Shape, hints: kind.Hints, colour: scene.MeasurementColour, finish: m.keep, held: held, adjust: m.adjust})
		}
	}
}

func (m *measurer) addPlacer(t picture.Tool, p *placer) *action.Action {
	p.measurer = m
	t.Hint, t.Draw, t.Press, t.Release = p.hint, p.draw, p.press, p.release
	t.Hover, t.Drag, t.End = p.move, p.move, p.reset
	t.Holds = func() bool { return m.moving != nil }
	return m.Picture.AddTool(t).Action
}

func (p *placer) hint() string { return p.hints[min(len(p.placed.Points), len(p.hints)-1)] }

func (p *placer) reset() { p.placed, p.moving, p.pointer = marks.Measurement{}, nil, picture.Pointer{} }

// spot returns the pointer's place, held level or upright by Shift.
func (p *placer) spot() marks.Spot {
	s := marks.Spot{Frame: p.ws.Leader.Shown.Number(), Point: p.pointer.Recorded}
	if n := len(p.placed.Points); n > 0 && p.pointer.Shift && p.shape != analysis.Box {
		if last := p.placed.Points[n-1]; math.Abs(s.X-last.X) < math.Abs(s.Y-last.Y) {
			s.X = last.X
		} else {
			s.Y = last.Y
		}
	}
	return s
}

func (p *placer) isNear(recorded marks.Point) bool {
	return p.ws.Leader.Streams().FromRecorded(recorded).Sub(p.pointer.At).Length() <= p.pointer.Reach
}

func (p *placer) move(at picture.Pointer) {
	p.pointer = at
	if p.moving != nil && at.Inside {
		p.moving.Points[p.grabbed].Point = at.Recorded
	}
}

func (p *placer) press(at picture.Pointer) {
	p.pointer = at
	if len(p.placed.Points) < len(p.hints) && (len(p.placed.Points) > 0 || !p.grab()) {
		p.place()
	}
}

// grab takes hold of a point of what was placed before, if one is under the pointer.
func (p *placer) grab() bool {
	if p.held == nil || p.held() == nil {
		return false
	}
	chosen := p.held()
	p.grabbed = slices.IndexFunc(chosen.Points, func(s marks.Spot) bool {
		return p.isNear(s.Point) && (p.shape != analysis.Arrow || s.Frame == p.ws.Leader.Shown.Number())
	})
	if p.grabbed >= 0 {
		p.moving, p.grabbedAt = new(*chosen), p.pointer.At
		p.moving.Points = slices.Clone(chosen.Points)
	}
	return p.grabbed >= 0
}

func (p *placer) release(at picture.Pointer) {
	p.move(at)
	if moved := p.moving; moved != nil {
		p.moving = nil
		switch old := p.held(); {
		case p.kind == "" && at.At == p.grabbedAt:
			// A new calibration is likely to begin where the old one did.
			p.place()
		case old != nil && !slices.Equal(old.Points, moved.Points):
			p.adjust(*moved)
		}
	} else if len(p.placed.Points) == 1 && len(p.hints) > 1 && p.shape != analysis.Arrow && !p.isNear(p.placed.Points[0].Point) && at.Inside {
		p.place()
	}
	if done := p.placed; len(done.Points) == len(p.hints) {
		p.placed = marks.Measurement{}
		p.finish(done)
	}
}

func (p *placer) place() {
	leader := p.ws.Leader
	if !p.pointer.Inside {
		p.ws.Warn(outsidePicture)
		return
	}
	if n := len(p.placed.Points); n > 0 && p.shape == analysis.Arrow && p.placed.Points[0].Frame == leader.Shown.Number() {
		p.ws.Warn("This needs two frames. Step to another with the arrow keys, then click.")
		return
	}
	// A point is placed to within about half a pixel of the screen.
	view := p.Picture.Zoom()
	precision := marks.Precision(max(0.5, 0.5/view.Scale) / leader.Streams().Chain.Map.Scale())
	p.placed = marks.Measurement{Kind: p.kind, Points: append(p.placed.Points, p.spot()), Precision: max(p.placed.Precision, precision)}
}

func (p *placer) draw(o picture.Overlay) {
	if p.moving != nil && p.kind == "" {
		p.drawPoints(o, p.moving.Points)
	}
	if !p.Picture.IsHovering() || !p.pointer.Inside || len(p.placed.Points) == len(p.hints) {
		p.drawPoints(o, p.placed.Points)
		return
	}
	draft := p.placed
	if len(draft.Points) > 0 {
		draft.Points = append(slices.Clip(draft.Points), p.spot())
		p.drawPoints(o, draft.Points)
		p.drawValue(o, draft)
	}
	p.loupe.draw(o, o.FromRecorded(p.spot().Point))
}

func (p *placer) drawPoints(o picture.Overlay, points []marks.Spot) {
	if p.closed && len(points) == len(p.hints) {
		points = append(slices.Clip(points), points[0])
	}
	o.Marks.Shape(p.shape, points, p.colour)
}

// drawValue writes what an unfinished measurement would give. A line that sets the scale gives its length.
func (p *placer) drawValue(o picture.Overlay, draft marks.Measurement) {
	kind := analyses.Named(cmp.Or(p.kind, "distance"))
	if p.closed || kind.Value == nil || len(draft.Points) != len(kind.Hints) {
		return
	}
	draft.Kind = kind.Name
	if q, err := o.Recording.Value(draft); err == nil {
		o.Caption(p.pointer.At, o.Recording.Scale().Format(q), p.colour)
	}
}

// keep adds a finished measurement to the recipe.
func (m *measurer) keep(done marks.Measurement) {
	name, err := m.ws.Leader.AddMeasurement(done)
	m.complain(err)
	if name == "" {
		return
	}
	m.choose(name)
	if doubt := analyses.PointsDoubt(m.chosenMark().Measurement); doubt != "" {
		m.ws.Warn(doubt)
	}
}

func (m *measurer) adjust(moved marks.Measurement) {
	m.ws.Leader.MoveMeasurement(moved)
}
