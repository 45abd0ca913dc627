package analyses

import (
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// carried has two spots 30 pixels apart, which move together.
func carried() frame.Source {
	return scene.Grey(80, 32, 8).Film(func(i int) scene.Light {
		return scene.Flat(40).Spot(16+2*float64(i), 16, 2.5, 170).Spot(46+2*float64(i), 16, 1.8, 120)
	})
}

func follow(t *testing.T, src frame.Source, known marks.Track, within frame.Range, filters string) (marks.Track, error) {
	t.Helper()
	var specs filter.Specs
	for text := range strings.FieldsSeq(filters) {
		if err := specs.Set(text); err != nil {
			t.Fatal(err)
		}
	}
	chain, err := filter.Apply(t.Context(), scene.Open(t, src), specs, filter.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer chain.Close()
	if known.Size == 0 {
		known.Stabilized = chain.Map.Stabilized()
	}
	runs, err := track.Extension{Track: known, From: frame.Number(within.First), Within: within, Forwards: true}.Follow(t.Context(), chain, nil)
	return track.Splice(known, runs), err
}

func trackFrom(t *testing.T, src frame.Source, x float64, within frame.Range, filters string) marks.Track {
	t.Helper()
	made, err := follow(t, src, marks.Track{}.Correct(marks.Spot{Frame: frame.Number(within.First), Point: marks.Point{X: x, Y: 16}}), within, filters)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

func TestTracksMixOnlyUnderTheSameStabilizing(t *testing.T) {
	src := carried()
	all, in := src.Info().All(), analysis.Input{Info: src.Info()}
	plain, held := trackFrom(t, src, 16, all, ""), trackFrom(t, src, 46, all, "stabilize=8,8,16,16")
	cropped := trackFrom(t, src, 16, all, "crop=4,2,70,28 stabilize=4,6,16,16")

	if r := (Mark{Kind: Named("track"), Track: held}).Report(t.Context(), in); r.Doubt != "Motion is relative to the stabilized part." {
		t.Errorf("the doubt is %q", r.Doubt)
	}
	if r := (Mark{Kind: Named("separation"), Sources: []marks.Track{cropped, held}}).Report(t.Context(), in); r.Err != nil || r.Answer.Value < 29.8 || r.Answer.Value > 30.2 {
		t.Errorf("under one rectangle, 30 pixels measure %q (%v)", r.Text, r.Err)
	}
	for _, kind := range Kinds {
		if kind.Shape != analysis.Tracks {
			continue
		}
		in.Sources = []marks.Track{plain, held, cropped}[:len(kind.Hints)]
		for _, view := range kind.Views {
			if _, err := view.Compute(t.Context(), in); err == nil || !strings.Contains(err.Error(), "8,8,16,16 stabilized: track one again") {
				t.Errorf("%s, %s: %v", kind.Name, view.Name, err)
			}
		}
	}
	if after, err := follow(t, src, held, all, ""); err == nil || !after.Equal(held) {
		t.Errorf("a stabilized track went on without the filter: %v", err)
	}
}

func TestATrackNamesItsFlawedFramesUntilTheyAreTrackedAgain(t *testing.T) {
	src := carried()
	expect := func(made marks.Track, words string) {
		t.Helper()
		doubt := Mark{Kind: Named("track"), Track: made}.Report(t.Context(), analysis.Input{Info: src.Info()}).Doubt
		if !strings.Contains(doubt, words) || (words == "") != (doubt == "") {
			t.Errorf("the doubt is %q, want %q", doubt, words)
		}
	}
	expect(trackFrom(t, src, 18, frame.Range{First: 1, Last: 6}, "mean=3"), "")
	whole := trackFrom(t, src, 16, src.Info().All(), "mean=3")
	expect(whole, "in frames 0 and 7,")
	mended, err := follow(t, src, whole, frame.Range{First: 4, Last: 7}, "")
	if err != nil {
		t.Fatal(err)
	}
	expect(mended, "in frame 0,")
}
