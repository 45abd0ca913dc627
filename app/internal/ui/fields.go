//go:build !nogui

package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
)

// FieldTable lists names beside their values, of which it shows only the start.
func FieldTable(fields []frame.Field) fyne.CanvasObject {
	const nameWidth, longestValue = 108, 400
	table := container.New(layout.NewCustomPaddedVBoxLayout(3))
	for _, f := range fields {
		if runes := []rune(f.Value); len(runes) > longestValue {
			f.Value = string(runes[:longestValue]) + "…"
		}
		table.Objects = append(table.Objects,
			container.NewBorder(nil, nil, Wide(nameWidth, Note(f.Name)), nil, NewParagraph(f.Value, look.Text)))
	}
	return table
}
