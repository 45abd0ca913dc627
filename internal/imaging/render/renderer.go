package render

import (
	"image"
	"image/color"
	"unsafe"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/lettering"
)

// Quality chooses between speed and the best picture.
type Quality int

// Quick suits playback: a mosaic's colours are interpolated linearly, and a
// histogram counts a part of the rows. Fine suits a paused picture and exports:
// colours are gradient-corrected, and every sample counts.
const (
	Quick Quality = iota
	Fine
)

// A Renderer draws frames. It keeps its tables and buffers, so that it
// allocates nothing once it has drawn a picture of the same kind. Its zero
// value is ready for use, by one goroutine at a time; two pictures on one screen
// want one each.
type Renderer struct {
	// Background surrounds the picture. It is always drawn opaque.
	Background color.RGBA

	kernels *kernels
	tone    tone
	scaler  scaler

	face     *lettering.Face
	textSize int
	clock    units.Clock
	clockFor *frame.Info
	speed    speedLabel
	bar      barLabel
}

// Draw fills dst with a view of f and the background around it. A nil f leaves
// only the background.
func (r *Renderer) Draw(dst *image.RGBA, f *frame.Frame, v View, s Settings, q Quality) {
	r.DrawPart(dst, dst.Rect, f, v, s, q)
}

// DrawPart is Draw for the pixels of dst inside part, and leaves the rest. The
// view stays in the coordinates of dst.
func (r *Renderer) DrawPart(dst *image.RGBA, part image.Rectangle, f *frame.Frame, v View, s Settings, q Quality) {
	part = part.Intersect(dst.Rect)
	var visible image.Rectangle
	if f != nil && v.usable() {
		visible = v.Bounds(image.Pt(f.Width, f.Height)).Intersect(part)
	}
	r.surround(dst, part, visible)
	if visible.Empty() {
		return
	}
	if r.kernels == nil {
		r.kernels = kernelsFor(cpu.Active())
	}
	r.tone.prepare(s, f.Layout)
	// Gradient correction overshoots, which the warning would take for saturation.
	corrected := f.Pixel.IsBayer() && q == Fine && !s.WarnSaturated
	r.scaler.prepare(geometry{f.Layout, axis{v.Across(), v.X, f.Width}, visible.Min.X, visible.Max.X, corrected})

	down := axis{v.Scale, v.Y, f.Height}
	var above span
	for y := visible.Min.Y; y < visible.Max.Y; y++ {
		out, rows := pixels(dst, visible.Min.X, visible.Max.X, y), down.footprint(y)
		if rows == above {
			copy(out, pixels(dst, visible.Min.X, visible.Max.X, y-1))
			continue
		}
		above = rows
		r.tone.paint(r.kernels, out, r.scaler.row(r.kernels, f, down, rows, r.tone.saturated))
	}
}

// surround fills what the picture leaves of part.
func (r *Renderer) surround(dst *image.RGBA, part, picture image.Rectangle) {
	background := pack(r.Background) | opaque
	if picture.Empty() {
		fill(dst, part, background)
		return
	}
	fill(dst, image.Rect(part.Min.X, part.Min.Y, part.Max.X, picture.Min.Y), background)
	fill(dst, image.Rect(part.Min.X, picture.Min.Y, picture.Min.X, picture.Max.Y), background)
	fill(dst, image.Rect(picture.Max.X, picture.Min.Y, part.Max.X, picture.Max.Y), background)
	fill(dst, image.Rect(part.Min.X, picture.Max.Y, part.Max.X, part.Max.Y), background)
}

func fill(dst *image.RGBA, area image.Rectangle, p pixel) {
	if area.Empty() {
		return
	}
	first := pixels(dst, area.Min.X, area.Max.X, area.Min.Y)
	for i := range first {
		first[i] = p
	}
	for y := area.Min.Y + 1; y < area.Max.Y; y++ {
		copy(pixels(dst, area.Min.X, area.Max.X, y), first)
	}
}

// pixels returns row y of dst from left up to right.
func pixels(dst *image.RGBA, left, right, y int) []pixel {
	row := dst.Pix[dst.PixOffset(left, y):][:4*(right-left)]
	return unsafe.Slice((*pixel)(unsafe.Pointer(&row[0])), right-left)
}
