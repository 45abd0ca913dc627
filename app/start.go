//go:build !nogui

package app

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

const startWidth = 460

// The startScreen is what the window shows with no recording open.
type startScreen struct {
	w      *window
	recent *fyne.Container
	view   fyne.CanvasObject
}

func newStartScreen(w *window, ways openActions) *startScreen {
	s := &startScreen{w: w, recent: ui.Column()}
	icon := canvas.NewImageFromResource(programIcon())
	icon.SetMinSize(fyne.NewSquareSize(64))
	// Fyne would cut off the hook of a J that came first.
	name := ui.NewText(" "+programName, look.Text)
	name.TextSize, name.TextStyle.Bold = 26, true
	head := ui.Row(icon, ui.Column(name, ui.Inset(look.Gap, 0, ui.NewText("For high-speed camera recordings", look.Muted))))

	first := w.actions.PanelButton(ways.file, "Open a recording")
	first.Kind = ui.Primary
	buttons := container.NewGridWithColumns(3, first, w.actions.PanelButton(ways.folder, "Open a folder"), w.actions.PanelButton(ways.demo, "Play the demo"))
	hint := ui.Note("Or drop a file, a folder of recordings or a folder of images here. Files from Phantom, Photron, Chronos and many other cameras open as they are.")

	column := ui.Wide(startWidth, ui.Column(head, ui.Inset(0, look.Margin, buttons), hint, s.recent))
	s.view = container.NewStack(canvas.NewRectangle(look.Backdrop), container.NewVScroll(container.NewCenter(ui.Inset(0, look.Margin, column))))
	return s
}

func (s *startScreen) showRecent() {
	s.recent.Objects = nil
	if len(s.w.ws.Settings.Recent) > 0 {
		s.recent.Objects = append(s.recent.Objects, ui.Heading("Recent"))
	}
	rows := container.NewGridWithColumns(1)
	for _, r := range s.w.ws.Settings.Recent {
		button := ui.NewButton(ui.Shorten(filepath.Base(r.Path), startWidth/2), func() { s.w.reopen(r) })
		button.Kind, button.Leading, button.Icon, button.Tip = ui.Flat, true, look.Film, r.Path
		button.Offers = func() []ui.MenuItem {
			return []ui.MenuItem{s.w.actions.Item("Open", button.OnTapped), s.w.actions.Item("Remove from this list", func() { s.w.forget(r) })}
		}
		folder := ui.NewText(ui.Shorten(filepath.Dir(r.Path), startWidth-button.MinSize().Width-2*look.Margin), look.Muted)
		folder.Alignment = fyne.TextAlignTrailing
		rows.Add(container.NewStack(button, ui.Inset(look.Gap, 0, folder)))
	}
	s.recent.Add(rows)
	s.view.Refresh()
}

// recentItems are the File menu's recent recordings.
func (w *window) recentItems() (items []ui.MenuItem) {
	const most = 5
	for _, r := range w.ws.Settings.Recent[:min(most, len(w.ws.Settings.Recent))] {
		items = append(items, ui.MenuItem{Label: ui.Shorten(filepath.Base(r.Path), 260), Run: func() { w.reopen(r) }})
	}
	if len(items) > 0 {
		items = append(items, ui.MenuItem{})
	}
	return items
}
