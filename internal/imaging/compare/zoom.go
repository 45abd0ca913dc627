package compare

import (
	"errors"
	"image"
	"math"

	"example.org/jlx/internal/imaging/render"
)

// A Zoom is a view apart from the size of its picture and of its pane, so that it can
// be stored, or carried to another camera. Its zero value fits the picture.
type Zoom struct {
	// Scale is that of a [render.View].
	Scale float64 `json:"scale"`
	// X and Y are the point in the middle of the pane, as fractions of the picture.
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// ZoomOf returns that of a view of a picture in an area.
func ZoomOf(view render.View, picture render.Shape, area image.Rectangle) Zoom {
	x, y := middle(area)
	return Zoom{view.Scale, (x - view.X) / (view.Scale * picture.Width()), (y - view.Y) / (view.Scale * float64(picture.Y))}
}

// View is the inverse of ZoomOf, with the picture's corner on a whole pixel.
func (z Zoom) View(picture render.Shape, area image.Rectangle) render.View {
	if z.Scale == 0 {
		return render.Fit(picture, area)
	}
	x, y := middle(area)
	view := render.View{Scale: z.Scale, Aspect: picture.Aspect, X: x - z.X*z.Scale*picture.Width(), Y: y - z.Y*z.Scale*float64(picture.Y)}
	view = view.Clamp(picture.Point, area)
	view.X, view.Y = math.Round(view.X), math.Round(view.Y)
	return view
}

// Validate allows for a tiny picture, which is fitted beyond [render.MaxScale].
func (z Zoom) Validate() error {
	const most = 1 << 24
	if z != (Zoom{}) && !(z.Scale >= 1.0/most && z.Scale <= most && math.Abs(z.X) <= most && math.Abs(z.Y) <= most) {
		return errors.New("zoom is out of range: remove it")
	}
	return nil
}

func middle(area image.Rectangle) (x, y float64) {
	return float64(area.Min.X+area.Max.X) / 2, float64(area.Min.Y+area.Max.Y) / 2
}
