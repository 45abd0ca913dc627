//go:build !nogui

package ui

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
)

// DoubleClickInterval is the longest between two clicks that count as one gesture.
const DoubleClickInterval = 400 * time.Millisecond

// WheelNotch is how far Fyne scrolls for one notch of a wheel.
const WheelNotch = 25

// WheelZoom returns the factor for a turn of the wheel, which Fyne accelerates.
func WheelZoom(e *fyne.ScrollEvent) float64 {
	return math.Exp2(max(-4, min(4, float64(e.Scrolled.DY)/WheelNotch)) / 3)
}
