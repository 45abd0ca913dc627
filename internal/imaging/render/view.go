package render

import (
	"cmp"
	"image"
	"math"

	"example.org/jlx/frame"
)

// The range of zoom, in screen pixels for each pixel of the picture.
const (
	MinScale = 1.0 / 1024
	MaxScale = 256.0
)

// A View places a picture on a screen or in an exported image.
//
// Screen coordinates are those of the image drawn into, whose pixel (x, y)
// reaches from x to x+1. Picture coordinates are from the centre of the
// picture's top left pixel.
type View struct {
	// Scale is the number of screen pixels down one pixel of the picture.
	Scale float64
	// Aspect is a pixel's width over its height; 0 means 1.
	Aspect float64
	// X and Y are where the picture's top left corner is on the screen.
	X, Y float64
}

// A Shape is the size of a picture in pixels, and their width over their height.
type Shape struct {
	image.Point
	// Aspect of 0 means 1.
	Aspect float64
}

// ShapeOf returns that of a recording's pictures.
func ShapeOf(info *frame.Info) Shape {
	return Shape{image.Pt(info.Width, info.Height), info.PixelAspect}
}

// Width returns that of the picture in heights of a pixel.
func (s Shape) Width() float64 { return float64(s.X) * cmp.Or(s.Aspect, 1) }

// Across returns the number of screen pixels across one pixel of the picture.
func (v View) Across() float64 { return v.Scale * cmp.Or(v.Aspect, 1) }

// Fit returns the largest view that shows all of a picture in the middle of area.
func Fit(picture Shape, area image.Rectangle) View {
	across := float64(area.Dx()) / max(picture.Width(), MinScale)
	down := float64(area.Dy()) / float64(max(picture.Y, 1))
	return Centred(picture, area, max(MinScale, min(across, down)))
}

// Centred returns the view of a picture in the middle of area. A scale of 1 is
// actual size.
func Centred(picture Shape, area image.Rectangle, scale float64) View {
	return View{
		Scale: scale, Aspect: picture.Aspect,
		X: float64(area.Min.X) + math.Round((float64(area.Dx())-float64(scale*picture.Width()))/2),
		Y: float64(area.Min.Y) + math.Round((float64(area.Dy())-float64(scale*float64(picture.Y)))/2),
	}
}

// ToPicture returns the point of the picture at a point of the screen.
func (v View) ToPicture(screenX, screenY float64) (x, y float64) {
	return (screenX-v.X)/v.Across() - 0.5, (screenY-v.Y)/v.Scale - 0.5
}

// ToScreen returns where a point of the picture is on the screen.
func (v View) ToScreen(x, y float64) (screenX, screenY float64) {
	return v.X + (x+0.5)*v.Across(), v.Y + (y+0.5)*v.Scale
}

// PixelAt returns the pixel of the picture that is drawn in the middle of the
// screen pixel under a point, and whether the picture reaches there.
func (v View) PixelAt(picture image.Point, screenX, screenY float64) (p image.Point, inside bool) {
	x, y := math.Floor(screenX)+0.5, math.Floor(screenY)+0.5
	p = image.Pt(int(math.Floor((x-v.X)/v.Across())), int(math.Floor((y-v.Y)/v.Scale)))
	return p, p.In(image.Rectangle{Max: picture})
}

func (v View) axes(picture image.Point) (across, down axis) {
	return axis{v.Across(), v.X, picture.X}, axis{v.Scale, v.Y, picture.Y}
}

// ZoomAt magnifies by factor, and keeps what is under a point of the screen there.
func (v View) ZoomAt(screenX, screenY, factor float64) View {
	return v.ScaleAt(screenX, screenY, v.Scale*factor)
}

// ScaleAt sets the scale, and keeps what is under a point of the screen there.
func (v View) ScaleAt(screenX, screenY, scale float64) View {
	// Fitting a tiny picture goes beyond MaxScale; zooming in must not undo that.
	scale = max(MinScale, min(scale, max(MaxScale, v.Scale)))
	factor := scale / v.Scale
	return View{Scale: scale, Aspect: v.Aspect, X: screenX - (screenX-v.X)*factor, Y: screenY - (screenY-v.Y)*factor}
}

// Pan moves the picture by so many screen pixels.
func (v View) Pan(dx, dy float64) View {
	return View{Scale: v.Scale, Aspect: v.Aspect, X: v.X + dx, Y: v.Y + dy}
}

// Clamp moves the picture as little as keeps it from getting lost: any point of
// it can come to the middle of area, but it cannot be pushed beyond.
func (v View) Clamp(picture image.Point, area image.Rectangle) View {
	clamp := func(corner, size float64, low, high int) float64 {
		middle := float64(low+high) / 2
		return max(min(float64(low), middle-size), min(corner, max(float64(high)-size, middle)))
	}
	v.X = clamp(v.X, v.Across()*float64(picture.X), area.Min.X, area.Max.X)
	v.Y = clamp(v.Y, v.Scale*float64(picture.Y), area.Min.Y, area.Max.Y)
	return v
}

// Bounds returns the screen pixels whose middles the picture covers, and at
// least one.
func (v View) Bounds(picture image.Point) image.Rectangle {
	edge := func(at float64) int { return int(math.Ceil(max(math.MinInt32, min(at-0.5, math.MaxInt32)))) }
	x, y := edge(v.X), edge(v.Y)
	// The conversions forbid fused multiply-adds, so that all processors round alike.
	return image.Rect(x, y, max(x+1, edge(v.X+float64(v.Across()*float64(picture.X)))), max(y+1, edge(v.Y+float64(v.Scale*float64(picture.Y)))))
}

// usable reports whether v places a picture anywhere, as a view fitted to a
// window of no size may not.
func (v View) usable() bool {
	sum := v.Scale + v.X + v.Y
	return v.Scale > 0 && !math.IsNaN(sum) && !math.IsInf(sum, 0)
}
