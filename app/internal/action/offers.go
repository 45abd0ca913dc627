//go:build !nogui

package action

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/ui"
)

// A Section is a part of the menu that a right click opens, to which any part of the window may add.
type Section int

// The sections, in their order in the menus of the picture and of the timeline.
const (
	PictureMark Section = iota
	PictureCamera
	PictureGeneral

	TimelineMark
	TimelineGeneral

	sectionCount
)

// Offer adds to a section. Items is called at the click, and may return none.
func (t *Table) Offer(s Section, items func() []ui.MenuItem) {
	t.offers[s] = append(t.offers[s], items)
}

// ShowOffers opens a menu of some sections at a position in the window.
func (t *Table) ShowOffers(at fyne.Position, sections ...Section) {
	var all []ui.MenuItem
	for _, s := range sections {
		for _, items := range t.offers[s] {
			all = append(append(all, items()...), ui.MenuItem{})
		}
	}
	ui.ShowMenuAt(at, all)
}

// Items returns those of some actions that are allowed now. Nil stands for a separator.
func (t *Table) Items(actions ...*Action) (items []ui.MenuItem) {
	for _, a := range actions {
		if a == nil {
			items = append(items, ui.MenuItem{})
		} else if t.Allows(a) {
			items = append(items, t.MenuItem(a))
		}
	}
	return items
}

// Item returns one that is not in the table, since it needs the place that was clicked.
func (t *Table) Item(label string, run func()) ui.MenuItem {
	return t.MenuItem(&Action{Label: label, Always: true, Run: run})
}
