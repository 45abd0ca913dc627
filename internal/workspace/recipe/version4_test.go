package recipe

import (
	"testing"

	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/review"
)

func goldenOfVersion4() Recipe {
	at := func(x, y float64) marks.Point { return marks.Point{X: x, Y: y} }
	return Recipe{
		Overlays: render.Overlays{Marks: true, Plot: true},
		Marks: marks.Set{
			Tracks: []marks.Track{{Name: "Knee", Kind: "track", Size: 15, Fixes: goldenFixes}},
			Measurements: []marks.Measurement{{Kind: "speed", Name: "Fall", Magnified: true, Stabilized: "40,100,40,40",
				Points: []marks.Spot{{Frame: 0, Point: at(1, 2)}, {Frame: 5, Point: at(3, 40)}}}},
			Annotations: []marks.Annotation{
				{Name: "Arrow 1", Figure: marks.FigureArrow, From: at(195, 300), To: at(139, 216), Text: "Ball", Colour: "#ff453a", Size: 1.5,
					Frames: marks.Span{First: marks.BoundAt(10)}, Track: "Knee", Anchor: at(131, 208)},
				{Name: "Box 1", Figure: marks.FigureBox, From: at(5, 5), To: at(50, 40), Degrees: 30,
					Frames: marks.Span{First: marks.BoundAt(-3), Last: marks.BoundAt(8)}},
			},
			Style: marks.Style{Trail: marks.TrailBehind, TrailFrames: 50, NoPatches: true, NoNames: true, NoCalibration: true},
		},
		Sensors: sensor.Attachments{{Path: "load.csv", FullPath: "/data/load.csv", Offset: 0.0125, Timing: sensor.Timing{Rate: 10000, TimeUnit: "ms"},
			Channels: []sensor.Setting{{Name: "CH1", Hidden: true, Scale: 2.5, Unit: "kN", CFC: 60}}}},
		Plot:   plotted.Choice{Curves: []plotted.Curve{{Result: "Knee", View: "Speed", Kept: true}}, Zoom: plotted.Zoom{From: 2, To: 300, Axis: "Frequency (Hz)"}, Closed: true},
		Review: review.Review{Flag: review.Reject, Note: "late trigger"},
	}
}

func TestGoldenFileOfVersion4ReadsWhole(t *testing.T) {
	r, err := Read("testdata/v4.recipe.json")
	check(t, err)
	if want := goldenOfVersion4(); !r.Equal(want) {
		t.Errorf("read %+v, want %+v", r, want)
	}
}
