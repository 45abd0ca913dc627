//go:build !nogui

// Package ui has the window's controls. Unlike Fyne's own, none keeps the
// keyboard after a click, and each passes on the keys that it has no use for, so
// that the window's keys work whichever control was used last.
package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
)

// PositionOf returns the position of an object in its window.
func PositionOf(o fyne.CanvasObject) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(o)
}

// PassKey hands a key to the window, for a focused control.
func PassKey(e *fyne.KeyEvent) {
	if c := look.Canvas(); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(e)
	}
}

// PassRune hands a character to the window, for a focused control.
func PassRune(r rune) {
	if c := look.Canvas(); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(r)
	}
}

// OnFocus hears of each control that gets the keyboard, so that the window can
// scroll to it.
var OnFocus = func(fyne.CanvasObject) {}

// Reveal scrolls as little as brings an object into view, if it lies in the
// scroll's content.
func Reveal(s *container.Scroll, o fyne.CanvasObject) {
	const margin = 12
	if !holds(s.Content, o) {
		return
	}
	top := PositionOf(o).Y - PositionOf(s).Y
	if above, below := top-margin, top+o.Size().Height+margin-s.Size().Height; above < 0 {
		ScrollBy(s, above)
	} else if below > 0 {
		ScrollBy(s, below)
	}
}

func holds(outer, o fyne.CanvasObject) bool {
	box, isBox := outer.(*fyne.Container)
	return outer == o || isBox && slices.ContainsFunc(box.Objects, func(child fyne.CanvasObject) bool { return holds(child, o) })
}

// ScrollBy scrolls down, or up by a negative distance.
func ScrollBy(s *container.Scroll, distance float32) {
	s.ScrollToOffset(fyne.NewPos(0, max(0, min(s.Offset.Y+distance, s.Content.MinSize().Height-s.Size().Height))))
}

// A control is an object that can have the keyboard.
type control interface {
	fyne.CanvasObject
	fyne.Focusable
}

// release gives the keyboard back to the window, if o has it.
func release(o control) {
	if c := look.Canvas(); c != nil && c.Focused() == o {
		c.Unfocus()
	}
}

// IsEnter reports whether a key is either of the two that confirm.
func IsEnter(e *fyne.KeyEvent) bool { return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter }
