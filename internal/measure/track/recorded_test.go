package track

import (
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func extend(t *testing.T, src frame.Source, known marks.Track, from frame.Number, specs ...string) marks.Track {
	t.Helper()
	var filters []filter.Spec
	for _, text := range specs {
		spec, err := filter.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		filters = append(filters, spec)
	}
	chain, err := filter.Apply(t.Context(), scene.Open(t, src), filters, filter.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer chain.Close()
	runs, err := Extension{Track: known, From: from, Within: src.Info().All(), Forwards: true}.Follow(t.Context(), chain, nil)
	if err != nil {
		t.Fatal(err)
	}
	return Splice(known, runs)
}

func TestTwoClicksGiveTheSpeedOfOneAmongItsLike(t *testing.T) {
	p := path(func(t float64) (x, y float64) { return 50 + 70*t, 12 })
	src := scene.Grey(400, 24, 5).Film(func(k int) scene.Light {
		return glint(p(float64(k))).Spot(p.at(k).X-40, 12, 2.5, 150)
	})
	got := extend(t, src, marks.Track{}.Correct(marks.Spot{Point: p.at(0)}).Correct(marks.Spot{Frame: 1, Point: p.at(1)}), 1)
	if rms, _ := p.errors(got.Fixes); len(got.Fixes) != 5 || rms > 0.1 {
		t.Errorf("got %+v", got.Fixes)
	}
}

func TestAngleGoesOnThroughACorrectionUnderAMirror(t *testing.T) {
	middle := marks.Point{X: 24, Y: 24}
	src := scene.Grey(48, 48, 7).Film(func(k int) scene.Light {
		back, speckle := rotation(-0.05*float64(k)), scene.Speckle(0, 0)
		return func(x, y float64) float64 {
			u := back.apply(marks.Point{X: x, Y: y}.Sub(middle))
			return speckle(u.X, u.Y)
		}
	})
	got := extend(t, src, marks.Track{}.Correct(marks.Spot{Point: middle}), 0)
	got = extend(t, src, got.Correct(marks.Spot{Frame: 3, Point: middle}), 3, "flip=h")
	for k, f := range got.Fixes {
		if want := 0.05 * float64(k) * 180 / math.Pi; len(got.Fixes) != 7 || !f.HasAngle || math.Abs(f.Degrees-want) > 0.2 {
			t.Errorf("got %+v of %d fixes, want %.2f°", f, len(got.Fixes), want)
		}
	}
}
