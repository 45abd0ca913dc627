//go:build !nogui

package notice

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

const listIcon look.Icon = `<path d="M4 5H20V16H11L7 20V16H4Z"/>`

var (
	icons = [...]look.Icon{workspace.News: look.Info, workspace.Caution: look.Alert, workspace.Failure: look.Alert}
	inks  = [...]color.NRGBA{workspace.News: look.Accent, workspace.Caution: look.Warning, workspace.Failure: look.Danger}
)

// show brings the bar, the line and the button up to date.
func (b *Board) show() {
	if b.ws.IsShuttingDown() {
		return
	}
	fill := func(box *fyne.Container, shown **message, next *message, view func(*message) fyne.CanvasObject) {
		if *shown == next {
			return
		}
		*shown, box.Objects = next, nil
		if next != nil {
			box.Objects = []fyne.CanvasObject{view(next)}
		}
		ui.SetVisible(box, next != nil)
		box.Refresh()
	}
	fill(b.Bar, &b.inBar, b.newest(false), b.barView)
	fill(b.Line, &b.inLine, b.newest(true), b.lineView)
	behind, unread := 0, 0
	for _, m := range b.all {
		if m == b.inBar || m == b.inLine {
			continue
		}
		if b.isDue(m) && !m.brief {
			behind++
		}
		if m.unread && (m.Severity > workspace.News || m.Stays || b.isDue(m)) {
			unread++
		}
	}
	b.more.SetText(fmt.Sprintf("%d more", behind))
	ui.SetVisible(b.more, behind > 0)
	b.Button.SetText("")
	if unread > 0 {
		b.Button.SetText(strconv.Itoa(unread))
	}
	b.Button.SetOn(unread > 0)
	ui.SetVisible(b.Button, len(b.all) > 0)
	b.shell.Arrange()
}

func iconOf(m *message) fyne.CanvasObject {
	icon := canvas.NewImageFromResource(icons[m.Severity].In(inks[m.Severity]))
	icon.SetMinSize(fyne.NewSquareSize(look.IconSize))
	return container.NewCenter(icon)
}

func (b *Board) buttons(m *message, before ...fyne.CanvasObject) *fyne.Container {
	row := ui.Bar(before...)
	if m.Offer != "" {
		offer := ui.NewBarButton(m.Offer, "", func() { b.accept(m) })
		offer.Kind = ui.Framed
		row.Add(offer)
	}
	closer := ui.NewBarButton("", look.Close, func() { b.dismiss(m) })
	closer.Tip = "Dismiss  (Escape)"
	row.Add(closer)
	return row
}

func (b *Board) barView(m *message) fyne.CanvasObject {
	text := ui.NewParagraph(m.Text, look.Text)
	text.MostLines = 3
	row := container.NewBorder(nil, nil, ui.Inset(4, 0, iconOf(m)), container.NewCenter(b.buttons(m, b.more)), ui.Inset(2, 5, text))
	return container.NewStack(canvas.NewRectangle(look.Raised), canvas.NewRectangle(look.Alpha(inks[m.Severity], 0x14)), ui.Inset(look.Gap, 3, row))
}

// lineWidth is no less than that of lineView.
func lineWidth(n workspace.Notice) float32 {
	const iconAndButtons = 86
	return fyne.MeasureText(n.Text+n.Offer, look.TextSize, fyne.TextStyle{}).Width + iconAndButtons
}

func (b *Board) lineView(m *message) fyne.CanvasObject {
	text := ui.NewText(m.Text, look.Text)
	var buttons fyne.CanvasObject = ui.Row()
	if _, goes := StayOf(m.Notice); !goes {
		buttons = b.buttons(m)
	}
	row := ui.Row(iconOf(m), text, buttons)
	least := row.MinSize()
	// A job may take some of the room later.
	return ui.Arrange(least, func(size fyne.Size) {
		text.Text = m.Text
		text.Text = ui.Shorten(m.Text, text.MinSize().Width-(least.Width-size.Width)+0.5)
		row.Resize(size)
	}, row)
}

// ShowList shows every message in a dialog, the newest first.
func (b *Board) ShowList() {
	var d *dialog.Dialog
	list := ui.Column()
	for _, m := range slices.Backward(b.all) {
		side := ui.Row()
		// An offer that no longer waits may be about a recording that has closed.
		if b.isDue(m) && m.Offer != "" {
			side.Add(ui.NewButton(m.Offer, func() {
				d.Close()
				b.accept(m)
			}))
		}
		side.Add(ui.NewText(m.when.Format(time.TimeOnly), look.Muted))
		list.Objects = append(list.Objects, container.NewBorder(nil, nil, iconOf(m), container.NewCenter(side), ui.Inset(look.Gap, 4, ui.NewParagraph(m.Text, look.Text))))
		m.unread = false
	}
	if len(b.all) == 0 {
		list.Add(ui.Note("There have been no messages."))
	}
	dismiss := ui.NewButton("Dismiss all", func() {
		d.Close()
		b.Clear()
	})
	dismiss.SetEnabled(len(b.Shown()) > 0)
	b.show()
	d = b.shell.Dialogs.Show(dialog.Dialog{Title: "Messages", Body: list, Width: 720, Extra: []fyne.CanvasObject{dismiss}})
}
