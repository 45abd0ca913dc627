//go:build !nogui

package measure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// A placer is a tool that collects points, by clicks or by a drag.
type placer struct {
	*measurer
	// kind is empty for the lines that set the scale.
	kind  marks.Kind
	shape analysis.Shape
	// hints has what to do for each point.
	hints  []string
	colour color.NRGBA
	finish func(marks.Measurement)

	placed  marks.Measurement
	pointer picture.Pointer
	// grabbed is the point of measurer.moving that is being dragged.
	grabbed int
	loupe   loupe
}

func (m *measurer) addPlacers() {
	add := func(t picture.Tool, p *placer) *picture.Tool {
		p.measurer = m
		t.Hint, t.Draw, t.Press, t.Release = p.hint, p.draw, p.press, p.release
		t.Hover, t.Drag, t.End = p.move, p.move, p.reset
		t.Holds = func() bool { return m.moving != nil }
		return m.Picture.AddTool(t)
	}
	m.calibrate = add(picture.Tool{Label: "Calibrate", Group: action.MeasureScale, Keys: []string{"U"}, Icon: look.Ruler}, &placer{colour: look.Warning, finish: m.takeRuler,
		hints: []string{"Click one end of something whose length you know. Longer is better.", "Click its other end. Shift keeps the line level or upright."}})
	m.axes = add(picture.Tool{Label: "Set the origin and axes", Group: action.MeasureScale, Keys: []string{"Shift+U"}}, &placer{colour: look.Warning, finish: m.setAxes,
		hints: []string{"Click the origin.", "Click a point on the x axis, or the origin again to keep it level."}})
	for _, kind := range analyses.Kinds {
		if kind.Shape.IsPoints() {
			tool := add(toolFor(kind, action.MeasureShapes), &placer{kind: kind.Name, shape: kind.Shape, hints: kind.Hints, colour: measurementColour, finish: m.keep})
			m.starters[kind] = tool.Action
		}
	}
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

// grab takes hold of a point of the chosen measurement, if one is under the pointer.
func (p *placer) grab() bool {
	chosen := p.marks().Measurement(p.chosen)
	if chosen == nil || chosen.Kind != p.kind {
		return false
	}
	p.grabbed = slices.IndexFunc(chosen.Points, func(s marks.Spot) bool {
		return p.isNear(s.Point) && (p.shape != analysis.Arrow || s.Frame == p.ws.Leader.Shown.Number())
	})
	if p.grabbed >= 0 {
		p.moving = new(*chosen)
		p.moving.Points = slices.Clone(chosen.Points)
	}
	return p.grabbed >= 0
}

func (p *placer) release(at picture.Pointer) {
	p.move(at)
	if moved := p.moving; moved != nil {
		p.moving = nil
		if old := p.marks().Measurement(moved.Name); old != nil && !slices.Equal(old.Points, moved.Points) {
			p.ws.Leader.EditMarks("Move "+moved.Name, func(s *marks.Set) { *s.Measurement(moved.Name) = *moved })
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
	if !p.Picture.IsHovering() || !p.pointer.Inside || len(p.placed.Points) == len(p.hints) {
		drawShape(o, p.shape, p.placed.Points, p.colour)
		return
	}
	draft := p.placed
	if len(draft.Points) > 0 {
		draft.Points = append(slices.Clip(draft.Points), p.spot())
		drawShape(o, p.shape, draft.Points, p.colour)
		p.drawValue(o, draft)
	}
	p.loupe.draw(o, o.FromRecorded(p.spot().Point))
}

// drawValue writes what an unfinished measurement would give. A line that sets the scale gives its length.
func (p *placer) drawValue(o picture.Overlay, draft marks.Measurement) {
	kind := analyses.Named(cmp.Or(p.kind, "distance"))
	if kind.Value == nil || len(draft.Points) != len(kind.Hints) {
		return
	}
	draft.Kind = kind.Name
	if q, err := o.Recording.Value(draft); err == nil {
		o.Caption(p.pointer.At, q.String(), p.colour)
	}
}

// keep adds a finished measurement to the recipe.
func (m *measurer) keep(done marks.Measurement) {
	name, err := m.ws.Leader.AddMeasurement(done)
	m.complain(err)
	if name != "" {
		m.choose(name)
	}
}

func (m *measurer) takeRuler(line marks.Measurement) {
	c := marks.Calibration{From: line.Points[0].Point, To: line.Points[1].Point, Precision: line.Precision}
	if c.Pixels(1) < 2 {
		m.ws.Warn("The two ends are in the same place. Click two marks that are far apart.")
		return
	}
	m.Picture.UseTool(nil)
	// Fyne takes the keyboard away as the click ends, so the dialog comes after it.
	leader := m.ws.Leader
	m.ws.After(0, func() { m.askLength(leader, c) })
}

func (m *measurer) askLength(leader *workspace.Recording, c marks.Calibration) {
	note := fmt.Sprintf("The line is %.1f pixels long. How long is it really? Type a length such as 30 mm.", c.Pixels(leader.Scale().Aspect()))
	m.Dialogs.AskText("Calibrate", note, "", "Calibrate", func(text string) (err error) {
		c.Metres, err = gauge.ParseLength(text, leader.Marks().Units.Length)
		if err != nil || !leader.IsLeader() {
			return err
		}
		if err := c.Validate(); err != nil {
			return err
		}
		leader.EditMarks("Calibration", func(s *marks.Set) { s.Calibration = c })
		m.ws.Notify("Calibrated: " + leader.Scale().String() + ".")
		return nil
	})
}

func (m *measurer) setAxes(line marks.Measurement) {
	const sameSpot = 12
	s, origin, through := m.ws.Leader.Streams(), line.Points[0].Point, line.Points[1].Point
	if through.Sub(origin).Length() < sameSpot*line.Precision.Pixels() {
		through = s.ToRecorded(s.FromRecorded(origin).Add(marks.Point{X: 1}))
	}
	m.Picture.UseTool(nil)
	m.ws.Leader.EditMarks("Axes", func(s *marks.Set) { s.Axes = new(marks.AxesThrough(origin, through)) })
}
