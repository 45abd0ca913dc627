//go:build !nogui

package ui

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/mainloop"
)

const tipDelay = 450 * time.Millisecond

// A pointer rests on one thing at a time, so a program has one tooltip.
var tip struct {
	layer  *fyne.Container
	ground *canvas.Rectangle
	text   *canvas.Text
	timer  *time.Timer
}

// NewTipLayer returns the layer in which tooltips appear. Stack it over the
// window's content; it takes no events.
func NewTipLayer() fyne.CanvasObject {
	tip.ground, tip.text = NewCard(), NewText("", look.Text)
	tip.text.Alignment = fyne.TextAlignCenter
	tip.layer = container.NewWithoutLayout(tip.ground, tip.text)
	tip.ground.Hidden, tip.text.Hidden = true, true
	return tip.layer
}

// armTip shows text by the control at a position, unless hideTip comes first.
func armTip(text string, at fyne.Position, control fyne.Size) {
	hideTip()
	if text == "" || tip.layer == nil {
		return
	}
	var timer *time.Timer
	timer = time.AfterFunc(tipDelay, func() {
		mainloop.Do(func() {
			if tip.timer == timer {
				showTip(text, at, control)
			}
		})
	})
	tip.timer = timer
}

func showTip(text string, at fyne.Position, control fyne.Size) {
	window, width := tip.layer.Size(), whole(textWidth(text)+2*buttonPad)
	x := whole(max(2, min(at.X+(control.Width-width)/2, window.Width-width-2)))
	y := at.Y + control.Height + look.Gap
	if y+ControlHeight > window.Height*0.8 {
		y = at.Y - look.Gap - ControlHeight
	}
	tip.text.Text = text
	for _, o := range tip.layer.Objects {
		Place(o, x, y, width, ControlHeight)
		o.Show()
	}
	tip.layer.Refresh()
}

func hideTip() {
	if tip.timer == nil {
		return
	}
	tip.timer.Stop()
	tip.timer = nil
	if tip.ground.Visible() {
		tip.ground.Hide()
		tip.text.Hide()
		tip.layer.Refresh()
	}
}
