package compare

import (
	"image"
	"testing"

	"example.org/jlx/internal/imaging/render"
)

func TestSecondPictureFitsWhereTheFirstIs(t *testing.T) {
	area, view := image.Rect(0, 0, 400, 100), render.View{Scale: 2, X: 10, Y: 4}
	for layout, want := range map[Layout][2]Pane{
		{}:                        {{image.Rect(0, 0, 200, 100), view}, {image.Rect(200, 0, 400, 100), render.View{Scale: 4, X: 250, Y: 4}}},
		{Wipe: true, Split: 0.25}: {{image.Rect(0, 0, 100, 100), view}, {image.Rect(100, 0, 400, 100), render.View{Scale: 4, X: 50, Y: 4}}},
	} {
		if got := layout.Panes(area, view, render.Shape{Point: image.Pt(80, 40)}, render.Shape{Point: image.Pt(20, 20)}); got != want {
			t.Errorf("%+v: got %v, want %v", layout, got, want)
		}
	}
}
