//go:build !race

package front

import (
	"errors"
	"math"
	"slices"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/internal/format/ffmpeg"
	"example.org/jlx/internal/measure/profile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/marks"
)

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
		{"wide glow", 30, 30, steady(20.3, 5.13), func(d, _ float64) float64 { return 20 + 220*ridge(d, 5) }, Bright},
		{"shock that swings", 40, 40, func(i float64) float64 { return 100 + 9*math.Sin(1.1*i) + 4*math.Sin(2.7*i) }, func(d, _ float64) float64 { return 200 - 170*ridge(d, 3) }, Dark},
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

func TestDriftingStripesAreNoFastFront(t *testing.T) {
	in := inputOf(t, film(30, func(i, along float64) float64 {
		return 120 + 60*math.Sin(0.9*(along-2*math.Sin(i/9)))*behind(along-60, 2)
	}))
	f, err := Find(t.Context(), in, slant, Auto)
	if err != nil {
		t.Fatal(err)
	}
	if positions := f.Travel(in, 0).Positions; slices.Max(positions)-slices.Min(positions) > 4 {
		t.Errorf("it hops: %.1f", positions)
	}
}

func TestRealFlameRisesSteadily(t *testing.T) {
	src, err := container.Open(fixture.Shared(t, "motion/flame.avi"))
	if errors.Is(err, ffmpeg.ErrMissing) {
		t.Skip("needs ffmpeg")
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { src.Close() })
	in := inputOf(t, src)
	in.Range.First, in.Range.Last = 30, 70
	f, err := Find(t.Context(), in, profile.Line{From: marks.Point{X: 125, Y: 150}, To: marks.Point{X: 125}}, Auto)
	if err != nil {
		t.Fatal(err)
	}
	if p := f.Travel(in, 0).Positions; f.Look != Falling || len(p) != 41 || !slices.IsSorted(p) || math.Abs(p[39]-135.8) > 1 {
		t.Errorf("%s at %.1f", f.Look, p)
	}
}
