package figure

import (
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
)

// rolling returns the input of a disc that moves to the right.
func rolling(t *testing.T) analysis.Input {
	src := scene.Grey(72, 40, 20).Film(func(i int) scene.Light { return scene.Flat(40).Disc(18+float64(i)*1.5, 20, 7, 200) })
	return analysis.Input{Stream: scene.Open(t, src), Info: src.Info(), ToFiltered: filter.Identity, Range: src.Info().All(), Memo: new(analysis.Memo)}
}

// markOf returns one of a kind, on that disc.
func markOf(kind *analysis.Kind, info *frame.Info) analyses.Mark {
	m := analyses.Mark{Kind: kind, Name: kind.Title}
	track := func(y float64) marks.Track {
		return scene.Traced(info, 0.01, func(seconds float64) (float64, float64) { return 18 + 75*y*seconds, y })
	}
	switch points := []marks.Spot{{Point: marks.Point{X: 18, Y: 20}}, {Point: marks.Point{X: 70, Y: 20}}}; {
	case kind.Shape.IsTracked():
		m.Track = track(20)
	case kind.Shape == analysis.Tracks:
		m.Sources = []marks.Track{track(20), track(10), track(35)}[:len(kind.Hints)]
	case kind.Shape == analysis.Box:
		m.Measurement.Points = []marks.Spot{{}, {Point: marks.Point{X: 71, Y: 39}}}
	default:
		m.Measurement.Points = points[:len(kind.Hints)]
	}
	return m
}

func subjectOf(m analyses.Mark, view string, in analysis.Input) Subject {
	return Subject{Curve: analyses.Curve{Mark: m, View: m.Kind.View(view)}, Input: m.Input(in)}
}

func TestEveryViewSaysWhetherChannelsCanJoinIt(t *testing.T) {
	in := rolling(t)
	force := sensor.Trace{Channel: sensor.Channel{Unit: "N", Times: sensor.Times{Interval: 0.01}, Values: []float64{1, 2}}}
	signals, plots := new(chart.Summaries).Signals([]sensor.Trace{force}), 0
	for _, kind := range analyses.Kinds {
		for _, view := range kind.Views {
			f := Question{subjectOf(markOf(kind, in.Info), view.Name, in)}.Answer(t.Context(), nil)
			if f.Curves == 0 {
				continue
			}
			plots++
			if p := f.Complete(signals, in.Info, in.Range, plotted.Zoom{}); p.HasSignals() == view.Timeless || (p.Note != "") != view.Timeless {
				t.Errorf("%s, %s: timeless is %v, with the axis %q and the note %q", kind.Name, view.Name, view.Timeless, p.XLabel, p.Note)
			}
		}
	}
	if plots < 28 {
		t.Errorf("only %d views gave a plot", plots)
	}
}

func TestCurveThatFailsIsNamedAndTheOthersStay(t *testing.T) {
	in := rolling(t)
	track, outside := markOf(analyses.Named("track"), in.Info), markOf(analyses.Named("region"), in.Info)
	outside.Measurement.Points = []marks.Spot{{Point: marks.Point{X: 100}}, {Point: marks.Point{X: 110, Y: 9}}}
	f := Question{subjectOf(track, "Speed", in), subjectOf(outside, "", in), subjectOf(track, "Position", in)}.Answer(t.Context(), nil)
	if f.Err != nil || len(f.Plot.Lanes) != 2 || f.Omitted == nil || !strings.HasPrefix(f.Omitted.Error(), "Region cannot be plotted") {
		t.Errorf("got %d lanes, %v and %v", len(f.Plot.Lanes), f.Err, f.Omitted)
	}
}
