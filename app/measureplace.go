//go:build !nogui

package app

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

const (
	speedIcon  look.Icon = `<circle cx="5.5" cy="17.5" r="2"/><path d="M9 15L19 7M14 6.5L19 7L18.5 12"/>`
	lineIcon   look.Icon = `<path d="M3 19H21M3 14H6L9 5L13 14L16 10L18 14H21"/>`
	regionIcon look.Icon = `<path d="M4 5H20V19H4Z"/><path fill="ink" d="M12 9A3 3 0 0 1 12 15Z"/><circle cx="12" cy="12" r="3"/>`
)

// A measurePlacer is a tool that collects points, by clicks or by a drag.
type measurePlacer struct {
	*measurer
	kind marks.Kind
	// hints has what to do for each point.
	hints  []string
	colour color.NRGBA
	finish func(marks.Measurement)

	placed  marks.Measurement
	pointer pointer
	// grabbed is the point of measurer.moving that is being dragged.
	grabbed int
	loupe   measureLoupe
}

func (m *measurer) addPlacers() {
	add := func(t tool, p *measurePlacer) *tool {
		p.measurer = m
		t.hint, t.draw, t.press, t.release = p.hint, p.draw, p.press, p.release
		t.hover, t.drag, t.end = p.move, p.move, p.reset
		t.holds = func() bool { return m.moving != nil }
		return m.w.addTool(t)
	}
	m.calibrate = add(tool{label: "Calibrate", group: measureScale, keys: []string{"U"}, icon: look.Ruler}, &measurePlacer{colour: look.Warning, finish: m.takeRuler,
		hints: []string{"Click one end of something whose length you know. Longer is better.", "Click its other end. Shift keeps the line level or upright."}})
	m.axes = add(tool{label: "Set the origin and axes", group: measureScale, keys: []string{"Shift+U"}}, &measurePlacer{colour: look.Warning, finish: m.setAxes,
		hints: []string{"Click the origin.", "Click a point on the x axis, or the origin again to keep it level."}})
	for _, spec := range []struct {
		tool
		kind  marks.Kind
		hints []string
	}{
		{tool{label: "Distance", keys: []string{"D"}, icon: look.Distance}, marks.Distance, []string{"Click the first point.", "Click the second point."}},
		{tool{label: "Angle", keys: []string{"G"}, icon: look.Angle}, marks.Angle, []string{"Click a point on one arm.", "Click the corner.", "Click a point on the other arm."}},
		{tool{label: "Speed", keys: []string{"V"}, icon: speedIcon}, marks.Speed, []string{"Click something that moves.", "Step to another frame, and click the same thing there."}},
		{tool{label: "Line profile and kymograph", keys: []string{"Shift+D"}, icon: lineIcon}, marks.Line, []string{"Click where the line begins.", "Click where it ends."}},
		{tool{label: "Region brightness", keys: []string{"B"}, icon: regionIcon}, marks.Region, []string{"Click a corner of the region.", "Click the opposite corner."}},
	} {
		spec.group = measureShapes
		m.placers[spec.kind] = add(spec.tool, &measurePlacer{kind: spec.kind, hints: spec.hints, colour: measurementColour, finish: m.keep})
	}
}

func (p *measurePlacer) hint() string { return p.hints[min(len(p.placed.Points), len(p.hints)-1)] }

func (p *measurePlacer) reset() { p.placed, p.moving, p.pointer = marks.Measurement{}, nil, pointer{} }

// spot returns the pointer's place, held level or upright by Shift.
func (p *measurePlacer) spot() marks.Spot {
	s := marks.Spot{Frame: p.w.doc.shown.number(), Point: p.pointer.recorded}
	if n := len(p.placed.Points); n > 0 && p.pointer.shift && p.kind != marks.Region {
		if last := p.placed.Points[n-1]; math.Abs(s.X-last.X) < math.Abs(s.Y-last.Y) {
			s.X = last.X
		} else {
			s.Y = last.Y
		}
	}
	return s
}

func (p *measurePlacer) isNear(recorded marks.Point) bool {
	return p.w.doc.streams.fromRecorded(recorded).Sub(p.pointer.at).Length() <= p.pointer.reach
}

func (p *measurePlacer) move(at pointer) {
	p.pointer = at
	if p.moving != nil && at.inside {
		p.moving.Points[p.grabbed].Point = at.recorded
	}
}

func (p *measurePlacer) press(at pointer) {
	p.pointer = at
	if len(p.placed.Points) < len(p.hints) && (len(p.placed.Points) > 0 || !p.grab()) {
		p.place()
	}
}

// grab takes hold of a point of the chosen measurement, if one is under the pointer.
func (p *measurePlacer) grab() bool {
	chosen := p.marks().Measurement(p.chosen)
	if chosen == nil || chosen.Kind != p.kind {
		return false
	}
	p.grabbed = slices.IndexFunc(chosen.Points, func(s marks.Spot) bool {
		return p.isNear(s.Point) && (p.kind != marks.Speed || s.Frame == p.w.doc.shown.number())
	})
	if p.grabbed >= 0 {
		p.moving = new(*chosen)
		p.moving.Points = slices.Clone(chosen.Points)
	}
	return p.grabbed >= 0
}

func (p *measurePlacer) release(at pointer) {
	p.move(at)
	if moved := p.moving; moved != nil {
		p.moving = nil
		if old := p.marks().Measurement(moved.Name); old != nil && !slices.Equal(old.Points, moved.Points) {
			p.edit("Move "+moved.Name, func(s *marks.Set) { *s.Measurement(moved.Name) = *moved })
		}
	} else if len(p.placed.Points) == 1 && p.kind != marks.Speed && !p.isNear(p.placed.Points[0].Point) && at.inside {
		p.place()
	}
	if done := p.placed; len(done.Points) == len(p.hints) {
		p.placed = marks.Measurement{}
		p.finish(done)
	}
}

func (p *measurePlacer) place() {
	d := p.w.doc
	if !p.pointer.inside {
		p.w.warn(outsidePicture)
		return
	}
	if n := len(p.placed.Points); n > 0 && p.kind == marks.Speed && p.placed.Points[0].Frame == d.shown.number() {
		p.w.warn("A speed needs two frames. Step to another with the arrow keys, then click.")
		return
	}
	// A point is placed to within about half a pixel of the screen.
	view := p.w.picture.zoom.view
	precision := marks.Precision(max(0.5, 0.5/view.Scale) / d.streams.chain.Map.Scale())
	p.placed = marks.Measurement{Kind: p.kind, Points: append(p.placed.Points, p.spot()), Precision: max(p.placed.Precision, precision)}
}

func (p *measurePlacer) draw(o overlay) {
	if !p.w.picture.tools.hovering || !p.pointer.inside || len(p.placed.Points) == len(p.hints) {
		o.drawShape(p.placed, p.colour)
		return
	}
	draft := p.placed
	if len(draft.Points) > 0 {
		draft.Points = append(slices.Clip(draft.Points), p.spot())
		o.drawShape(draft, p.colour)
		if q, err := gauge.ScaleOf(p.marks()).Measure(o.doc.info(), draft); err == nil && p.kind != marks.Region {
			o.label(p.pointer.at, q.String(), p.colour)
		}
	}
	p.loupe.draw(o, o.fromRecorded(p.spot().Point))
}

// keep adds a finished measurement to the recipe.
func (m *measurer) keep(done marks.Measurement) {
	if _, err := gauge.ScaleOf(m.marks()).Measure(m.w.doc.info(), done); err != nil {
		m.complain(err)
		if !errors.Is(err, gauge.ErrUnknownRate) {
			return
		}
	}
	word := capitalised(string(done.Kind))
	done.Name = m.marks().FreeName(word)
	m.edit(word, func(s *marks.Set) { s.Measurements = append(s.Measurements, done) })
	m.choose(done.Name)
}

func (m *measurer) takeRuler(line marks.Measurement) {
	c := marks.Calibration{From: line.Points[0].Point, To: line.Points[1].Point, Precision: line.Precision}
	if c.Pixels() < 2 {
		m.w.warn("The two ends are in the same place. Click two marks that are far apart.")
		return
	}
	m.w.useTool(nil)
	// Fyne takes the keyboard away as the click ends, so the dialog comes after it.
	d := m.w.doc
	m.w.after(0, func() { m.askLength(d, c) })
}

func (m *measurer) askLength(d *document, c marks.Calibration) {
	note := fmt.Sprintf("The line is %.1f pixels long. How long is it really? Type a length such as 30 mm.", c.Pixels())
	m.w.askText("Calibrate", note, "", "Calibrate", func(text string) (err error) {
		c.Metres, err = gauge.ParseLength(text)
		if err != nil || d.isClosed() {
			return err
		}
		if err := c.Validate(); err != nil {
			return err
		}
		m.edit("Calibration", func(s *marks.Set) { s.Calibration = c })
		m.w.notify("Calibrated: " + gauge.ScaleOf(m.marks()).String() + ".")
		return nil
	})
}

func (m *measurer) setAxes(line marks.Measurement) {
	const sameSpot = 12
	s, origin, through := m.w.doc.streams, line.Points[0].Point, line.Points[1].Point
	if through.Sub(origin).Length() < sameSpot*line.Precision.Pixels() {
		through = s.toRecorded(s.fromRecorded(origin).Add(marks.Point{X: 1}))
	}
	m.w.useTool(nil)
	m.edit("Axes", func(s *marks.Set) { s.Axes = new(marks.AxesThrough(origin, through)) })
}
