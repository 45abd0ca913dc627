//go:build !nogui

// Package ui has the window's controls. Unlike Fyne's own, none keeps the
// keyboard after a click, and each passes on the keys that it has no use for, so
// that the window's keys work whichever control was used last.
package ui

import "fyne.io/fyne/v2"

func canvasOf(o fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(o)
}

// PositionOf returns the position of an object in its window.
func PositionOf(o fyne.CanvasObject) fyne.Position {
	return fyne.CurrentApp().Driver().AbsolutePositionForObject(o)
}

// PassKey hands a key to the window, on behalf of a focused control.
func PassKey(from fyne.CanvasObject, e *fyne.KeyEvent) {
	if c := canvasOf(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(e)
	}
}

// PassRune hands a character to the window, on behalf of a focused control.
func PassRune(from fyne.CanvasObject, r rune) {
	if c := canvasOf(from); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(r)
	}
}

// A control is an object that can have the keyboard.
type control interface {
	fyne.CanvasObject
	fyne.Focusable
}

// release gives the keyboard back to the window, if o has it.
func release(o control) {
	if c := canvasOf(o); c != nil && c.Focused() == o {
		c.Unfocus()
	}
}

// IsEnter reports whether a key is either of the two that confirm.
func IsEnter(e *fyne.KeyEvent) bool { return e.Name == fyne.KeyReturn || e.Name == fyne.KeyEnter }
