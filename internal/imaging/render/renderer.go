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
	// Threads is the most goroutines that share a large picture; 0 means 1.
	Threads int
	// Touch may be nil. It hears of the pixels that an overlay is about to change.
	Touch func(image.Rectangle)

	kernels *kernels
	tone    tone
	bands   bands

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
	visible := v.visible(f, part)
	r.surround(dst, part, visible)
	if !visible.Empty() {
		across, down := v.axes(image.Pt(f.Width, f.Height))
		r.draw(dst, visible, f, across, down, s, q)
	}
}

// visible returns the pixels of part that show f, which may be nil.
func (v View) visible(f *frame.Frame, part image.Rectangle) image.Rectangle {
	if f == nil || !v.usable() {
		return image.Rectangle{}
	}
	return v.Bounds(image.Pt(f.Width, f.Height)).Intersect(part)
}

// draw fills an area that the picture covers.
func (r *Renderer) draw(dst *image.RGBA, area image.Rectangle, f *frame.Frame, across, down axis, s Settings, q Quality) {
	if r.kernels == nil {
		r.kernels = kernelsFor(cpu.Active())
	}
	r.tone.prepare(s, f.Layout)
	// Gradient correction overshoots, which the warning would take for saturation.
	corrected := f.Pixel.IsBayer() && q == Fine && !s.WarnSaturated
	r.bands.draw(r.Threads, job{
		geometry: geometry{f.Layout, across, area.Min.X, area.Max.X, corrected},
		down:     down, top: area.Min.Y, bottom: area.Max.Y,
		dst: dst, frame: f, kernels: r.kernels, tone: &r.tone,
	})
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
