//go:build !nogui

package ui

import (
	"slices"

	"fyne.io/fyne/v2"
)

// A Select chooses one of a few options from a menu.
type Select struct {
	Button
	Options []string
	// OnChanged hears the user's choices, and not those of SetSelected.
	OnChanged func(string)
}

// NewSelect returns a Select that shows its first option.
func NewSelect(options []string, changed func(string)) *Select {
	s := &Select{Options: options, OnChanged: changed}
	s.Kind, s.Drops, s.OnTapped = Framed, true, s.open
	if len(options) > 0 {
		s.Text = options[0]
	}
	s.extend(s)
	return s
}

// Selected returns the option shown.
func (s *Select) Selected() string { return s.Text }

// SelectedIndex returns the position of the option shown, or -1.
func (s *Select) SelectedIndex() int { return slices.Index(s.Options, s.Text) }

// SetSelected shows an option, without calling OnChanged.
func (s *Select) SetSelected(option string) { s.SetText(option) }

// Choose does what the user's choice of an option does.
func (s *Select) Choose(option string) {
	s.SetText(option)
	if s.OnChanged != nil {
		s.OnChanged(option)
	}
}

func (s *Select) open() {
	items := make([]MenuItem, len(s.Options))
	for i, option := range s.Options {
		items[i] = MenuItem{Label: option, Checked: option == s.Text, Run: func() { s.Choose(option) }}
	}
	ShowMenu(s, items).Highlight(s.SelectedIndex())
}

// TypedKey implements fyne.Focusable.
func (s *Select) TypedKey(e *fyne.KeyEvent) {
	step, steps := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1}[e.Name]
	if !steps {
		PassKey(e)
	} else if i := s.SelectedIndex() + step; i >= 0 && i < len(s.Options) {
		s.Choose(s.Options[i])
	}
}
