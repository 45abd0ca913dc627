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
		if got := Fit(Shape{Point: c.picture}, c.area).Bounds(c.picture); got != c.want {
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
		{View{Scale: 10, X: 0, Y: 0}.Pan(5000, -5000), View{Scale: 10, X: 100, Y: -350}},
		{View{Scale: 1, X: 900, Y: -900}, View{Scale: 1, X: 160, Y: 0}},
		{View{Scale: 1, X: 20, Y: 30}, View{Scale: 1, X: 20, Y: 30}},
	} {
		if got := c.from.Clamp(image.Pt(40, 40), area); got != c.want {
			t.Errorf("%+v becomes %+v, want %+v", c.from, got, c.want)
		}
	}
}

func TestWidePixelsAreShownInTheirShape(t *testing.T) {
	picture, area := Shape{image.Pt(30, 20), 2}, image.Rect(0, 0, 120, 100)
	v := Fit(picture, area)
	if got, want := v.Bounds(picture.Point), image.Rect(0, 30, 120, 70); got != want {
		t.Errorf("the picture covers %v, want %v", got, want)
	}
	v = v.ZoomAt(40, 50, 3).Pan(5, 0).Clamp(picture.Point, area)
	x, y := v.ToScreen(11, 9)
	if p, _ := v.PixelAt(picture.Point, x+5, y+2); p != image.Pt(11, 9) {
		t.Errorf("a pixel of 12×6 on the screen ends within 5 of its middle, at %v", p)
	}
	if px, py := v.ToPicture(x+12, y+6); px != 12 || py != 10 {
		t.Errorf("the next pixel is at %v,%v", px, py)
	}
}
