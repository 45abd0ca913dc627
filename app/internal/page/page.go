//go:build !nogui

// Package page fills the window's middle with something other than the recording or the start screen.
package page

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
)

// A Page is such as the browser of shots. While it shows, playing is paused, and
// only the actions that need no recording are allowed.
type Page struct {
	// Title names it in the window's title.
	Title   string
	Content fyne.CanvasObject
	// Keys come before those of the table while it shows.
	Keys map[string]*action.Action
	// OnHidden may be nil. It is called when the page is closed or replaced, and when a recording opens.
	OnHidden func()
}

// A Slot shows one page or none.
type Slot struct {
	// Current is nil while there is none.
	Current *Page
	// Strip may be nil. It lies across the top of a recording's parts, at its least height, while it is
	// visible. Set it before the window is built, and call Arrange after showing or hiding it.
	Strip fyne.CanvasObject
	// OnChanged and Arrange are the window's.
	OnChanged, Arrange func()
}

// Show shows a page, or for nil the recording or the start screen again.
func (s *Slot) Show(p *Page) {
	old := s.Current
	if old == p {
		return
	}
	s.Current = p
	if old != nil && old.OnHidden != nil {
		old.OnHidden()
	}
	s.OnChanged()
}
