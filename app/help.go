//go:build !nogui

package app

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/version"
)

func (w *window) addHelpActions() {
	w.actions.Add(action.Action{Label: "Keys and gestures", Group: action.HelpAll, Keys: []string{"?", "F1"}, Always: true, Run: w.showHelp})
	w.actions.Add(action.Action{Label: "Messages", Group: action.HelpAll, Always: true, Run: w.notices.ShowList})
	w.actions.Add(action.Action{Label: "About JLX Player", Group: action.HelpAll, Always: true, Run: w.showAbout})
}

// gestures are what no single action describes.
var gestures = [][2]string{
	{"Zoom picture or timeline", "Wheel"},
	{"Move the picture", "Drag or Alt+arrows"},
	{"Move it while using a tool", "Middle drag"},
	{"Fit, or actual size", "Double click"},
	{"What applies at a place", "Right click"},
	{"Mark frames on the timeline", "Shift+drag"},
	{"Move a tool by a pixel", "Alt+arrows"},
	{"Move a tool further", "Alt+Shift+arrows"},
	{"Visit the panel's controls", "Tab"},
	{"Scroll the panel", "Ctrl+PageUp, PageDown"},
}

// spelt names the keys whose signs are too small to see in a list.
var spelt = strings.NewReplacer(",", "Comma", ".", "Dot", "-", "Minus")

// helpLines has a heading for each menu, and a line for each action with a key.
func (w *window) helpLines() (lines []fyne.CanvasObject) {
	for _, m := range []action.Menu{action.PlayMenu, action.GoMenu, action.ViewMenu, action.EditMenu, action.MeasureMenu, action.ShotsMenu, action.FileMenu, action.ArchiveMenu, action.HelpMenu} {
		actions := slices.DeleteFunc(w.actions.In(m), func(a *action.Action) bool { return len(a.Keys) == 0 })
		for i, a := range actions {
			line := helpLine(a.Name(), spelt.Replace(strings.Join(a.Keys, "  or  ")))
			if i == 0 {
				line = underHeading(m.String(), line)
			}
			lines = append(lines, line)
		}
	}
	lines = append(lines, underHeading("Gestures", helpLine(gestures[0][0], gestures[0][1])))
	for _, g := range gestures[1:] {
		lines = append(lines, helpLine(g[0], g[1]))
	}
	return lines
}

func helpLine(what, keys string) fyne.CanvasObject {
	name, key := ui.NewText(what, look.Text), ui.NewText(action.KeyText(keys), look.Accent)
	name.TextSize, key.TextSize = 12, 12
	return ui.Row(name, layout.NewSpacer(), key)
}

func helpColumn(lines ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(1), lines...)
}

// underHeading keeps a heading in the same column as its first line.
func underHeading(heading string, line fyne.CanvasObject) fyne.CanvasObject {
	return helpColumn(ui.Heading(heading), line)
}

func (w *window) showHelp() {
	const columnWidth = 300
	lines := w.helpLines()
	count := max(1, min(4, int((w.canvas.Size().Width-40)/(columnWidth-20))))
	grid := container.NewGridWithColumns(count)
	for i := range count {
		column := helpColumn(lines[i*len(lines)/count : (i+1)*len(lines)/count]...)
		grid.Add(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 16), column))
	}
	w.dialogs.Show(dialog.Dialog{Title: "Keys and gestures", Body: grid, Width: float32(count)*columnWidth + 40})
}

func (w *window) showAbout() {
	icon := canvas.NewImageFromResource(programIcon())
	icon.SetMinSize(fyne.NewSquareSize(64))
	text := ui.Column(
		ui.NewParagraph("Plays, measures and exports high-speed camera recordings.", look.Text),
		ui.Note(strings.TrimSpace(version.Number+"\nKernels: "+string(cpu.Active()))))
	w.dialogs.Show(dialog.Dialog{Title: programName, Body: container.NewBorder(nil, nil, container.NewCenter(icon), nil, ui.Inset(look.Margin, 0, text))})
}
