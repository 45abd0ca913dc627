//go:build !nogui

package app

import (
	"math"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestHiddenFeatureIsFoundAgainWithoutHelp(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	r.press("Q")
	r.clickPoints(20, 30)
	if got := r.ws.Leader.Marks().Tracks[0]; len(got.Fixes) != 27 || !slices.Equal(got.Lost, []frame.Number{10, 11, 12}) {
		t.Errorf("%d fixes, and lost in %v", len(got.Fixes), got.Lost)
	}
}

func TestTrackThatEndsIsCorrectedAndGoesOn(t *testing.T) {
	r := newRig(t, sceneFile(t, scene.Grey(96, 64, 30).Film(func(i int) scene.Light {
		if i < 10 {
			return scene.Flat(120).Spot(20+float64(i), 30, 2.5, 100)
		}
		return scene.Flat(120).Disc(20+float64(i), 50, 5, 20)
	})))
	r.press("Q")
	r.clickPoints(20, 30)
	r.click("Correct…")
	r.expectFrame(10)
	r.clickPoints(30, 50)
	got := r.ws.Leader.Marks().Tracks[0]
	if last := got.Fixes[len(got.Fixes)-1]; len(got.Fixes) != 30 || len(got.Lost) != 0 || math.Abs(last.X-49) > 0.1 {
		t.Errorf("%d fixes, ending with %+v", len(got.Fixes), last)
	}
}

func TestEachClickPlacesAFixAndGoesAFrameOn(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	r.press("Q")
	r.clickPoints(80, 55)
	r.click("Track by clicking")
	for i := range 3 {
		r.clickPoints(80, 55-float64(i))
		r.expectFrame(frame.Number(i + 1))
	}
	r.press("Right")
	r.settle()
	r.clickPoints(80, 40)
	r.clickPoints(80, 30)
	r.press("Ctrl+Z")
	tracks := r.ws.Leader.Marks().Tracks
	want := []marks.Spot{{Frame: 0, Point: marks.Point{X: 80, Y: 55}}, {Frame: 1, Point: marks.Point{X: 80, Y: 54}}, {Frame: 2, Point: marks.Point{X: 80, Y: 53}}, {Frame: 4, Point: marks.Point{X: 80, Y: 40}}}
	if len(tracks) != 1 || !slices.EqualFunc(tracks[0].Fixes, want, func(f marks.Fix, s marks.Spot) bool {
		return f.Manual && f.Frame == s.Frame && f.Sub(s.Point).Length() < 0.2
	}) {
		t.Errorf("got %+v", tracks)
	}
}

func TestTrackerGoesOnFromTheLastClick(t *testing.T) {
	r := newRig(t, hiding(t, 1000))
	r.run("Track by clicking")
	r.clickPoints(20, 30)
	r.expectFrame(1)
	r.clickPoints(21, 30)
	r.expectFrame(2)
	r.press("Escape")
	r.run("Track on from this frame")
	r.settle()
	if got := r.ws.Leader.Marks().Tracks[0]; len(got.Fixes) != 27 {
		t.Errorf("%d fixes", len(got.Fixes))
	}
}

func TestEmptyPlotSaysThatAClickIsBeingTracked(t *testing.T) {
	r := newRig(t, hiding(t, 500))
	r.press("Q")
	r.settle()
	r.dragOnPicture(marks.Point{X: 90, Y: 60})
	expectWords(t, r.screenText(), "Following the feature")
	// There is nothing to follow at that place.
	r.settle()
	expectWords(t, r.screenText(), "Click on the picture")
}
