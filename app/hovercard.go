//go:build !nogui

package app

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
)

// A hoverCard describes the frame under the pointer, above the timeline.
type hoverCard struct {
	// thumbnail may be nil. It is drawn pixel for pixel, and read at the next repaint.
	thumbnail *image.RGBA
	// scale is the number of pixels in one of Fyne's units, for sizing the thumbnail.
	scale  float32
	lines  []cardLine
	raster *canvas.Raster
}

type cardLine struct {
	text   string
	colour color.NRGBA
}

const (
	cardPad  = 6
	cardLead = 18
)

func newHoverCard() *hoverCard {
	c := &hoverCard{}
	c.raster = paint.NewRaster(c.draw)
	c.raster.Hidden = true
	return c
}

// say adds a line of text.
func (c *hoverCard) say(text string, colour color.NRGBA) {
	c.lines = append(c.lines, cardLine{text, colour})
}

func (c *hoverCard) thumbnailSize() fyne.Size {
	if c.thumbnail == nil {
		return fyne.Size{}
	}
	return fyne.NewSize(float32(c.thumbnail.Rect.Dx())/c.scale, float32(c.thumbnail.Rect.Dy())/c.scale+cardPad)
}

func (c *hoverCard) size() fyne.Size {
	size := c.thumbnailSize()
	for _, line := range c.lines {
		size.Width = max(size.Width, paint.Surface{Scale: c.scale}.TextWidth(line.text, centred)+cardPad)
		size.Height += cardLead
	}
	return fyne.NewSize(float32(int(size.Width+2*cardPad)), float32(int(size.Height+2*cardPad)))
}

func (c *hoverCard) draw(s paint.Surface) {
	size, picture := s.Size(), c.thumbnailSize()
	s.Clear(look.Faint)
	s.Fill(1, 1, size.Width-2, size.Height-2, look.Raised)
	if c.thumbnail != nil {
		s.Image(fyne.NewPos((size.Width-picture.Width)/2, cardPad), c.thumbnail)
	}
	for i, line := range c.lines {
		s.Text(fyne.NewPos(size.Width/2, cardPad+picture.Height+(float32(i)+0.5)*cardLead), line.text,
			paint.Style{Colour: line.colour, Align: fyne.TextAlignCenter})
	}
}

// showCard fills the hover card and shows it, or hides it if the pointer is elsewhere.
func (t *timeline) showCard() {
	const reach = 4
	c, d := t.card, t.w.doc
	if d == nil || !t.scrub.hovering {
		ui.SetVisible(c.raster, false)
		return
	}
	s, index := t.span(), min(t.scrub.hovered, d.info().Frames-1)
	near := frame.Range{First: s.index(t.scrub.at.X - reach), Last: s.index(t.scrub.at.X + reach)}
	c.thumbnail, c.lines, c.scale = nil, c.lines[:0], t.w.picture.scale
	c.say(fmt.Sprintf("Frame %s", appendPlace(nil, d.info(), d.clock, index)), look.Text)
	if i, _ := slices.BinarySearch(t.damaged, near.First); i < len(t.damaged) && t.damaged[i] <= near.Last {
		c.say(fmt.Sprintf("Frame %d is damaged", d.info().Number(t.damaged[i])), look.Danger)
	}
	if trigger, found := d.trigger(); found && trigger >= near.First && trigger <= near.Last {
		c.say("Trigger", look.Warning)
	}
	for _, layer := range t.layers {
		if layer.hover != nil {
			layer.hover(index, near, c)
		}
	}
	size := c.size()
	x := max(2, min(t.scrub.at.X-size.Width/2, t.Size().Width-size.Width-2))
	ui.Place(c.raster, float32(int(x)), t.Position().Y-size.Height-2, size.Width, size.Height)
	c.raster.Show()
	t.w.canvas.Refresh(c.raster)
}
