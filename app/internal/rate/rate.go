//go:build !nogui

// Package rate asks for a rate in frames a second.
package rate

import (
	"errors"
	"strings"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// AskCapture lets the user supply the leader's rate, or override its file's.
func AskCapture(ws *workspace.Workspace, dialogs *dialog.Stack) {
	r, initial := ws.Leader, ""
	if r == nil {
		return
	}
	note := "The file does not say how fast it was recorded. Type its rate in frames a second, to see times and speeds. It is remembered."
	if own := r.FileInfo().Rate; own > 0 {
		note = "The file says " + units.Rate(own) + ". To replace its times, type another rate in frames a second. Leave this empty to keep them."
	}
	own, ownText := r.FileInfo(), units.Significant(float64(r.FileInfo().Rate), 6)
	if own.PlaybackRate {
		note, initial = "This video plays at "+units.Rate(own.Rate)+", but slow motion is recorded faster than it plays. At how many frames a second was it recorded? It is remembered.", ownText
	}
	if supplied := r.Recipe().Rate; supplied > 0 && !(own.PlaybackRate && supplied == own.Rate) {
		initial = units.Significant(float64(supplied), 9)
	}
	dialogs.AskText("Capture rate", note, initial, "Set", func(text string) (err error) {
		var rate frame.Rate
		text = strings.TrimSpace(text)
		switch {
		case text == "":
		case text == ownText && own.PlaybackRate:
			rate = own.Rate
		default:
			rate, err = Parse(text)
		}
		if err != nil {
			return err
		}
		return r.SupplyRate(rate)
	})
}

// Parse reads one that the user typed.
func Parse(text string) (frame.Rate, error) {
	const slowest = 1e-6
	rate, err := units.ParseNumber(strings.TrimSuffix(strings.TrimSpace(text), "fps"))
	if err == nil && (rate < slowest || rate > recipe.MaxRate) {
		err = errors.New("give a number of frames a second above 0, such as 5000")
	}
	return frame.Rate(rate), err
}
