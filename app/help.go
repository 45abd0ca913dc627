//go:build !nogui

package app

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/cpu"
)

func (w *window) addHelpActions() {
	w.addAction(action{label: "Keys and gestures", menu: helpMenu, keys: []string{"?", "F1"}, always: true, run: w.showHelp})
	w.addAction(action{label: "About JLX Player", menu: helpMenu, always: true, run: w.showAbout})
}

// gestures are what the pointer does, which no action describes.
var gestures = [][2]string{
	{"Zoom picture or timeline", "Wheel"},
	{"Move the picture", "Drag"},
	{"Move it while using a tool", "Middle drag"},
	{"Fit, or actual size", "Double click"},
	{"Mark a range of frames", "Shift+drag"},
}

// helpLines has a heading for each menu, and a line for each action with a key.
func (w *window) helpLines() (sections [][]fyne.CanvasObject) {
	for m := range menuCount {
		section := []fyne.CanvasObject{ui.Heading(m.String())}
		for _, a := range w.actionsIn(m) {
			if len(a.keys) > 0 {
				section = append(section, helpLine(a.name(), keyText(strings.Join(a.keys[:min(2, len(a.keys))], "   "))))
			}
		}
		if len(section) > 1 {
			sections = append(sections, section)
		}
	}
	pointer := []fyne.CanvasObject{ui.Heading("Pointer")}
	for _, g := range gestures {
		pointer = append(pointer, helpLine(g[0], g[1]))
	}
	return append(sections, pointer)
}

func helpLine(what, keys string) fyne.CanvasObject {
	name, key := ui.NewText(what, look.Text), ui.NewText(keys, look.Accent)
	name.TextSize, key.TextSize = 12, 12
	return ui.Row(name, layout.NewSpacer(), key)
}

func (w *window) showHelp() {
	const columnWidth = 296
	var lines []fyne.CanvasObject
	for _, section := range w.helpLines() {
		lines = append(lines, section...)
	}
	count := max(1, min(4, int((w.canvas.Size().Width-60)/columnWidth)))
	grid := container.NewGridWithColumns(count)
	for i := range count {
		column := container.New(layout.NewCustomPaddedVBoxLayout(2), lines[i*len(lines)/count:(i+1)*len(lines)/count]...)
		grid.Add(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 20), column))
	}
	w.showDialog(dialog{title: "Keys and gestures", body: grid, width: float32(count)*columnWidth + 40})
}

func (w *window) showAbout() {
	icon := canvas.NewImageFromResource(programIcon)
	icon.SetMinSize(fyne.NewSquareSize(64))
	text := ui.Column(
		ui.NewParagraph("Plays, measures and exports high-speed camera recordings.", look.Text),
		ui.Note(strings.TrimSpace(w.options.Version+"\nKernels: "+string(cpu.Active()))))
	w.showDialog(dialog{title: programName, body: container.NewBorder(nil, nil, container.NewCenter(icon), nil, ui.Inset(look.Margin, 0, text))})
}
