//go:build !nogui

package compare

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
)

// momentControls lead through marking the same moment in each camera.
type momentControls struct {
	panel          *panel
	view           *fyne.Container
	mark           *action.Action
	button, finish *ui.Button
	note           *ui.Paragraph
}

func newMomentControls(p *panel) *momentControls {
	m := &momentControls{panel: p, note: ui.Note(""), finish: ui.NewButton("Finish", p.ws.ForgetMoment)}
	m.mark = p.addAction(action.Action{Label: "Mark the same moment", Group: action.ViewComparison, Enabled: p.hasFollowers, Run: m.markLeader})
	m.button = p.Actions.PanelButton(m.mark, "")
	m.view = ui.Column(container.NewBorder(nil, nil, nil, m.finish, m.button), m.note)
	return m
}

// markLeader goes on to the next camera that has no mark.
func (m *momentControls) markLeader() {
	p := m.panel
	p.ws.MarkMoment(p.ws.Leader)
	if next := p.ws.NextToMark(); next != nil {
		p.Picture.Activate(next.Camera())
	}
	p.Tabs.Show(p.tab)
}

func (m *momentControls) show() {
	ws := m.panel.ws
	number := ws.Leader.Camera().Place() + 1
	m.button.SetText(fmt.Sprint("Mark the same moment in ", number))
	ui.SetVisible(m.finish, ws.IsMarkingMoment())
	if ws.IsMarkingMoment() {
		m.note.SetText(fmt.Sprintf("Now go to the frame at which camera %d sees that event, and mark it.", number))
	} else {
		m.note.SetText("To find the offsets, go to an event that all saw, such as a flash, and mark it in each camera.")
	}
	m.view.Refresh()
}
