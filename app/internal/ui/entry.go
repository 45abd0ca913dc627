//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
)

// An Entry is one line of text. Enter and Escape leave it, or confirm and cancel
// the dialog that it is in.
type Entry struct {
	widget.Entry
	// OnCommit hears the changed text when the user presses Enter or moves on.
	// Escape restores the text instead.
	OnCommit func(string)

	committed string
	// clicked tells the focus that a click gave from that of Tab.
	clicked bool
}

// NewEntry returns an empty entry. Commit may be nil.
func NewEntry(placeholder string, commit func(string)) *Entry {
	e := &Entry{OnCommit: commit}
	e.PlaceHolder, e.Wrapping, e.Scroll = placeholder, fyne.TextWrap(fyne.TextTruncateClip), fyne.ScrollHorizontalOnly
	e.ExtendBaseWidget(e)
	return e
}

// Set shows a text, without calling OnCommit.
func (e *Entry) Set(text string) {
	e.committed = text
	if e.Text != text {
		e.SetText(text)
	}
}

// MouseDown implements desktop.Mouseable.
func (e *Entry) MouseDown(m *desktop.MouseEvent) {
	e.clicked = true
	e.Entry.MouseDown(m)
	e.clicked = false
}

// FocusGained selects the text when the keyboard came here, so that typing replaces it.
func (e *Entry) FocusGained() {
	e.Entry.FocusGained()
	e.committed = e.Text
	if !e.clicked {
		e.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
		OnFocus(e)
	}
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.Entry.FocusLost()
	e.commit()
}

func (e *Entry) commit() {
	if e.Text != e.committed && e.OnCommit != nil {
		e.committed = e.Text
		e.OnCommit(e.Text)
	}
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	switch {
	case IsEnter(key):
		e.commit()
	case key.Name != fyne.KeyEscape:
		e.Entry.TypedKey(key)
		return
	case e.OnCommit != nil:
		e.Set(e.committed)
	}
	if c := look.Canvas(); c != nil && c.Overlays().Top() != nil {
		PassKey(key)
		return
	}
	release(e)
}

// TypedShortcut passes on those that have nothing to do with text, such as Ctrl+O.
func (e *Entry) TypedShortcut(s fyne.Shortcut) {
	custom, isCustom := s.(*desktop.CustomShortcut)
	if window, ok := look.Canvas().(fyne.Shortcutable); ok && isCustom && len(custom.KeyName) == 1 {
		window.TypedShortcut(s)
		return
	}
	e.Entry.TypedShortcut(s)
}

// SetEnabled is for the controls that have no such method.
func SetEnabled(control fyne.Disableable, enabled bool) {
	if enabled {
		control.Enable()
	} else {
		control.Disable()
	}
}
