package filter

import (
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
	"example.org/jlx/internal/testkit/scene"
)

func TestFiltersOverTimeNameTheFramesThatAreCutShort(t *testing.T) {
	short := func(first, last frame.Number) flaw.Span {
		return flaw.Span{Cause: flaw.CutShort, First: first, Last: last}
	}
	src := scene.Grey(8, 8, 12).Film(func(int) scene.Light { return scene.Flat(40) })
	for texts, want := range map[string]flaw.Spans{
		"mean=1 diff=3 background=0:5": nil,
		"mean=3":                       {short(0, 0), short(11, 11)},
		"diff":                         {short(0, 0)},
		"median=3 flip=h mean=3 diff":  {short(0, 2), short(10, 11)},
		"median=99":                    {short(0, 11)},
	} {
		if got := apply(t, scene.Open(t, src), texts, Options{}).Map.FlawsIn(src.Info().All()); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", texts, got, want)
		}
	}
}

func TestStabilizeRefusesNoise(t *testing.T) {
	in := randomClip(layout(60, 60, 8, frame.Grey), 8, 8)
	for _, texts := range []string{"stabilize=20,20,30,30", "stabilize=20,20,8,8", "despeckle stabilize=20,20,30,30", "mean=3 stabilize=20,20,30,30"} {
		var specs Specs
		for text := range strings.FieldsSeq(texts) {
			if err := specs.Set(text); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := Apply(t.Context(), in.stream(t), specs, Options{}); err == nil || !strings.Contains(err.Error(), "nothing to follow") {
			t.Errorf("%s: %v", texts, err)
		}
	}
}

func TestStabilizeNamesTheFramesThatItCannotHold(t *testing.T) {
	const hidden, tooFar = -99, 68
	shifts := []float64{0, 1, 60, hidden, 5, 5, 5, tooFar, 5}
	src := scene.Grey(120, 40, len(shifts)).Film(func(i int) scene.Light { return scene.Flat(40).Disc(20+shifts[i], 20, 9, 200) })
	for texts, want := range map[string]string{"stabilize=4,4,32,32": "frames 3 and 7,", "stabilize=4,4,32,32 diff": "frames 3 to 4 and 7 to 8,"} {
		chain := apply(t, scene.Open(t, src), texts, Options{})
		framesOf(t, chain)
		if got := chain.Map.FlawsIn(src.Info().All()).Warning(flaw.Unsteady); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", texts, got, want)
		}
	}
}
