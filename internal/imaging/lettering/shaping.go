package lettering

import (
	"bytes"
	"cmp"
	"image"
	"io"
	"log"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
	"golang.org/x/text/unicode/bidi"
)

// A typesetter sets the lines that a font cannot set a character at a time: it borrows
// letters from the system's fonts, joins them, and lets them run from right to left.
type typesetter struct {
	sync.Mutex
	system *fontscan.FontMap
	faces  map[*Font]*font.Face
	// own is the face of the line being set.
	own       *font.Face
	segmenter shaping.Segmenter
	shaper    shaping.HarfbuzzShaper
	wrapper   shaping.LineWrapper
}

// theTypesetter is made only when a line needs it, since it looks through the system's fonts.
var theTypesetter = sync.OnceValue(func() *typesetter {
	t := &typesetter{system: fontscan.NewFontMap(log.New(io.Discard, "", 0)), faces: map[*Font]*font.Face{}}
	// Without any, each letter that the font lacks is an empty box.
	_ = t.system.UseSystemFonts("")
	t.system.SetQuery(fontscan.Query{Families: []string{fontscan.SansSerif}})
	return t
})

// FindSystemFonts does now what the first line in another script would wait for. Any goroutine may call it.
func FindSystemFonts() { theTypesetter() }

// typesetterFor returns the typesetter locked.
func typesetterFor(f *Font) *typesetter {
	t := theTypesetter()
	t.Lock()
	if t.faces[f] == nil {
		face, err := font.ParseTTF(bytes.NewReader(f.file))
		if err != nil {
			panic(err)
		}
		t.faces[f] = face
	}
	t.own = t.faces[f]
	return t
}

// ResolveFace implements shaping.Fontmap.
func (t *typesetter) ResolveFace(r rune) *font.Face {
	if hasOutline(t.own, r) {
		return t.own
	}
	t.system.SetScript(language.LookupScript(r))
	if face := t.system.ResolveFace(r); face != nil && hasOutline(face, r) {
		return face
	}
	return t.own
}

// hasOutline is false for a coloured picture too, which would be drawn as a blank.
func hasOutline(face *font.Face, r rune) bool {
	id, has := face.NominalGlyph(r)
	_, isOutline := face.GlyphData(id).(font.GlyphOutline)
	return has && isOutline
}

// Missing returns the characters of a text that neither the font nor any of the system's
// has. Each is drawn as an empty box.
func (f *Font) Missing(text string) (missing []rune) {
	outlines, _ := f.parse()
	for _, r := range text {
		if id, _ := outlines.GlyphIndex(nil, r); id != 0 || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Z, unicode.Variation_Selector) || slices.Contains(missing, r) {
			continue
		}
		t := typesetterFor(f)
		if !hasOutline(t.ResolveFace(r), r) {
			missing = append(missing, r)
		}
		t.Unlock()
	}
	return missing
}

// shaped returns a whole line as one glyph.
func (f *Face) shaped(line string) glyph {
	// A name with a running value beside it makes a new line in every frame.
	const mostKept = 256
	g, cached := f.lines[line]
	if cached {
		return g
	}
	if f.lines == nil || len(f.lines) >= mostKept {
		f.lines = map[string]glyph{}
	}
	// The copy lets a caller's line stay on its stack.
	kept := strings.Clone(line)
	t := typesetterFor(f.font)
	defer t.Unlock()
	f.lines[kept] = rasterise(t.shape([]rune(kept), f.Em()), f.Em())
	return f.lines[kept]
}

// shape returns runs of glyphs from left to right.
func (t *typesetter) shape(text []rune, em int) shaping.Line {
	in := shaping.Input{Text: text, RunEnd: len(text), Direction: directionOf(text), Face: t.own, Size: fixed.I(em)}
	var runs []shaping.Output
	for _, run := range t.segmenter.Split(in, t) {
		runs = append(runs, t.shaper.Shape(run))
	}
	lines, _ := t.wrapper.WrapParagraphF(shaping.WrapConfig{Direction: in.Direction, DisableTrailingWhitespaceTrim: true}, math.MaxInt32, text, shaping.NewSliceIterator(runs))
	for _, line := range lines {
		slices.SortFunc(line, func(a, b shaping.Output) int { return cmp.Compare(a.VisualIndex, b.VisualIndex) })
	}
	return slices.Concat(lines...)
}

// directionOf returns that of the first letter that has one.
func directionOf(text []rune) di.Direction {
	for _, r := range text {
		switch properties, _ := bidi.LookupRune(r); properties.Class() {
		case bidi.L:
			return di.DirectionLTR
		case bidi.R, bidi.AL:
			return di.DirectionRTL
		}
	}
	return di.DirectionLTR
}

func rasterise(line shaping.Line, em int) glyph {
	// No picture is wider.
	const widest = 1 << 15
	var width, pen fixed.Int26_6
	for _, run := range line {
		width += run.Advance
	}
	bounds := image.Rect(-em/2, -em*3/2, min(width.Ceil(), widest)+em/2, em*3/4)
	r := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for _, run := range line {
		for _, g := range run.Glyphs {
			outline, _ := run.Face.GlyphData(g.GlyphID).(font.GlyphOutline)
			x, y := float32(pen+g.XOffset)/64-float32(bounds.Min.X), float32(-g.YOffset)/64-float32(bounds.Min.Y)
			trace(r, outline, x, y, float32(em)/float32(run.Face.Upem()))
			pen += g.Advance
		}
	}
	mask := image.NewAlpha(bounds)
	r.Draw(mask, bounds, image.Opaque, image.Point{})
	return glyph{mask: mask, advance: width.Round()}
}

func trace(r *vector.Rasterizer, outline font.GlyphOutline, x, y, scale float32) {
	for _, segment := range outline.Segments {
		p := segment.Args
		for i := range p {
			p[i].X, p[i].Y = x+p[i].X*scale, y-p[i].Y*scale
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			r.ClosePath()
			r.MoveTo(p[0].X, p[0].Y)
		case opentype.SegmentOpLineTo:
			r.LineTo(p[0].X, p[0].Y)
		case opentype.SegmentOpQuadTo:
			r.QuadTo(p[0].X, p[0].Y, p[1].X, p[1].Y)
		case opentype.SegmentOpCubeTo:
			r.CubeTo(p[0].X, p[0].Y, p[1].X, p[1].Y, p[2].X, p[2].Y)
		}
	}
	r.ClosePath()
}
