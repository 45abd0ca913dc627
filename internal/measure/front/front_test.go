package front

import (
	"context"
	"errors"
	"math"
	"testing"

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

func inputOf(t *testing.T, src *fixture.Source) analysis.Input {
	return analysis.Input{Stream: scene.Open(t, src), Info: src.Info(), Range: src.Info().All(), ToFiltered: filter.Identity}
}

// behind is 1 behind a blurred edge, and 0 ahead of it.
func behind(ahead, blur float64) float64 { return math.Erfc(ahead/blur/math.Sqrt2) / 2 }

func ridge(ahead, width float64) float64 { return math.Exp(-ahead * ahead / (2 * width * width)) }

func TestPositionIsWithinATenthOfAPixel(t *testing.T) {
	steady := func(start, pace float64) func(float64) float64 {
		return func(i float64) float64 { return start + pace*i }
	}
	step := func(ahead, _ float64) float64 { return 60 + 120*behind(ahead, 1) }
	for _, c := range []struct {
		name         string
		frames, seen int
		place        func(i float64) float64
		light        func(ahead, along float64) float64
		look         Look
	}{
		{"edge", 30, 30, steady(10.3, 6.13), step, Falling},
		{"blurred edge going back", 30, 30, steady(190.3, -6.13), func(d, _ float64) float64 { return 210 - 170*behind(d, 2) }, Rising},
		{"slow edge", 30, 30, steady(90.3, 0.31), step, Falling},
		{"creeping edge", 30, 30, steady(90.3, 0.02), step, Falling},
		{"edge that stops", 40, 40, func(i float64) float64 { return min(20+9.1*i, 120.4) }, step, Falling},
		{"blast wave", 30, 30, func(i float64) float64 { return 40 * math.Pow(i+0.5, 0.4) }, step, Falling},
		{"shock in five of sixty frames", 60, 5, steady(12.2-30*41.3, 41.3), func(d, _ float64) float64 { return 170 - 90*ridge(d, 1.3) }, Dark},
		{"bright line", 30, 30, steady(10.3, 6.13), func(d, _ float64) float64 { return 40 + 120*ridge(d, 2.5) }, Bright},
		{"shock with a tail", 30, 30, steady(10.3, 6.13), func(d, _ float64) float64 { return 60 + 140*behind(d, 0.8)*math.Exp(min(0, d)/30) }, Falling},
		{"shock past fixed marks in uneven light", 30, 30, steady(10.3, 6.13), func(d, s float64) float64 {
			return 150 + 0.2*s - 100*ridge(s-70, 1) + 50*behind(s-130, 1) - 70*ridge(d, 1.3)
		}, Dark},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := inputOf(t, film(c.frames, func(i, along float64) float64 { return c.light(along-c.place(i), along) }))
			f, err := Find(t.Context(), in, slant, Auto)
			if err != nil {
				t.Fatal(err)
			}
			if len(f.Sightings) != c.seen || f.Look != c.look {
				t.Errorf("found %s", f.Travel(in, 0).Summary())
			}
			var worst, squares float64
			for k, position := range f.Travel(in, 0).Positions {
				miss := position - c.place(float64(f.Sightings[k].Index))
				worst, squares = max(worst, math.Abs(miss)), squares+miss*miss
			}
			t.Logf("%.3f px RMS, %.3f px at worst", math.Sqrt(squares/float64(len(f.Sightings))), worst)
			// A tail draws the steepest place a little behind the step itself.
			if worst > 0.1 && (c.name != "shock with a tail" || worst > 0.15) {
				t.Fail()
			}
		})
	}
}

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
	for _, frames := range []int{1, 2, 100} {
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
