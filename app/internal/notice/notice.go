//go:build !nogui

// Package notice shows messages that float over the picture and interrupt nothing.
package notice

import (
	"image/color"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
)

const (
	maxNotices  = 3
	noticeWidth = 520
)

// A card is a notice on screen.
type card struct {
	workspace.Notice
	view  *fyne.Container
	timer *time.Timer
}

// The Board shows the latest few of the workspace's notices.
type Board struct {
	// Layer lies over the picture.
	Layer *fyne.Container
	ws    *workspace.Workspace
	list  []*card
}

// NewBoard returns an empty one.
func NewBoard(ws *workspace.Workspace) *Board {
	b := &Board{ws: ws}
	b.Layer = container.New(b)
	ws.Noticed.Add(b.show)
	return b
}

// Shown returns the notices that have not gone yet, the oldest first.
func (b *Board) Shown() (notices []workspace.Notice) {
	for _, n := range b.list {
		notices = append(notices, n.Notice)
	}
	return notices
}

// Withdraw removes the notices that make an offer.
func (b *Board) Withdraw(offer string) { b.removeIf(func(n *card) bool { return n.Offer == offer }) }

func (b *Board) show(spec workspace.Notice) {
	n := &card{Notice: spec}
	if b.ws.IsShuttingDown() {
		return
	}
	b.removeIf(func(old *card) bool { return old.Text == n.Text })
	if len(b.list) == maxNotices {
		b.remove(slices.MinFunc(b.list, func(x, y *card) int { return int(x.Severity - y.Severity) }))
	}
	n.view = b.build(n)
	if n.Severity != workspace.Failure && !n.Stays {
		stay := 4*time.Second + time.Duration(len(n.Text))*40*time.Millisecond
		if n.Severity == workspace.Caution || n.Offer != "" {
			stay *= 2
		}
		n.timer = b.ws.After(stay, func() { b.remove(n) })
	}
	b.list = append(b.list, n)
	b.Layer.Add(n.view)
	b.Layer.Refresh()
}

func (b *Board) build(n *card) *fyne.Container {
	icon := canvas.NewImageFromResource([...]look.Icon{look.Info, look.Alert, look.Alert}[n.Severity].
		In([...]color.NRGBA{look.Accent, look.Warning, look.Danger}[n.Severity]))
	icon.SetMinSize(fyne.NewSquareSize(look.IconSize))
	buttons := ui.Row()
	if n.Offer != "" {
		buttons.Add(ui.NewButton(n.Offer, func() { b.remove(n); n.Accept() }))
	}
	buttons.Add(ui.NewBarButton("", look.Close, func() { b.remove(n) }))
	row := container.NewBorder(nil, nil, container.NewCenter(ui.Inset(4, 0, icon)), container.NewCenter(buttons),
		ui.Inset(2, 5, ui.NewParagraph(n.Text, look.Text)))
	return container.NewStack(ui.NewCard(), ui.Inset(look.Gap, look.Gap, row))
}

func (b *Board) remove(n *card) { b.removeIf(func(other *card) bool { return other == n }) }

// Clear removes all.
func (b *Board) Clear() { b.removeIf(func(*card) bool { return true }) }

func (b *Board) removeIf(match func(*card) bool) {
	for _, n := range slices.Clone(b.list) {
		if !match(n) {
			continue
		}
		if n.timer != nil {
			n.timer.Stop()
		}
		b.list = slices.DeleteFunc(b.list, func(other *card) bool { return other == n })
		b.Layer.Remove(n.view)
		look.Canvas().Refresh(b.Layer)
	}
}

// MinSize implements fyne.Layout.
func (b *Board) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Layout stacks the notices upwards from the bottom right corner. Older ones that
// would reach the picture's upper half wait until there is room.
func (b *Board) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	y := size.Height - look.Margin
	for i, n := range slices.Backward(b.list) {
		oneLine := n.view.MinSize().Width + fyne.MeasureText(n.Text, look.TextSize, fyne.TextStyle{}).Width - 30
		width := float32(int(min(oneLine, noticeWidth, size.Width-2*look.Margin)))
		height := ui.HeightAt(n.view, width)
		ui.Place(n.view, size.Width-look.Margin-width, y-height, width, height)
		n.view.Hidden = i < len(b.list)-1 && y-height < size.Height/2
		y -= height + look.Gap
	}
}
