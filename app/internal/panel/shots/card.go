//go:build !nogui

package shots

import (
	"image"
	"image/color"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/review"
)

// Twelve cards fit a window of 1280×720.
const (
	leastCardWidth, cardHeight = 200, 284
	cardBorder                 = 2
	pictureHeight, curveHeight = 148, 16
	lineHeight                 = 15
)

// A card shows one shot.
type card struct {
	widget.BaseWidget
	p *panel
	// shot is nil while the card is spare.
	shot *workspace.Shot

	frame              *canvas.Rectangle
	raster             *canvas.Raster
	name               *canvas.Text
	lines              [cardLines]*canvas.Text
	keep, reject, note *ui.BarButton
	drawn              drawing
}

// A drawing is all that a card's raster depends on.
type drawing struct {
	shot     *workspace.Shot
	picture  *image.RGBA
	index    int
	depth    workspace.Depth
	state    workspace.ShotState
	flag     review.Flag
	badges   string
	scrubbed bool
}

func newCard(p *panel) *card {
	c := &card{p: p, frame: canvas.NewRectangle(look.Panel), name: ui.NewText("", look.Text)}
	c.ExtendBaseWidget(c)
	c.frame.CornerRadius, c.frame.StrokeWidth = look.Radius, cardBorder
	c.raster = paint.NewRaster(c.draw)
	for i := range c.lines {
		c.lines[i] = ui.NewText("", look.Muted)
		c.lines[i].TextSize = look.CaptionSize
	}
	c.keep = ui.NewBarButton("Keep", look.Tick, func() { c.toggle(review.Keep) })
	c.reject = ui.NewBarButton("Reject", look.Close, func() { c.toggle(review.Reject) })
	c.note = ui.NewBarButton("", noteIcon, func() { p.askNote(c.shot) })
	c.note.Tip = "Write a note"
	return c
}

// toggle leaves the selection alone, since that is the shot whose recipe is applied to all.
func (c *card) toggle(flag review.Flag) { c.p.browser.Toggle(c.shot, flag) }

// CreateRenderer implements fyne.Widget.
func (c *card) CreateRenderer() fyne.WidgetRenderer {
	buttons := container.NewBorder(nil, nil, ui.Bar(c.keep, c.reject), c.note)
	objects := []fyne.CanvasObject{c.frame, c.raster, c.name, buttons}
	for _, line := range c.lines {
		objects = append(objects, line)
	}
	return ui.LaidOut(c, widget.NewSimpleRenderer(ui.Arrange(fyne.Size{}, func(size fyne.Size) {
		const top = cardBorder + pictureHeight + curveHeight
		c.frame.Resize(size)
		ui.Place(c.raster, cardBorder, cardBorder, size.Width-2*cardBorder, pictureHeight+curveHeight)
		ui.Place(c.name, gutter, top+4, size.Width-2*gutter, 20)
		for i, line := range c.lines {
			ui.Place(line, gutter, top+24+float32(i)*lineHeight, size.Width-2*gutter, lineHeight)
		}
		ui.Place(buttons, 4, size.Height-ui.ControlHeight-4, size.Width-8, ui.ControlHeight)
	}, objects...)))
}

func (c *card) release() {
	c.shot, c.drawn = nil, drawing{}
	ui.SetVisible(c, false)
}

func (c *card) show(s *workspace.Shot) {
	c.shot = s
	ui.SetVisible(c, true)
	width := c.Size().Width - 2*gutter
	border := look.Panel
	if s == c.p.selected {
		border = look.Accent
	}
	if c.frame.StrokeColor != border {
		c.frame.StrokeColor = border
		c.frame.Refresh()
	}
	ui.SetText(c.name, ui.Shorten(printable.Line(s.Name()), width))
	for i, l := range describe(s, width) {
		if text := c.lines[i]; text.Text != l.text || text.Color != l.ink {
			text.Text, text.Color = l.text, l.ink
			text.Refresh()
		}
	}
	c.keep.SetOn(s.Review.Flag == review.Keep)
	c.reject.SetOn(s.Review.Flag == review.Reject)
	for _, button := range []*ui.BarButton{c.keep, c.reject, c.note} {
		button.SetEnabled(isReviewable(s))
	}
	t := c.p.thumbnailOf(s)
	if now := (drawing{s, t.Picture, t.Index, s.Glance.Depth, s.State, s.Review.Flag, strings.Join(s.Facts.Badges, ", "), c.p.browser.Scrubbed == s}); now != c.drawn {
		c.drawn = now
		c.raster.Refresh()
	}
}

func (c *card) draw(surface paint.Surface) {
	surface.Clear(color.NRGBA{A: 0xff})
	s, size := c.shot, surface.Size()
	if s == nil {
		return
	}
	t := c.p.thumbnailOf(s)
	if t.Picture != nil {
		width, height := float32(t.Picture.Rect.Dx())/surface.Scale, float32(t.Picture.Rect.Dy())/surface.Scale
		surface.Image(fyne.NewPos((size.Width-width)/2, (pictureHeight-height)/2), t.Picture)
	}
	drawActivity(surface, s, t)
	badge := func(text string, ink color.NRGBA, x float32, align fyne.TextAlign) {
		surface.Label(fyne.NewPos(x, 0), text, paint.Style{Size: look.CaptionSize, Colour: ink, Align: align})
	}
	middle := fyne.NewPos(size.Width/2, pictureHeight/2)
	switch {
	case s.Review.Flag == review.Reject:
		if !c.drawn.scrubbed {
			surface.Fill(0, 0, size.Width, size.Height, look.Shade)
		}
		badge("Rejected", look.Danger, 0, fyne.TextAlignLeading)
	case s.Review.Flag == review.Keep:
		badge("Keep", look.Good, 0, fyne.TextAlignLeading)
	}
	if s.State == workspace.Unreadable {
		surface.Text(middle, "Does not open", paint.Style{Colour: look.Danger, Align: fyne.TextAlignCenter})
	}
	if t.Picture == nil && t.Place != "" {
		surface.Text(middle, "This frame cannot be read", paint.Style{Size: look.CaptionSize, Colour: look.Danger, Align: fyne.TextAlignCenter})
	}
	switch {
	case c.drawn.scrubbed && t.Place != "":
		badge(t.Place, look.Text, size.Width, fyne.TextAlignTrailing)
	case c.drawn.badges != "" && s.Review.Flag != review.Reject:
		badge(c.drawn.badges, look.Text, size.Width, fyne.TextAlignTrailing)
	}
}

// drawActivity draws the curve under the picture on a scale that all cards share, and the frame's place on it.
func drawActivity(surface paint.Surface, s *workspace.Shot, t workspace.Thumbnail) {
	const fullAt = 100
	width, levels := surface.Size().Width, s.Glance.Activity
	surface.Fill(0, pictureHeight, width, curveHeight, look.Raised)
	for i, level := range levels {
		height := curveHeight * float32(min(1, math.Log1p(float64(level))/math.Log1p(fullAt)))
		ink, step := look.Good, width/float32(len(levels))
		if level < 1 {
			ink = look.Faint
		}
		if level > 0 {
			surface.Fill(float32(i)*step, pictureHeight+curveHeight-height, step+0.5, height, ink)
		}
	}
	if t.Place != "" {
		surface.Fill((float32(t.Index)+0.5)/float32(s.Facts.Frames)*width-0.5, pictureHeight, 1, curveHeight, look.Text)
	}
}

// Tapped opens the shot from its picture, and at a place from its curve. Its text selects it.
func (c *card) Tapped(e *fyne.PointEvent) {
	switch y := e.Position.Y - cardBorder; {
	case y >= pictureHeight+curveHeight && c.shot != c.p.selected:
		c.p.choose(c.shot)
	case y >= pictureHeight && y < pictureHeight+curveHeight:
		c.p.openAt(c.shot, c.shot.IndexAt(c.partAt(e.Position)))
	default:
		c.p.open(c.shot)
	}
}

// partAt returns how far a place is along the picture, from 0 to 1.
func (c *card) partAt(at fyne.Position) float64 {
	return float64((at.X - cardBorder) / c.raster.Size().Width)
}

// TappedSecondary implements fyne.SecondaryTappable.
func (c *card) TappedSecondary(e *fyne.PointEvent) {
	p, s := c.p, c.shot
	p.choose(s)
	items := []ui.MenuItem{p.Actions.Item("Open", func() { p.open(s) })}
	if t := p.thumbnailOf(s); p.browser.Scrubbed == s && t.Place != "" {
		items = append(items, p.Actions.Item("Open at "+t.Place, func() { p.openAt(s, t.Index) }))
	}
	ui.ShowMenuAt(e.AbsolutePosition, append(items, p.Actions.Items(p.do.keep, p.do.reject, p.do.note, p.do.details, nil, p.do.apply)...))
}

// MouseIn implements desktop.Hoverable.
func (c *card) MouseIn(e *desktop.MouseEvent) { c.MouseMoved(e) }

// MouseMoved scrubs while the pointer is over the picture.
func (c *card) MouseMoved(e *desktop.MouseEvent) {
	if c.shot == nil || e.Position.Y >= cardBorder+pictureHeight+curveHeight {
		c.MouseOut()
		return
	}
	c.p.browser.ScrubTo(c.shot, c.partAt(e.Position))
}

// MouseOut implements desktop.Hoverable.
func (c *card) MouseOut() {
	if c.p.browser != nil {
		c.p.browser.ScrubTo(nil, 0)
	}
}

// Scrolled implements fyne.Scrollable. A notch of the wheel is little beside a card's height.
func (c *card) Scrolled(e *fyne.ScrollEvent) {
	const speed = 4
	c.MouseOut()
	c.p.page.grid.scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, speed*e.Scrolled.DY)})
}
