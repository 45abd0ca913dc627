//go:build !nogui

package app

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/marks"
)

var cropKind = filter.Kinds[slices.IndexFunc(filter.Kinds, func(k filter.Kind) bool { return k.Name == "crop" })]

// The rectangleTool drags the rectangle of a filter on the picture.
type rectangleTool struct {
	panel *filterPanel
	tool  *tool
	// position and kind are the filter's.
	position int
	kind     filter.Kind
	// anchor is the pixel first pressed, and area the pixels covered so far.
	anchor image.Point
	area   image.Rectangle
}

func newRectangleTool(p *filterPanel) *rectangleTool {
	t := &rectangleTool{panel: p}
	t.tool = p.w.addTool(tool{label: "Crop", group: editFilters, keys: []string{"C"}, icon: look.Crop,
		hint:  func() string { return t.kind.Title + ": drag a rectangle on the picture" },
		holds: func() bool { return true },
		begin: t.aimAtCrop, press: t.press, drag: t.drag, release: t.release, draw: t.draw})
	return t
}

// aimAtCrop chooses the stack's last crop, or else a new one at its end.
func (t *rectangleTool) aimAtCrop() {
	filters := t.panel.w.doc.recipe.Filters
	t.position, t.kind, t.area = len(filters), cropKind, image.Rectangle{}
	for i, f := range filters {
		if f.Spec.Kind().Name == cropKind.Name {
			t.position = i
		}
	}
}

func (t *rectangleTool) takeUp(position int, kind filter.Kind) {
	t.panel.w.useTool(t.tool)
	t.position, t.kind = position, kind
}

func (t *rectangleTool) press(p pointer) {
	t.anchor = t.pixelAt(p)
	t.drag(p)
}

func (t *rectangleTool) drag(p pointer) {
	at := t.pixelAt(p)
	t.area = image.Rect(t.anchor.X, t.anchor.Y, at.X, at.Y)
	t.area.Max = t.area.Max.Add(image.Pt(1, 1))
}

func (t *rectangleTool) pixelAt(p pointer) image.Point {
	size := sizeOf(t.panel.w.doc.info().Layout)
	return image.Pt(max(0, min(int(math.Round(p.at.X)), size.X-1)), max(0, min(int(math.Round(p.at.Y)), size.Y-1)))
}

func (t *rectangleTool) release(pointer) {
	w := t.panel.w
	// A click is no rectangle.
	if t.area.Dx() < 2 || t.area.Dy() < 2 {
		t.area = image.Rectangle{}
		return
	}
	area := t.inInput()
	w.useTool(nil)
	t.panel.put(t.position, t.kind, rectangleValues(area))
	w.showTab(t.panel.tab)
}

// corners are the outer ones of the area's pixels.
func (t *rectangleTool) corners() (from, to marks.Point) {
	edge := func(p image.Point) marks.Point { return marks.Point{X: float64(p.X) - 0.5, Y: float64(p.Y) - 0.5} }
	return edge(t.area.Min), edge(t.area.Max)
}

// inInput returns the area in the picture that the filter is given.
func (t *rectangleTool) inInput() image.Rectangle {
	s := t.panel.w.doc.streams
	info, toInput := s.inputAt(t.position)
	corner := func(p marks.Point) image.Point {
		p = s.toRecorded(p)
		x, y := toInput.Apply(p.X, p.Y)
		return image.Pt(int(math.Round(x+0.5)), int(math.Round(y+0.5)))
	}
	from, to := t.corners()
	return image.Rectangle{Min: corner(from), Max: corner(to)}.Canon().Intersect(image.Rectangle{Max: sizeOf(info.Layout)})
}

func (t *rectangleTool) draw(o overlay) {
	if t.area.Empty() {
		return
	}
	from, to := t.corners()
	a, b, size := o.at(from), o.at(to), o.Size()
	for _, outside := range [4][4]float32{{0, 0, size.Width, a.Y}, {0, b.Y, size.Width, size.Height}, {0, a.Y, a.X, b.Y}, {b.X, a.Y, size.Width, b.Y}} {
		o.FillPixels(image.Rectangle{Min: image.Pt(o.Pixel(outside[0]), o.Pixel(outside[1])), Max: image.Pt(o.Pixel(outside[2]), o.Pixel(outside[3]))}, look.Shade)
	}
	o.box(from, to, look.Accent)
	o.label(to, fmt.Sprintf("%d×%d", t.area.Dx(), t.area.Dy()), look.Text)
}

func rectangleValues(r image.Rectangle) []string {
	return []string{strconv.Itoa(r.Min.X), strconv.Itoa(r.Min.Y), strconv.Itoa(r.Dx()), strconv.Itoa(r.Dy())}
}
