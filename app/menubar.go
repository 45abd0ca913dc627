//go:build !nogui

package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

// The menuBar is the window's top row: the menus, then the side panel's tabs.
type menuBar struct {
	actions *action.Table
	// recent returns the File menu's recent recordings.
	recent  func() []ui.MenuItem
	menus   []action.Menu
	buttons []*ui.BarButton
	// forRecording has the tabs and the prominent buttons, which are hidden while no recording shows.
	forRecording *fyne.Container
}

func newMenuBar(actions *action.Table, recent func() []ui.MenuItem) *menuBar {
	b := &menuBar{actions: actions, recent: recent}
	actions.Add(action.Action{Label: "Open the menus", Group: action.HelpAll, Keys: []string{"F10", "Alt+F"}, Unlisted: true, Always: true,
		Run: func() { b.open(0).Advance(1) }})
	return b
}

// build comes after all actions have been added.
func (b *menuBar) build(tabs fyne.CanvasObject) fyne.CanvasObject {
	row := container.New(layout.NewCustomPaddedHBoxLayout(0))
	for m := range action.MenuCount {
		if len(b.actions.In(m)) > 0 {
			i := len(b.menus)
			button := ui.NewBarButton(m.String(), "", func() { b.open(i) })
			b.menus, b.buttons = append(b.menus, m), append(b.buttons, button)
			row.Add(button)
		}
	}
	row.Add(layout.NewSpacer())
	b.forRecording = container.New(layout.NewCustomPaddedHBoxLayout(look.Gap), tabs)
	row.Add(b.forRecording)
	for _, a := range b.actions.Prominent {
		button := b.actions.BarButton(a, a.Name())
		button.Kind = ui.Framed
		b.forRecording.Add(button)
	}
	return ui.Inset(4, 3, row)
}

func (b *menuBar) items(m action.Menu) (items []ui.MenuItem) {
	list := slices.DeleteFunc(b.actions.In(m), func(a *action.Action) bool { return a.Unlisted })
	var group action.Group
	for _, a := range list {
		isItsSubmenu := func(item ui.MenuItem) bool { return item.Label == a.Submenu && len(item.Items) > 0 }
		if i := slices.IndexFunc(items, isItsSubmenu); i >= 0 {
			items[i].Items = append(items[i].Items, b.actions.MenuItem(a))
			continue
		}
		if len(items) > 0 && a.Group != group {
			items = append(items, ui.MenuItem{})
		}
		group = a.Group
		if a.Group == action.FileQuit {
			items = append(items, b.recent()...)
		}
		item := b.actions.MenuItem(a)
		if a.Submenu != "" {
			item = ui.MenuItem{Label: a.Submenu, Items: []ui.MenuItem{item}}
		}
		items = append(items, item)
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
