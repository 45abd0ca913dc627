package front

import (
	"context"
	"errors"
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/profile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// slant is 200 pixels long.
var slant = profile.Line{From: marks.Point{X: 6, Y: 3}, To: marks.Point{X: 6 + 200*math.Cos(0.04), Y: 3 + 200*math.Sin(0.04)}}

// film records a brightness that depends on the frame and on the distance along the line.
func film(frames int, light func(i, along float64) float64) *fixture.Source {
	return scene.Grey(212, 15, frames).Film(func(i int) scene.Light {
		return func(x, y float64) float64 { return light(float64(i), (x-6)*math.Cos(0.04)+(y-3)*math.Sin(0.04)) }
	})
}

func inputOf(t *testing.T, src frame.Source) analysis.Input {
	return analysis.Input{Stream: scene.Open(t, src), Info: src.Info(), Range: src.Info().All(), ToFiltered: filter.Identity}
}

// behind is 1 behind a blurred edge, and 0 ahead of it.
func behind(ahead, blur float64) float64 { return math.Erfc(ahead/blur/math.Sqrt2) / 2 }

func ridge(ahead, width float64) float64 { return math.Exp(-ahead * ahead / (2 * width * width)) }

func TestSpeedHoldsBehindAPostAndAcrossMissingFrames(t *testing.T) {
	src := film(24, func(i, along float64) float64 {
		post := behind(along-130, 1) * behind(95-along, 1)
		return (170 - 25*ridge(along-5-8*i, 1.5)) * (1 - 0.9*post)
	})
	in := inputOf(t, scene.Without(src, func(i int) bool { return i == 4 || i == 5 }))
	in.Scale = gauge.Scale{MetresPerPixel: 1e-3}
	in.Measurement.Points = []marks.Spot{{Point: slant.From}, {Point: slant.To}}
	r, err := Views[0].Compute(t.Context(), in)
	if err != nil || math.Abs(r.Answer.Value-8) > 0.01 || r.Answer.Unit != "m/s" || r.Doubt != "" {
		t.Fatalf("%+v, %v", r, err)
	}
	if len(r.Outlines(0)) != 1 || len(r.Outlines(11)) != 0 || len(r.Outlines(21)) != 1 {
		t.Errorf("it is drawn in the wrong frames: %s", r.Details)
	}
	if c, err := r.Plot(t.Context(), in); err != nil || c.Picture == nil || len(c.Series[0].Breaks) != 1 {
		t.Errorf("%+v, %v", c, err)
	}
	f, _ := Find(t.Context(), in, slant, Dark)
	for k, speed := range f.Travel(in, motion.DefaultSmoothing).Speeds {
		if math.Abs(speed-8) > 0.15 {
			t.Errorf("sighting %d has a speed of %g", k, speed)
		}
	}
}

func TestLookChoosesBetweenTwoEdges(t *testing.T) {
	in := inputOf(t, film(12, func(i, along float64) float64 { return 200 - 150*behind(along-60-9*i, 1)*behind(10+9*i-along, 1) }))
	for look, want := range map[Look]float64{Auto: 60, Rising: 60, Falling: 10} {
		if f, err := Find(t.Context(), in, slant, look); err != nil || math.Abs(f.Travel(in, 0).Positions[0]-want) > 0.1 {
			t.Errorf("%s: %+v, %v", look, f, err)
		}
	}
}

func TestNoiseHasNoFront(t *testing.T) {
	for _, frames := range []int{1, 2, 30} {
		in := inputOf(t, film(frames, func(_, _ float64) float64 { return 120 }))
		if f, err := Find(t.Context(), in, slant, Auto); !errors.Is(err, ErrNoFront) {
			t.Errorf("%d frames: %+v, %v", frames, f, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := Find(ctx, in, slant, Auto); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled, got %v", err)
		}
	}
}
