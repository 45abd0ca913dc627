//go:build !nogui

package app

import (
	"context"
	"errors"
	"image/color"
	"slices"
	"strings"
	"time"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

// A severity gives a notice its colour and its time on screen.
type severity int

const (
	news severity = iota
	caution
	// A failure stays until the user dismisses it.
	failure
)

const (
	maxNotices  = 3
	noticeWidth = 520
)

// A notice is a message that floats over the picture and interrupts nothing.
type notice struct {
	text     string
	severity severity
	// stays keeps news until it is dismissed, as after a job that may end with nobody looking.
	stays bool
	// offer labels a button that calls accept, and may be empty.
	offer  string
	accept func()

	card  *fyne.Container
	timer *time.Timer
}

// The noticeBoard shows the latest few notices.
type noticeBoard struct {
	w     *window
	list  []*notice
	layer *fyne.Container
}

func newNoticeBoard(w *window) *noticeBoard {
	b := &noticeBoard{w: w}
	b.layer = container.New(b)
	return b
}

// notify tells the user something, for a few seconds.
func (w *window) notify(text string) { w.showNotice(notice{text: text}) }

// warn tells the user of something amiss, for a little longer.
func (w *window) warn(text string) { w.showNotice(notice{text: text, severity: caution}) }

// fail shows an error, unless it is nil or a cancellation.
func (w *window) fail(err error) {
	if err != nil && !errors.Is(err, context.Canceled) {
		w.showNotice(notice{text: sentence(err), severity: failure})
	}
}

// sentence writes an error for the screen.
func sentence(err error) string {
	if err == nil {
		return ""
	}
	return asSentence(err.Error())
}

// asSentence leaves the case of a first word that may be a file's name.
func asSentence(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if first != "" && !strings.ContainsFunc(first, func(r rune) bool { return !unicode.IsLower(r) || r > unicode.MaxASCII }) {
		text = capitalised(text)
	}
	return strings.TrimSuffix(text, ".") + "."
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func (w *window) showNotice(spec notice) {
	b, n := w.notices, &spec
	if w.quitting {
		return
	}
	b.removeIf(func(old *notice) bool { return old.text == n.text })
	if len(b.list) == maxNotices {
		b.remove(slices.MinFunc(b.list, func(x, y *notice) int { return int(x.severity - y.severity) }))
	}
	n.card = b.card(n)
	if n.severity != failure && !n.stays {
		stay := 4*time.Second + time.Duration(len(n.text))*40*time.Millisecond
		if n.severity == caution || n.offer != "" {
			stay *= 2
		}
		n.timer = w.after(stay, func() { b.remove(n) })
	}
	b.list = append(b.list, n)
	b.layer.Add(n.card)
	b.layer.Refresh()
}

func (b *noticeBoard) card(n *notice) *fyne.Container {
	icon := canvas.NewImageFromResource([...]look.Icon{look.Info, look.Alert, look.Alert}[n.severity].
		In([...]color.NRGBA{look.Accent, look.Warning, look.Danger}[n.severity]))
	icon.SetMinSize(fyne.NewSquareSize(look.IconSize))
	buttons := ui.Row()
	if n.offer != "" {
		buttons.Add(ui.NewButton(n.offer, func() { b.remove(n); n.accept() }))
	}
	buttons.Add(ui.NewBarButton("", look.Close, func() { b.remove(n) }))
	row := container.NewBorder(nil, nil, container.NewCenter(ui.Inset(4, 0, icon)), container.NewCenter(buttons),
		ui.Inset(2, 5, ui.NewParagraph(n.text, look.Text)))
	return container.NewStack(ui.NewCard(), ui.Inset(look.Gap, look.Gap, row))
}

func (b *noticeBoard) remove(n *notice) { b.removeIf(func(other *notice) bool { return other == n }) }

func (b *noticeBoard) clear() { b.removeIf(func(*notice) bool { return true }) }

func (b *noticeBoard) removeIf(match func(*notice) bool) {
	for _, n := range slices.Clone(b.list) {
		if !match(n) {
			continue
		}
		if n.timer != nil {
			n.timer.Stop()
		}
		b.list = slices.DeleteFunc(b.list, func(other *notice) bool { return other == n })
		b.layer.Remove(n.card)
		b.w.canvas.Refresh(b.layer)
	}
}

// MinSize implements fyne.Layout.
func (b *noticeBoard) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Layout stacks the notices upwards from the bottom right corner. Older ones that
// would reach the picture's upper half wait until there is room.
func (b *noticeBoard) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	y := size.Height - look.Margin
	for i, n := range slices.Backward(b.list) {
		oneLine := n.card.MinSize().Width + fyne.MeasureText(n.text, look.TextSize, fyne.TextStyle{}).Width - 30
		width := float32(int(min(oneLine, noticeWidth, size.Width-2*look.Margin)))
		height := ui.HeightAt(n.card, width)
		ui.Place(n.card, size.Width-look.Margin-width, y-height, width, height)
		n.card.Hidden = i < len(b.list)-1 && y-height < size.Height/2
		y -= height + look.Gap
	}
}
