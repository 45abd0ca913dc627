//go:build !nogui

package files

import (
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/arrangement"
)

const (
	curveIcon look.Icon = `<path d="M3 14H7L10 5L14 19L17 12H21"/>`
	pageIcon  look.Icon = `<path d="M6 3H14L18 7V21H6ZM14 3V7H18"/>`
)

func iconOf(name string) look.Icon {
	switch {
	case holdings.IsNamedRecording(name), arrangement.IsNamed(name):
		return look.Film
	case workspace.IsSensorFile(name):
		return curveIcon
	}
	return pageIcon
}

// mayHold is false only for a file whose name says that it is something else.
func mayHold(name string, wanted chooser.Wanted) bool {
	switch wanted {
	case chooser.Recordings:
		return !holdings.Notes.Has(name)
	case chooser.SensorFiles:
		return !holdings.IsNamedRecording(name) && !holdings.IsRecipe(name) && !holdings.Companions.Has(name) && !arrangement.IsNamed(name)
	}
	return true
}
