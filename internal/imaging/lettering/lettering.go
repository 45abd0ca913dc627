// Package lettering measures and draws lines of text, for the window, for
// exports and for generated pictures.
package lettering

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// A Font is the outlines of a typeface. It is safe for concurrent use.
type Font struct {
	file  []byte
	parse func() (*opentype.Font, error)
}

// GoMedium has digits of one width, so that running numbers stand still.
var GoMedium = NewFont(gomedium.TTF)

// NewFont takes a TrueType or OpenType file that is part of the program. It is
// parsed when its first face is made, which panics if that fails.
func NewFont(file []byte) *Font {
	return &Font{file, sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(file) })}
}

// A Face is a font at one size. It caches its glyphs, so it allocates only for a
// character that it has not met. It is for one goroutine at a time.
type Face struct {
	font       *Font
	size       float64
	rasteriser font.Face
	metrics    font.Metrics
	glyphs     map[rune]glyph
	// lines are those that the font cannot set by itself, each as one glyph.
	lines map[string]glyph
}

type glyph struct {
	// mask has its origin at the pen, on the baseline.
	mask    *image.Alpha
	advance int
	// foreign says that the font lacks the character, or that its form or place depends on its neighbours.
	foreign bool
}

// NewFace returns a face whose em is size pixels.
func (f *Font) NewFace(size float64) *Face {
	outlines, err := f.parse()
	if err != nil {
		panic(err)
	}
	// At 72 dots to the inch, a point is a pixel.
	rasteriser, err := opentype.NewFace(outlines, &opentype.FaceOptions{Size: size, DPI: 72})
	if err != nil {
		panic(err)
	}
	return &Face{font: f, size: size, rasteriser: rasteriser, metrics: rasteriser.Metrics(), glyphs: map[rune]glyph{}}
}

// Em returns the face's size in whole pixels.
func (f *Face) Em() int { return int(math.Ceil(f.size)) }

// CentredBaseline returns the baseline at which digits and capitals are centred on y.
func (f *Face) CentredBaseline(y int) int { return y + (f.metrics.CapHeight / 2).Round() }

// Advance returns the pixels by which a character moves the pen.
func (f *Face) Advance(r rune) int {
	if g := f.glyph(r); !g.foreign {
		return g.advance
	}
	return f.shaped(string(r)).advance
}

// Width returns the pixels by which [Face.Draw] moves the pen.
func (f *Face) Width(line string) (width int) {
	for _, r := range line {
		g := f.glyph(r)
		if g.foreign {
			return f.shaped(line).advance
		}
		width += g.advance
	}
	return width
}

// Draw blends a line into the part of an opaque image that lies within clip. The
// pen starts at the left end of the baseline, and each glyph begins on a whole pixel.
func (f *Face) Draw(dst *image.RGBA, clip image.Rectangle, pen image.Point, line string, colour color.NRGBA) {
	clip = clip.Intersect(dst.Rect)
	for _, r := range line {
		if f.glyph(r).foreign {
			f.shaped(line).draw(dst, clip, pen, colour)
			return
		}
	}
	for _, r := range line {
		g := f.glyph(r)
		g.draw(dst, clip, pen, colour)
		pen.X += g.advance
	}
}

func (g glyph) draw(dst *image.RGBA, clip image.Rectangle, pen image.Point, colour color.NRGBA) {
	area := g.mask.Rect.Add(pen).Intersect(clip)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := dst.Pix[dst.PixOffset(area.Min.X, y):]
		coverages := g.mask.Pix[g.mask.PixOffset(area.Min.X-pen.X, y-pen.Y):][:area.Dx()]
		for x, coverage := range coverages {
			if coverage > 0 {
				Blend(row[4*x:], colour, coverage)
			}
		}
	}
}

// DrawMask adds the coverage of a line to a mask, with the left end of its
// baseline at x, y. It places glyphs to a 64th of a pixel, as text that is part of
// a scene needs, and so cannot use the cache.
func (f *Face) DrawMask(dst *image.Alpha, x, y float64, line string) {
	pen := fixed.Point26_6{X: fixed.Int26_6(64 * x), Y: fixed.Int26_6(64 * y)}
	drawer := font.Drawer{Dst: dst, Src: image.Opaque, Face: f.rasteriser, Dot: pen}
	drawer.DrawString(line)
}

func (f *Face) glyph(r rune) glyph {
	g, cached := f.glyphs[r]
	if !cached {
		bounds, mask, origin, advance, has := f.rasteriser.Glyph(fixed.Point26_6{}, r)
		g = glyph{image.NewAlpha(bounds), advance.Round(), !has && !unicode.IsControl(r) || unicode.IsMark(r)}
		if mask != nil {
			// The rasteriser reuses its mask.
			draw.Draw(g.mask, bounds, mask, origin, draw.Src)
		}
		f.glyphs[r] = g
	}
	return g
}

// Blend lays a colour over as much of an opaque RGBA pixel as it covers.
func Blend(pixel []byte, c color.NRGBA, coverage uint8) {
	alpha := uint32(c.A) * uint32(coverage) / 0xff
	mix := func(under, over uint8) uint8 {
		return uint8((uint32(under)*(0xff-alpha) + uint32(over)*alpha + 0x7f) / 0xff)
	}
	pixel[0], pixel[1], pixel[2], pixel[3] = mix(pixel[0], c.R), mix(pixel[1], c.G), mix(pixel[2], c.B), 0xff
}
