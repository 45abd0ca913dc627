package compare

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"example.org/jlx/internal/imaging/render"
)

func shape(width, height int) render.Shape { return render.Shape{Point: image.Pt(width, height)} }

func TestEachPictureHasItsPart(t *testing.T) {
	rect := image.Rect
	for mode, want := range map[Mode][]image.Rectangle{
		Grid:   {rect(10, 0, 210, 50), rect(210, 0, 411, 50), rect(10, 50, 210, 100)},
		Row:    {rect(10, 0, 143, 100), rect(143, 0, 277, 100), rect(277, 0, 411, 100)},
		Column: {rect(10, 0, 411, 50), rect(10, 50, 411, 100)},
		Wipe:   {rect(10, 0, 110, 100), rect(110, 0, 411, 100)},
		Blend:  {rect(10, 0, 411, 100), rect(10, 0, 411, 100)},
	} {
		l := Layout{Mode: mode, Split: 0.25}
		var got []image.Rectangle
		for i := range want {
			got = append(got, l.Visible(l.Cell(rect(10, 0, 411, 100), i, len(want)), i))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", mode, got, want)
		}
	}
}

func TestSecondPictureFitsWhereTheFirstIs(t *testing.T) {
	view, outer, inner := render.View{Scale: 2, X: 10, Y: 4}, shape(80, 40), shape(20, 20)
	got := Within(view, outer, inner)
	if want := (render.View{Scale: 4, X: 50, Y: 4}); got != want || Around(got, outer, inner) != view {
		t.Errorf("got %v, and back %v", got, Around(got, outer, inner))
	}
}

func TestZoomGivesItsViewBack(t *testing.T) {
	view, picture, area := render.View{Scale: 3.7, X: -211, Y: -90}, shape(333, 201), image.Rect(0, 0, 501, 277)
	if got := ZoomOf(view, picture, area).View(picture, area); got != view {
		t.Errorf("got %v, want %v", got, view)
	}
}

func TestCombinedPixelsAreRightForAllValues(t *testing.T) {
	for _, l := range []Layout{{Mode: Blend}, {Mode: Blend, Mix: 0.25}, {Mode: Blend, Mix: 1}, {Mode: Difference, Gain: 1}, {Mode: Difference, Gain: 2.5}} {
		first, second := image.NewRGBA(image.Rect(0, 0, 256, 257)), image.NewRGBA(image.Rect(0, 0, 256, 256))
		pixel := func(v int) color.RGBA { return color.RGBA{uint8(v), uint8(255 - v), uint8(v / 2), 255} }
		for i := range 256 * 257 {
			first.SetRGBA(i%256, i/256, pixel(i%256))
			second.SetRGBA(i%256, i/256, pixel(i/256))
		}
		l.Combine(first, second, first.Rect)
		one := func(a, b uint8) uint8 {
			if l.Mode == Blend {
				return uint8(math.Round(float64(a)*(1-l.Mix) + float64(b)*l.Mix))
			}
			return uint8(min(255, math.Round(l.Gain*math.Abs(float64(a)-float64(b)))))
		}
		for i := range 256 * 257 {
			want, b := pixel(i%256), pixel(i/256)
			if i/256 < 256 {
				want = color.RGBA{one(want.R, b.R), one(want.G, b.G), one(want.B, b.B), 255}
			}
			if got := first.RGBAAt(i%256, i/256); got != want {
				t.Fatalf("%+v at %d, %d: got %v, want %v", l, i%256, i/256, got, want)
			}
		}
	}
}
