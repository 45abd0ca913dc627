//go:build !nogui

package measure

import (
	"cmp"
	"errors"
	"fmt"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// addCalibrators adds the tools that set the scale and the axes.
func (m *measurer) addCalibrators() []*action.Action {
	add := func(label, key string, icon look.Icon, p *placer) *action.Action {
		p.colour = look.Warning
		return m.addPlacer(picture.Tool{Label: label, Group: action.MeasureScale, Keys: []string{key}, Icon: icon}, p)
	}
	line := add("Calibrate by a length", "U", look.Ruler, &placer{finish: m.takeRuler,
		hints: []string{"Click one end of something whose length you know. Longer is better.", "Click its other end. Shift keeps the line level or upright."}})
	plane := add("Calibrate by a rectangle, for an oblique view", "Ctrl+U", "", &placer{finish: m.takeRectangle, closed: true, held: m.rectangle, adjust: m.adjustRectangle,
		hints: []string{
			"Click a corner of a rectangle of known size, in the plane of the motion. Larger is better.",
			"Click the next corner. The x axis runs this way.", "Click the corner opposite the first.", "Click the last corner.",
		}})
	axes := add("Set the origin and axes", "Shift+U", "", &placer{finish: m.setAxes,
		hints: []string{"Click the origin.", "Click a point on the x axis, or the origin again to keep it level."}})
	return []*action.Action{line, plane, axes}
}

func (m *measurer) takeRuler(line marks.Measurement) {
	c := marks.Calibration{From: line.Points[0].Point, To: line.Points[1].Point, Precision: line.Precision}
	if c.Pixels(1) < 2 {
		m.ws.Warn("The two ends are in the same place. Click two marks that are far apart.")
		return
	}
	m.afterClick(func(leader *workspace.Recording) { m.askLength(leader, c) })
}

// afterClick puts the tool down and shows a dialog. Fyne takes the keyboard away as a
// click ends, so the dialog comes after it.
func (m *measurer) afterClick(show func(*workspace.Recording)) {
	leader := m.ws.Leader
	m.Picture.UseTool(nil)
	m.ws.After(0, func() { show(leader) })
}

func (m *measurer) askLength(leader *workspace.Recording, c marks.Calibration) {
	note := fmt.Sprintf("The line is %.1f pixels long. How long is it really? Type a length such as 30 mm or 2 in.", c.Pixels(leader.Scale().Aspect()))
	m.Dialogs.AskText("Calibrate", note, "", "Calibrate", func(text string) (err error) {
		if c.Metres, err = gauge.ParseLength(text, leader.Marks().Units.Length); err != nil {
			return err
		}
		return m.calibrateBy(leader, c, marks.Plane{}, text)
	})
}

// calibrateBy takes a line or a plane. The other is zero. If its length was typed in
// inches or feet, so are the results, unless a unit has been chosen.
func (m *measurer) calibrateBy(leader *workspace.Recording, line marks.Calibration, plane marks.Plane, typed string) error {
	if !leader.IsLeader() {
		return nil
	}
	err := leader.EditScale("Calibration", func(s *marks.Set) {
		s.Calibration, s.Plane = line, plane
		if unit := gauge.UnitOf(typed); unit.IsImperial() {
			s.Units.Length = cmp.Or(s.Units.Length, unit)
		}
	})
	if err != nil {
		return err
	}
	if doubt := leader.Scale().PlaneDoubt(); doubt != "" {
		m.ws.Warn(doubt)
	} else {
		m.ws.Notify("Calibrated. " + leader.Scale().String() + ".")
	}
	return nil
}

// withCorners returns a plane with the corners that were placed, or says why not.
func (m *measurer) withCorners(plane marks.Plane, placed marks.Measurement) (_ marks.Plane, possible bool) {
	plane.Precision = placed.Precision
	for i, corner := range placed.Points {
		plane.Corners[i] = corner.Point
	}
	if err := plane.CheckCorners(); err != nil {
		m.ws.Refuse(err)
		return plane, false
	}
	return plane, true
}

func (m *measurer) takeRectangle(placed marks.Measurement) {
	if plane, possible := m.withCorners(m.marks().Plane, placed); possible {
		m.afterClick(func(leader *workspace.Recording) { m.askSize(leader, plane) })
	}
}

// rectangle returns the plane's corners, or nil.
func (m *measurer) rectangle() *marks.Measurement {
	plane := m.marks().Plane
	if plane.IsZero() {
		return nil
	}
	placed := &marks.Measurement{Precision: plane.Precision}
	for _, corner := range plane.Corners {
		placed.Points = append(placed.Points, marks.Spot{Point: corner})
	}
	return placed
}

func (m *measurer) adjustRectangle(moved marks.Measurement) {
	if plane, possible := m.withCorners(m.marks().Plane, moved); possible {
		m.complain(m.calibrateBy(m.ws.Leader, marks.Calibration{}, plane, ""))
	}
}

func (m *measurer) askSize(leader *workspace.Recording, plane marks.Plane) {
	scale := leader.Scale()
	width, height := ui.NewEntry("such as 400 mm", nil), ui.NewEntry("such as 12 in", nil)
	if plane.Width > 0 {
		width.Set(scale.FormatLength(plane.Width))
		height.Set(scale.FormatLength(plane.Height))
	}
	side := func(name string, corner int) fyne.CanvasObject {
		return ui.Label(fmt.Sprintf("%s side, %.0f pixels", name, plane.Corners[corner+1].Sub(plane.Corners[corner]).Length()))
	}
	body := ui.Column(ui.Note("How long are the first two sides that you clicked, really?"), ui.Form(side("First", 0), width, side("Second", 1), height))
	m.Dialogs.Show(dialog.Dialog{Title: "Calibrate by a rectangle", Body: body, Focus: width, Verb: "Calibrate", OnConfirm: func() (err error) {
		if width.Text != "" && height.Text == "" {
			// The dialog gives the keyboard back to the first side after this.
			m.ws.After(0, func() { look.Canvas().Focus(height) })
			return errors.New("type the second side too")
		}
		if plane.Width, plane.Height, err = gauge.ParseSides(width.Text, height.Text, scale.Units.Length); err != nil {
			return err
		}
		return m.calibrateBy(leader, marks.Calibration{}, plane, width.Text)
	}})
}

func (m *measurer) setAxes(line marks.Measurement) {
	const sameSpot = 12
	leader, origin, through := m.ws.Leader, line.Points[0].Point, line.Points[1].Point
	if s := leader.Streams(); through.Sub(origin).Length() < sameSpot*line.Precision.Pixels() {
		through = s.ToRecorded(s.FromRecorded(origin).Add(marks.Point{X: 1}))
		if scale := leader.Scale(); !m.marks().Plane.IsZero() {
			// In an oblique view, level is along the rectangle's width.
			through = scale.Recorded(scale.Flat(origin).Add(marks.Point{X: scale.Pixel()}))
		}
	}
	m.Picture.UseTool(nil)
	m.complain(leader.EditScale("Axes", func(s *marks.Set) { s.Axes = new(marks.AxesThrough(origin, through)) }))
}
