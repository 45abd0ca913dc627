package recipe

import (
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/marks"
)

func goldenOfVersion3() Recipe {
	at := func(n frame.Number, x, y float64) marks.Spot {
		return marks.Spot{Frame: n, Point: marks.Point{X: x, Y: y}}
	}
	return Recipe{Zero: new(frame.Number(-2)), Marks: marks.Set{
		Plane: marks.Plane{Corners: [4]marks.Point{{X: 10, Y: 400}, {X: 600, Y: 380}, {X: 590, Y: 60}, {X: 20, Y: 30}}, Width: 0.5, Height: 0.3, Precision: 0.75},
		Lens: &lens.Model{
			Width: 640, Height: 480, Parameters: lens.Parameters{FX: 530, FY: 531, CX: 320.5, CY: 239, K1: -0.2, K2: 0.05, P1: 0.001, P2: -0.002, K3: 0.01},
			Fisheye: true, Residual: 0.2, Views: 12, Errors: []lens.Parameters{{FX: 1.5, K1: 0.003}},
		},
		Units: units.Choice{Length: "in", Speed: "mph", Acceleration: "g"}, CFC: 60,
		Axes: &marks.Axes{Origin: marks.Point{X: 50, Y: 60}, Degrees: 30, Reach: 120},
		Measurements: []marks.Measurement{
			{Kind: "separation", Name: "Gap", Derived: marks.Derived{Tracks: []string{"Head", "Knee"}, Smoothing: 9, Fit: marks.Fit{Of: marks.FitSpeed, First: -3, Last: -1}}},
			{Kind: "outline", Name: "Drop", Points: []marks.Spot{at(0, 300, 200)}},
		},
		Tracks: []marks.Track{
			{Name: "Head", Kind: "track", Size: 21, Model: marks.ModelQuadrant, Lost: []frame.Number{0}, Fixes: []marks.Fix{
				{Spot: at(-3, 100.25, 50.5), Quality: 0.99, HasAngle: true},
				{Spot: at(-2, 101, 52), Quality: 1, Manual: true, HasAngle: true, Degrees: -12.5},
				{Spot: at(-1, 1.0/3, 54), Quality: 0.5, HasAngle: true, Degrees: 725.125},
			}},
			{Name: "Knee", Kind: "track", Size: 15, Magnified: true, Fixes: goldenFixes},
		},
	}}
}

func TestGoldenFilesOfVersion3ReadWhole(t *testing.T) {
	r, err := Read("testdata/v3.recipe.json")
	check(t, err)
	if want := goldenOfVersion3(); !r.Equal(want) {
		t.Errorf("read %+v, want %+v", r, want)
	}
}

func TestGoldenFileOfVersion3KeepsWhatFiltersDidToATrack(t *testing.T) {
	r, err := Read("testdata/v3-filtered.recipe.json")
	check(t, err)
	flaws := flaw.Spans{{Cause: flaw.CutShort}, {Cause: flaw.Unsteady, First: 13, Last: 39}}
	if track := r.Marks.Tracks[0]; track.Stabilized != "40,100,40,40" || !slices.Equal(track.Flaws, flaws) {
		t.Errorf("read %+v", track)
	}
}
