package render

import (
	"image"
	"math"
	"testing"
)

func TestFitCentresTheWholePicture(t *testing.T) {
	for _, c := range []struct {
		picture    image.Point
		area, want image.Rectangle
	}{
		{image.Pt(1696, 1710), image.Rect(0, 0, 1280, 650), image.Rect(318, 0, 963, 650)},
		{image.Pt(4, 1), image.Rect(100, 0, 500, 300), image.Rect(100, 100, 500, 200)},
		{image.Pt(9000, 1), image.Rect(0, 0, 90, 10), image.Rect(0, 5, 90, 6)},
	} {
		if got := Fit(c.picture, c.area).Bounds(c.picture); got != c.want {
			t.Errorf("%v in %v covers %v, want %v", c.picture, c.area, got, c.want)
		}
	}
}

func TestCoordinatesAreFromTheCentreOfTheFirstPixel(t *testing.T) {
	v := View{Scale: 10, X: 100, Y: 50}
	if x, y := v.ToScreen(0, 2); x != 105 || y != 75 {
		t.Errorf("ToScreen gives (%v, %v)", x, y)
	}
	if x, y := v.ToPicture(100, 75); x != -0.5 || y != 2 {
		t.Errorf("ToPicture gives (%v, %v)", x, y)
	}
}

func TestZoomKeepsThePointUnderThePointer(t *testing.T) {
	v := View{Scale: 0.4, X: 31, Y: -7}
	wantX, wantY := v.ToPicture(200, 120)
	for _, factor := range []float64{1.25, 1e9, 0.5, 1e-12, 7} {
		v = v.ZoomAt(200, 120, factor)
		if x, y := v.ToPicture(200, 120); math.Hypot(x-wantX, y-wantY) > 1e-6 || v.Scale < MinScale || v.Scale > MaxScale {
			t.Errorf("after ×%v, %+v shows (%v, %v)", factor, v, x, y)
		}
	}
}

func TestAPictureCannotBePannedAway(t *testing.T) {
	area := image.Rect(0, 0, 200, 100)
	for _, c := range []struct{ from, want View }{
		{View{10, 0, 0}.Pan(5000, -5000), View{10, 100, -350}},
		{View{1, 900, -900}, View{1, 160, 0}},
		{View{1, 20, 30}, View{1, 20, 30}},
	} {
		if got := c.from.Clamp(image.Pt(40, 40), area); got != c.want {
			t.Errorf("%+v becomes %+v, want %+v", c.from, got, c.want)
		}
	}
}
