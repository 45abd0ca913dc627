package render

import (
	"image"
	"image/draw"
	"math"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// minTextSize is the smallest em, in pixels, that survives video compression.
const minTextSize = 12

// typeface has digits of one width, so that running numbers stand still.
var typeface = sync.OnceValue(func() *opentype.Font {
	f, err := opentype.Parse(gomedium.TTF)
	if err != nil {
		panic(err) // The font is part of the program.
	}
	return f
})

// lettering keeps the glyphs of one size.
type lettering struct {
	size   int
	face   font.Face
	glyphs map[rune]glyph
}

type glyph struct {
	// mask is placed from the pen's position on the baseline.
	mask    *image.Alpha
	advance int
}

// page returns an empty page, with the size of text that suits area.
func (l *lettering) page(dst *image.RGBA, area image.Rectangle) page {
	side := min(math.Sqrt(float64(area.Dx()*area.Dy())), 2*float64(min(area.Dx(), area.Dy())))
	if size := max(minTextSize, int(6+side/42)); size != l.size {
		face, err := opentype.NewFace(typeface(), &opentype.FaceOptions{Size: float64(size), DPI: 72, Hinting: font.HintingFull})
		if err != nil {
			panic(err)
		}
		*l = lettering{size, face, map[rune]glyph{}}
	}
	return page{lettering: l, dst: dst, area: area}
}

func (l *lettering) lineHeight() int { return l.size * 7 / 5 }
func (l *lettering) baseline() int   { return (l.lineHeight() + l.size*3/4) / 2 }

func (l *lettering) width(text string) (width int) {
	for _, r := range text {
		width += l.glyph(r).advance
	}
	return width
}

func (l *lettering) glyph(r rune) glyph {
	if unicode.IsControl(r) {
		r = ' '
	}
	g, known := l.glyphs[r]
	if !known {
		// A character that the font lacks comes back as its empty box.
		bounds, mask, at, advance, _ := l.face.Glyph(fixed.Point26_6{}, r)
		g = glyph{image.NewAlpha(bounds), advance.Round()}
		if mask != nil {
			draw.Draw(g.mask, bounds, mask, at, draw.Src)
		}
		l.glyphs[r] = g
	}
	return g
}
