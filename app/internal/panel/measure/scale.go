//go:build !nogui

package measure

import (
	"cmp"
	"strings"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// The scaleSection is the part of the panel that says and sets what is measured in.
type scaleSection struct {
	*measurer
	calibrate, zero *ui.Button
	note            *ui.Paragraph
}

func newScaleSection(m *measurer) *scaleSection {
	s := &scaleSection{measurer: m, note: ui.Note("")}
	add := m.Actions.Add
	remove := add(action.Action{Label: "Remove the calibration and axes", Group: action.MeasureScale, Unlisted: true,
		Enabled: func() bool { return m.marks().IsCalibrated() || m.marks().Axes != nil },
		Run: func() {
			m.ws.Leader.EditMarks("Remove the scale", func(s *marks.Set) { s.Calibration, s.Plane, s.Axes = marks.Calibration{}, marks.Plane{}, nil })
		}})
	lens := add(action.Action{Label: "Lens…", Group: action.MeasureScale, Checked: func() bool { return m.marks().Lens != nil }, Run: m.showLens})
	choose := add(action.Action{Label: "Units…", Group: action.MeasureScale, Run: s.askUnits})
	here := add(action.Action{Label: "Set time zero at this frame", Group: action.EditRange, Keys: []string{"Ctrl+T"}, Run: s.setZero})
	back := add(action.Action{Label: "Back to the camera's time zero", Group: action.EditRange,
		Enabled: func() bool { return m.ws.Leader.Recipe().Zero != nil }, Run: func() { m.ws.Leader.SetZero(nil) }})

	s.calibrate, s.zero = m.actionsButton("Calibrate", append(m.calibrators, remove, nil, lens, choose)...), m.actionsButton("Time zero", here, back)
	return s
}

func (s *scaleSection) show() {
	text := "Not calibrated: lengths are in pixels."
	if s.marks().IsCalibrated() {
		text = s.ws.Leader.Scale().String() + "."
	}
	s.note.SetText(text)
}

func (s *scaleSection) setZero() {
	leader := s.ws.Leader
	number := leader.Info().Number(s.ws.Playhead())
	leader.SetZero(&number)
	if !leader.IsTimed() {
		s.complain(gauge.ErrUnknownRate)
	}
}

func (s *scaleSection) askUnits() {
	const automatic = "automatic"
	leader := s.ws.Leader
	chosen, form := leader.Marks().Units, ui.Form()
	add := func(label string, symbol *units.Symbol, symbols []units.Symbol) {
		options := []string{automatic}
		for _, s := range symbols {
			options = append(options, string(s))
		}
		choice := ui.NewSelect(options, func(option string) { *symbol = units.Symbol(strings.TrimPrefix(option, automatic)) })
		choice.SetSelected(cmp.Or(string(*symbol), automatic))
		form.Objects = append(form.Objects, ui.Label(label), choice)
	}
	add("Length", &chosen.Length, units.Lengths)
	add("Speed", &chosen.Speed, units.Speeds)
	add("Acceleration", &chosen.Acceleration, units.Accelerations)
	note := ui.Note("These are for results and plots, once there is a calibration. CSV files stay in metres and seconds.")
	s.Dialogs.Show(dialog.Dialog{Title: "Units", Body: ui.Column(note, form), Verb: "Set", OnConfirm: func() error {
		leader.EditMarks("Units", func(s *marks.Set) { s.Units = chosen })
		return nil
	}})
}
