//go:build !nogui

package measure

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace/marks"
)

// The scaleSection is the part of the panel that says and sets what is measured in.
type scaleSection struct {
	*measurer
	content *fyne.Container
	note    *ui.Paragraph
}

func newScaleSection(m *measurer) *scaleSection {
	s := &scaleSection{measurer: m, note: ui.Note("")}
	reset := m.Actions.Add(action.Action{Label: "Remove the calibration and axes", Group: action.MeasureScale, Icon: look.Delete,
		Enabled: func() bool { return m.ws.Leader.Scale().IsSet() },
		Run: func() {
			m.ws.Leader.EditMarks("Remove the scale", func(s *marks.Set) { s.Calibration, s.Axes = marks.Calibration{}, nil })
		}})
	axes := m.Actions.PanelButton(m.axes.Action, "Axes")
	axes.Icon = look.Axes
	s.content = ui.Column(ui.Heading("Scale"), s.note,
		container.NewBorder(nil, nil, nil, m.Actions.PanelButton(reset, ""), container.NewGridWithColumns(2, m.Actions.PanelButton(m.calibrate.Action, "Calibrate"), axes)))
	return s
}

func (s *scaleSection) show() {
	s.note.SetText("Not calibrated: lengths are in pixels.")
	if !s.marks().Calibration.IsZero() {
		s.note.SetText(s.ws.Leader.Scale().String() + ".")
	}
}
