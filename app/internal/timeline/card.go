//go:build !nogui

package timeline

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
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/base/units"
)

// A Card describes the frame under the pointer, above the timeline.
type Card struct {
	// Thumbnail may be nil. It is drawn pixel for pixel, and read at the next repaint.
	Thumbnail *image.RGBA
	// Scale is the number of pixels in one of Fyne's units, for sizing the thumbnail.
	Scale  float32
	Lines  []Line
	Raster *canvas.Raster
}

// A Line is one of text on a card.
type Line struct {
	Text   string
	Colour color.NRGBA
}

const (
	cardPad  = 6
	cardLead = 18
)

func newHoverCard() *Card {
	c := &Card{}
	c.Raster = paint.NewRaster(c.draw)
	c.Raster.Hidden = true
	return c
}

// Say adds a line of text.
func (c *Card) Say(text string, colour color.NRGBA) {
	c.Lines = append(c.Lines, Line{remedy.Text(text), colour})
}

func (c *Card) thumbnailSize() fyne.Size {
	if c.Thumbnail == nil {
		return fyne.Size{}
	}
	return fyne.NewSize(float32(c.Thumbnail.Rect.Dx())/c.Scale, float32(c.Thumbnail.Rect.Dy())/c.Scale+cardPad)
}

func (c *Card) size() fyne.Size {
	size := c.thumbnailSize()
	for _, line := range c.Lines {
		size.Width = max(size.Width, paint.Surface{Scale: c.Scale}.TextWidth(line.Text, paint.Centred)+cardPad)
		size.Height += cardLead
	}
	return fyne.NewSize(float32(int(size.Width+2*cardPad)), float32(int(size.Height+2*cardPad)))
}

func (c *Card) draw(s paint.Surface) {
	size, picture := s.Size(), c.thumbnailSize()
	s.Clear(look.Faint)
	s.Fill(1, 1, size.Width-2, size.Height-2, look.Raised)
	if c.Thumbnail != nil {
		s.Image(fyne.NewPos((size.Width-picture.Width)/2, cardPad), c.Thumbnail)
	}
	for i, line := range c.Lines {
		s.Text(fyne.NewPos(size.Width/2, cardPad+picture.Height+(float32(i)+0.5)*cardLead), line.Text,
			paint.Style{Colour: line.Colour, Align: fyne.TextAlignCenter})
	}
}

// ShowCard fills the hover card and shows it, or hides it if the pointer is elsewhere.
func (t *Timeline) ShowCard() {
	c, leader := t.Card, t.ws.Leader
	if leader == nil || !t.scrub.hovering {
		ui.SetVisible(c.Raster, false)
		return
	}
	index, near := min(t.scrub.hovered, leader.Info().Frames-1), t.near()
	c.Thumbnail, c.Lines, c.Scale = nil, c.Lines[:0], look.Scale()
	c.Say(fmt.Sprintf("Frame %s", units.AppendPlace(nil, leader.Info(), leader.Clock(), index)), look.Text)
	if i, _ := slices.BinarySearch(t.damaged, near.First); i < len(t.damaged) && t.damaged[i] <= near.Last {
		c.Say(fmt.Sprintf("Frame %d is damaged", leader.Info().Number(t.damaged[i])), look.Danger)
	}
	if trigger, found := leader.Trigger(); found && trigger >= near.First && trigger <= near.Last {
		c.Say("Trigger", look.Warning)
	}
	for _, layer := range t.layers {
		if layer.Hover != nil {
			layer.Hover(index, near, c)
		}
	}
	size := c.size()
	x := max(2, min(t.scrub.at.X-size.Width/2, t.Size().Width-size.Width-2))
	ui.Place(c.Raster, float32(int(x)), t.Position().Y-size.Height-2, size.Width, size.Height)
	c.Raster.Show()
	look.Canvas().Refresh(c.Raster)
}
