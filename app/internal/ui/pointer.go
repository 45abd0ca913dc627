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

// keying says that a key is being answered.
var keying bool

// AnswerKey calls do, during which IsKeying holds.
func AnswerKey(do func()) {
	before := keying
	keying = true
	do()
	keying = before
}

// IsKeying tells an action that a key, and not the pointer, has asked for it.
func IsKeying() bool { return keying }
