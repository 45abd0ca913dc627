//go:build !nogui

package paint

import (
	"image"
	"image/color"
	"image/draw"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"example.org/jlx/app/internal/look"
)

// A Style says how text is drawn. Its zero value is the window's ordinary text.
type Style struct {
	Size   float32
	Colour color.NRGBA
	// Align says which part of the text lies at the position given.
	Align fyne.TextAlign
}

// Text draws one line, centred on at.Y, and returns its width. It belongs to
// the main goroutine.
func (s Surface) Text(at fyne.Position, text string, style Style) float32 {
	if style.Colour.A == 0 {
		style.Colour = look.Text
	}
	face, width := s.face(style), s.TextWidth(text, style)
	x, baseline := s.Pixel(leftEdge(at.X, width, style.Align)), s.Pixel(at.Y)+face.rise
	for _, r := range text {
		g := face.glyph(r)
		area := g.mask.Rect.Add(image.Pt(x, baseline)).Intersect(s.Pixels.Rect)
		for py := area.Min.Y; py < area.Max.Y; py++ {
			for px := area.Min.X; px < area.Max.X; px++ {
				if coverage := g.mask.Pix[g.mask.PixOffset(px-x, py-baseline)]; coverage > 0 {
					blend(s.Pixels.Pix[s.Pixels.PixOffset(px, py):], style.Colour, coverage)
				}
			}
		}
		x += g.advance
	}
	return width
}

// Label draws text on a dark plate, to be read over any picture. The plate is
// kept inside the surface.
func (s Surface) Label(at fyne.Position, text string, style Style) {
	const pad = 6
	width, height := s.TextWidth(text, style)+2*pad, style.size()+8
	corner, size := s.Pixels.Rect.Min, s.Size()
	x := max(float32(corner.X)/s.Scale, min(leftEdge(at.X, width, style.Align), size.Width-width))
	y := max(float32(corner.Y)/s.Scale, min(at.Y-height/2, size.Height-height))
	s.Fill(x, y, width, height, look.Alpha(look.Backdrop, 0xd0))
	style.Align = fyne.TextAlignLeading
	s.Text(fyne.NewPos(x+pad, y+height/2), text, style)
}

// TextWidth measures one line.
func (s Surface) TextWidth(text string, style Style) float32 {
	face, width := s.face(style), 0
	for _, r := range text {
		width += face.glyph(r).advance
	}
	return float32(width) / s.Scale
}

func leftEdge(x, width float32, align fyne.TextAlign) float32 {
	switch align {
	case fyne.TextAlignCenter:
		return x - width/2
	case fyne.TextAlignTrailing:
		return x - width
	}
	return x
}

func (s Style) size() float32 {
	if s.Size == 0 {
		return look.TextSize
	}
	return s.Size
}

// A face holds the glyphs drawn so far at one size in pixels.
type face struct {
	font font.Face
	// rise is half the height of a digit.
	rise   int
	glyphs map[rune]*glyph
}

type glyph struct {
	mask    *image.Alpha
	advance int
}

var (
	faces    = map[int]*face{}
	typeface = sync.OnceValue(func() *opentype.Font {
		return must(opentype.Parse(theme.DefaultTextFont().Content()))
	})
)

// must is for Fyne's built-in font, which cannot fail to load.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (s Surface) face(style Style) *face {
	pixels := max(1, s.Pixel(style.size()))
	f := faces[pixels]
	if f == nil {
		f = &face{font: must(opentype.NewFace(typeface(), &opentype.FaceOptions{Size: float64(pixels), DPI: 72})), glyphs: map[rune]*glyph{}}
		f.rise = (f.font.Metrics().CapHeight / 2).Round()
		faces[pixels] = f
	}
	return f
}

func (f *face) glyph(r rune) *glyph {
	g := f.glyphs[r]
	if g == nil {
		area, mask, origin, advance, _ := f.font.Glyph(fixed.Point26_6{}, r)
		g = &glyph{mask: image.NewAlpha(area), advance: advance.Round()}
		if mask != nil {
			draw.Draw(g.mask, area, mask, origin, draw.Src)
		}
		f.glyphs[r] = g
	}
	return g
}
