package export

import (
	"image"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/ink"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/scene"
)

// A canvas is where one goroutine draws pictures as the window shows them.
type canvas struct {
	*image.RGBA
	renderer render.Renderer
	out      *frame.Frame
	painter  scene.Painter
	// part is memory for clipping to a pane.
	part image.RGBA
}

func newCanvas(l frame.Layout) *canvas {
	return &canvas{RGBA: image.NewRGBA(image.Rect(0, 0, l.Width, l.Height)), out: frame.New(l)}
}

// A drawing is a frame on a canvas, which can be written on.
type drawing struct {
	canvas *canvas
	area   image.Rectangle
	facts  render.Facts
	pane   compare.Pane
	// marks may be nil.
	marks *scene.Scene
	// title is written with the overlays, in place of a time.
	title string
	// before is as in a [scene.Picture].
	before frame.Number
}

// draw shows f in a pane, or only its background if f is nil.
func (c *canvas) draw(pane compare.Pane, f *frame.Frame, in Input) drawing {
	info := in.Stream.Info()
	c.renderer.DrawPart(c.RGBA, pane.Part, f, pane.View, in.Display.WithCamera(info), render.Fine)
	facts := render.Facts{Info: info, MetresPerPixel: in.MetresPerPixel / pane.View.Scale, Bar: in.Bar}
	return drawing{canvas: c, area: pane.View.Bounds(in.shape().Point).Intersect(pane.Part), facts: facts, pane: pane, marks: in.Marks}
}

// annotate is told the recorded frames that pass in a second.
func (d drawing) annotate(overlays render.Overlays, index int, rate float64) {
	d.facts.Index, d.facts.Rate = index, rate
	c, info := d.canvas, d.facts.Info
	if overlays.Marks && !d.marks.IsEmpty() {
		ink.Surface{Pixels: c.RGBA}.Part(d.pane.Part, &c.part)
		c.painter.Begin(&c.part, nil, scene.Picture{View: d.pane.View, Size: image.Pt(info.Width, info.Height), ToFiltered: d.marks.Input.ToFiltered, Index: index, Number: info.Number(index), Before: d.before})
		c.painter.Draw(d.marks, scene.Draft{})
		c.renderer.Touch = c.painter.Reserve
		defer c.finishMarks()
	}
	c.renderer.Annotate(c.RGBA, d.area, overlays, d.facts)
	if d.title != "" {
		d.label(d.title)
	}
}

func (c *canvas) finishMarks() {
	c.renderer.Touch = nil
	c.painter.Finish()
}

func (d drawing) label(text string) {
	d.canvas.renderer.Label(d.canvas.RGBA, d.area, render.TopLeft, text)
}

// frame returns what has been drawn, as 8-bit samples.
func (c *canvas) frame() *frame.Frame {
	rgba, out := c.Pix, c.out.Pix
	if c.out.Pixel == frame.Grey {
		for i := range out {
			out[i] = rgba[4*i+1]
		}
		return c.out
	}
	for ; len(out) >= 3 && len(rgba) >= 4; out, rgba = out[3:], rgba[4:] {
		out[0], out[1], out[2] = rgba[0], rgba[1], rgba[2]
	}
	return c.out
}

func (j *Job) zoom() float64 {
	if j.Zoom == 0 {
		return 1
	}
	return j.Zoom
}

// view places the job's picture at a corner.
func (j *Job) view(corner image.Point) render.View {
	return render.View{Scale: j.zoom(), Aspect: j.shape().Aspect, X: float64(corner.X), Y: float64(corner.Y)}
}

// pane fills part with the job's picture.
func (j *Job) pane(part image.Rectangle) compare.Pane {
	return compare.Pane{Part: part, View: j.view(part.Min)}
}

func (in Input) shape() render.Shape { return render.ShapeOf(in.Stream.Info()) }

// shownSize is in square pixels, whatever the recording's are.
func (j *Job) shownSize() image.Point {
	side := func(n float64) int { return max(1, int(math.Floor(n*j.zoom()+1e-4))) }
	return image.Pt(side(j.shape().Width()), side(float64(j.shape().Y)))
}

// shownLayout is in colour if marks are drawn.
func (j *Job) shownLayout(size image.Point, inputs ...Input) frame.Layout {
	l := shownLayout(size, inputs...)
	if j.Overlays.Marks && slices.ContainsFunc(inputs, func(in Input) bool { return !in.Marks.IsEmpty() }) {
		l.Pixel = frame.RGB
	}
	return l
}

// shownLayout is grey unless one of the inputs can show a colour.
func shownLayout(size image.Point, inputs ...Input) frame.Layout {
	l := frame.Layout{Width: size.X, Height: size.Y, Bits: 8, Pixel: frame.Grey}
	for _, in := range inputs {
		s := in.Display.Resolved(in.Stream.Info().Layout)
		if in.Stream.Info().Pixel != frame.Grey || s.WarnSaturated || s.Map != render.Grey && s.Map != render.Inverted {
			l.Pixel = frame.RGB
		}
	}
	return l
}
