//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// A Slider chooses a number by dragging, or by Left and Right after Tab.
type Slider struct{ widget.Slider }

// NewSlider returns a slider at its lowest value.
func NewSlider(low, high, step float64, changed func(float64)) *Slider {
	s := &Slider{widget.Slider{Min: low, Max: high, Step: step, Value: low, OnChanged: changed}}
	s.ExtendBaseWidget(s)
	return s
}

// Set shows a value, without calling OnChanged.
func (s *Slider) Set(value float64) { update(s, &s.Value, max(s.Min, min(s.Max, value))) }

// Tapped implements fyne.Tappable.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	s.Slider.Tapped(e)
	release(s)
}

// FocusGained implements fyne.Focusable.
func (s *Slider) FocusGained() {
	s.Slider.FocusGained()
	OnFocus(s)
}

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyLeft || e.Name == fyne.KeyRight {
		s.Slider.TypedKey(e)
		return
	}
	PassKey(e)
}

// TypedRune implements fyne.Focusable.
func (s *Slider) TypedRune(r rune) { PassRune(r) }
