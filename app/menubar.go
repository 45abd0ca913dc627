//go:build !nogui

package app

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

// The menuBar is the window's top row: the menus, then the side panel's tabs.
type menuBar struct {
	w       *window
	menus   []menu
	buttons []*ui.BarButton
	// prominent actions have a button of their own, at the far end.
	prominent []*action
}

func newMenuBar(w *window) *menuBar {
	b := &menuBar{w: w}
	w.addAction(action{label: "Open the menus", group: helpAll, keys: []string{"F10", "Alt+F"}, unlisted: true, always: true,
		run: func() { b.open(0).Advance(1) }})
	return b
}

// promote gives an action a button in the top row.
func (w *window) promote(a *action) { w.menuBar.prominent = append(w.menuBar.prominent, a) }

// build comes after all actions have been added.
func (b *menuBar) build() fyne.CanvasObject {
	row := container.New(layout.NewCustomPaddedHBoxLayout(0))
	for m := range menuCount {
		if len(b.w.actionsIn(m)) > 0 {
			i := len(b.menus)
			button := ui.NewBarButton(m.String(), "", func() { b.open(i) })
			b.menus, b.buttons = append(b.menus, m), append(b.buttons, button)
			row.Add(button)
		}
	}
	row.Add(layout.NewSpacer())
	row.Add(b.w.side.switcher())
	for _, a := range b.prominent {
		button := b.w.barButton(a, a.name())
		button.Kind = ui.Framed
		row.Add(container.New(layout.NewCustomPaddedLayout(0, 0, look.Gap, 0), button))
	}
	return ui.Inset(4, 3, row)
}

func (w *window) actionsIn(m menu) []*action {
	list := slices.DeleteFunc(slices.Clone(w.actions), func(a *action) bool { return a.group.menu() != m })
	slices.SortStableFunc(list, func(a, b *action) int { return cmp.Compare(a.group, b.group) })
	return list
}

func (b *menuBar) items(m menu) (items []ui.MenuItem) {
	list := slices.DeleteFunc(b.w.actionsIn(m), func(a *action) bool { return a.unlisted })
	for i, a := range list {
		if i > 0 && a.group != list[i-1].group {
			items = append(items, ui.MenuItem{})
		}
		if a == b.w.quitAction {
			items = append(items, b.w.recentItems()...)
		}
		items = append(items, b.w.menuItem(a))
	}
	return items
}

func (b *menuBar) open(i int) *ui.Menu {
	b.buttons[i].SetOn(true)
	m := ui.ShowMenu(b.buttons[i], b.items(b.menus[i]))
	m.OnClosed = func() { b.buttons[i].SetOn(false) }
	m.OnSide = func(step int) {
		m.Close()
		b.open((i + step + len(b.menus)) % len(b.menus)).Advance(1)
	}
	m.OnOutside = func(at fyne.Position) {
		for j, button := range b.buttons {
			if p := at.Subtract(ui.PositionOf(button)); j != i && ui.Within(p, button.Size()) {
				m.Close()
				b.open(j)
			}
		}
	}
	return m
}
