//go:build !nogui

package measure

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/analyses"
)

// The toolbox has a button for each group of kinds, and for each kind that is in none.
type toolbox struct {
	*measurer
	grid *fyne.Container
}

func newToolbox(m *measurer) *toolbox {
	t := &toolbox{measurer: m, grid: container.NewGridWithColumns(2)}
	groups := map[analysis.Group][]*action.Action{}
	for _, kind := range analyses.Kinds {
		groups[kind.Group] = append(groups[kind.Group], m.starters[kind])
	}
	for _, kind := range analyses.Kinds {
		switch members := groups[kind.Group]; {
		case kind.Group == "":
			button := m.Actions.PanelButton(m.starters[kind], cmp.Or(kind.Button, kind.Title))
			button.Leading = true
			t.grid.Add(button)
		case members[0] == m.starters[kind]:
			t.grid.Add(m.menuButton(string(kind.Group), members...))
		}
	}
	return t
}

// menuButton returns a button that opens a menu of actions, and is lit while one is in force.
func (m *measurer) menuButton(text string, actions ...*action.Action) *ui.Button {
	var button *ui.Button
	var names []string
	for _, a := range actions {
		names = append(names, a.Name())
	}
	button = m.Actions.PanelButton(&action.Action{Label: strings.Join(names, " · "),
		Checked: func() bool {
			return slices.ContainsFunc(actions, func(a *action.Action) bool { return a.Checked != nil && a.Checked() })
		},
		Run: func() {
			var items []ui.MenuItem
			for _, a := range actions {
				items = append(items, m.Actions.MenuItem(a))
			}
			ui.ShowMenu(button, items)
		}}, text)
	button.Drops = true
	return button
}
