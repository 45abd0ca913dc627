//go:build !nogui

package filter

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/marks"
)

var cropKind = filter.Kinds[slices.IndexFunc(filter.Kinds, func(k filter.Kind) bool { return k.Name == "crop" })]

// The rectangleTool drags the rectangle of a filter on the picture.
type rectangleTool struct {
	panel *panel
	tool  *picture.Tool
	// position and kind are the filter's.
	position int
	kind     filter.Kind
	// anchor is the pixel first pressed, and area the pixels covered so far.
	anchor image.Point
	area   image.Rectangle
}

func newRectangleTool(p *panel) *rectangleTool {
	t := &rectangleTool{panel: p}
	t.tool = p.Picture.AddTool(picture.Tool{Label: "Crop", Group: action.EditFilters, Keys: []string{"C"}, Icon: look.Crop,
		Hint:  func() string { return t.kind.Title + ": drag a rectangle on the picture" },
		Holds: func() bool { return true },
		Begin: t.aimAtCrop, Press: t.press, Drag: t.drag, Release: t.release, Draw: t.draw})
	return t
}

// aimAtCrop chooses the stack's last crop, or else a new one at its end.
func (t *rectangleTool) aimAtCrop() {
	filters := t.panel.ws.Leader.Recipe().Filters
	t.position, t.kind, t.area = len(filters), cropKind, image.Rectangle{}
	for i, f := range filters {
		if f.Spec.Kind().Name == cropKind.Name {
			t.position = i
		}
	}
}

func (t *rectangleTool) takeUp(position int, kind filter.Kind) {
	t.panel.Picture.UseTool(t.tool)
	t.position, t.kind = position, kind
}

func (t *rectangleTool) press(p picture.Pointer) {
	t.anchor = t.pixelAt(p)
	t.drag(p)
}

func (t *rectangleTool) drag(p picture.Pointer) {
	at := t.pixelAt(p)
	t.area = image.Rect(t.anchor.X, t.anchor.Y, at.X, at.Y)
	t.area.Max = t.area.Max.Add(image.Pt(1, 1))
}

func (t *rectangleTool) pixelAt(p picture.Pointer) image.Point {
	size := picture.SizeOf(t.panel.ws.Leader.Info().Layout)
	return image.Pt(max(0, min(int(math.Round(p.At.X)), size.X-1)), max(0, min(int(math.Round(p.At.Y)), size.Y-1)))
}

func (t *rectangleTool) release(picture.Pointer) {
	// A click is no rectangle.
	if t.area.Dx() < 2 || t.area.Dy() < 2 {
		t.area = image.Rectangle{}
		return
	}
	area := t.inInput()
	t.panel.Picture.UseTool(nil)
	t.panel.put(t.position, t.kind, rectangleValues(area))
	t.panel.Tabs.Show(t.panel.tab)
}

// corners are the outer ones of the area's pixels.
func (t *rectangleTool) corners() (from, to marks.Point) {
	edge := func(p image.Point) marks.Point { return marks.Point{X: float64(p.X) - 0.5, Y: float64(p.Y) - 0.5} }
	return edge(t.area.Min), edge(t.area.Max)
}

// inInput returns the area in the picture that the filter is given.
func (t *rectangleTool) inInput() image.Rectangle {
	s := t.panel.ws.Leader.Streams()
	input, toInput := s.InputAt(t.position)
	from, to := t.corners()
	// A later rotation leaves it askew there, so all four corners count.
	area := image.Rectangle{Min: image.Pt(math.MaxInt, math.MaxInt), Max: image.Pt(math.MinInt, math.MinInt)}
	for _, p := range [4]marks.Point{from, {X: from.X, Y: to.Y}, to, {X: to.X, Y: from.Y}} {
		p = s.ToRecorded(p)
		x, y := toInput.Apply(p.X, p.Y)
		corner := image.Pt(int(math.Round(x+0.5)), int(math.Round(y+0.5)))
		area.Min = image.Pt(min(area.Min.X, corner.X), min(area.Min.Y, corner.Y))
		area.Max = image.Pt(max(area.Max.X, corner.X), max(area.Max.Y, corner.Y))
	}
	return area.Intersect(image.Rectangle{Max: picture.SizeOf(input)})
}

func (t *rectangleTool) draw(o picture.Overlay) {
	if t.area.Empty() {
		return
	}
	from, to := t.corners()
	a, b, size := o.At(from), o.At(to), o.Size()
	for _, outside := range [4][4]float32{{0, 0, size.Width, a.Y}, {0, b.Y, size.Width, size.Height}, {0, a.Y, a.X, b.Y}, {b.X, a.Y, size.Width, b.Y}} {
		o.FillPixels(image.Rectangle{Min: image.Pt(o.Pixel(outside[0]), o.Pixel(outside[1])), Max: image.Pt(o.Pixel(outside[2]), o.Pixel(outside[3]))}, look.Shade)
	}
	o.Box(from, to, look.Accent)
	o.Caption(to, fmt.Sprintf("%d×%d", t.area.Dx(), t.area.Dy()), look.Text)
}

func rectangleValues(r image.Rectangle) []string {
	return []string{strconv.Itoa(r.Min.X), strconv.Itoa(r.Min.Y), strconv.Itoa(r.Dx()), strconv.Itoa(r.Dy())}
}
