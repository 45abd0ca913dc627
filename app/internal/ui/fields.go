//go:build !nogui

package ui

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
)

// FieldTable lists names beside their values, of which it shows only the start. A value goes
// under its name where that spares a word of either from being broken.
func FieldTable(fields []frame.Field) fyne.CanvasObject {
	const nameWidth, longestValue = 108, 400
	table := container.New(layout.NewCustomPaddedVBoxLayout(3))
	for _, f := range fields {
		if runes := []rune(f.Value); len(runes) > longestValue {
			f.Value = string(runes[:longestValue]) + "…"
		}
		name, value := Note(f.Name), NewParagraph(f.Value, look.Text)
		row := container.NewBorder(nil, nil, Wide(nameWidth, name), nil, value)
		if widestWord(f.Name) > nameWidth || widestWord(f.Value) > look.PanelWidth-nameWidth-look.Gap {
			row = container.New(layout.NewCustomPaddedVBoxLayout(0), name, container.New(layout.NewCustomPaddedLayout(0, 0, look.Margin, 0), value))
		}
		table.Objects = append(table.Objects, row)
	}
	return table
}

func widestWord(text string) (width float32) {
	for word := range strings.FieldsSeq(text) {
		width = max(width, textWidth(word))
	}
	return width
}
