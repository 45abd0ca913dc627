package outline

import (
	"context"
	"errors"
	"math"
	"testing"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

func TestEllipseHasItsAreaExtentsAndAngle(t *testing.T) {
	in := backlit(80, 72, 4).input(t, func(i float64) []body { return []body{ellipse(40, 36, 44, 20, 40*i-60, 30)} })
	in.Scale = gauge.Scale{MetresPerPixel: 1e-3}
	for i, shapes := range followed(t, in, 2, 40, 36).shapes {
		s, degrees := shapes[0], float64(40*i-60)
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		near(t, "the area", i, s.Area*1e6, math.Pi*22*10, 3)
		near(t, "the width", i, s.Width*1e3, math.Hypot(44*cos, 20*sin), 0.25)
		near(t, "the height", i, s.Height*1e3, math.Hypot(44*sin, 20*cos), 0.25)
		near(t, "the angle", i, s.Degrees, degrees, 0.3)
		near(t, "x", i, s.Centre.X*1e3, 40, 0.05)
	}
}

func TestObjectsKeepTheirNumbersAndSizes(t *testing.T) {
	type droplet struct{ x, y, vx, vy, diameter, level float64 }
	droplets := []droplet{{10, 15, 16, 1, 6, 30}, {110, 30, -15, -1, 9, 30}, {30, 60, 3, -2, 16, 120}, {90, 60, 0, 0, 12, 30}, {124, 8, 0, 0.5, 10, 30}}
	in := backlit(128, 80, 6).input(t, func(i float64) (bodies []body) {
		for _, d := range droplets {
			bodies = append(bodies, disc(d.x+d.vx*i, d.y+d.vy*i, d.diameter, d.level))
		}
		return bodies
	})
	numbers := map[int]int{}
	for i, shapes := range found(t, in, Search{}) {
		matched := 0
		for _, s := range shapes {
			for k, d := range droplets {
				if math.Hypot(s.Centre.X-d.x-d.vx*float64(i), s.Centre.Y-d.y-d.vy*float64(i)) > 1 {
					continue
				}
				if number, known := numbers[k]; known && number != s.Object || s.AtBorder != (k == 4) {
					t.Errorf("frame %d: droplet %d was object %d, and is %+v", i, k, number, s)
				}
				numbers[k] = s.Object
				if !s.AtBorder {
					near(t, "the diameter", i, s.Diameter(), d.diameter, 0.2)
				}
				matched++
			}
		}
		if matched != len(droplets) || len(shapes) != matched {
			t.Errorf("frame %d has %d objects, of which %d are right", i, len(shapes), matched)
		}
	}
	for search, want := range map[Search]int{{Moving: true, LeastDiameter: 8}: 2, {Polarity: Bright}: 0} {
		if got := found(t, in, search)[0]; len(got) != want {
			t.Errorf("%+v finds %+v", search, got)
		}
	}
}

func TestOutliningReportsProgressAndStopsWhenCancelled(t *testing.T) {
	in := backlit(32, 32, 1000).input(t, func(float64) []body { return []body{disc(16, 16, 10, 30)} })
	for name, run := range map[string]func(context.Context) error{
		"all": func(ctx context.Context) error { return All(ctx, in, Search{}, newHistory(in).add) },
		"one": func(ctx context.Context) error {
			_, err := one(ctx, in, Seed{At: marks.Point{X: 16, Y: 16}})
			return err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var last progress.Report
		in.Progress = func(r progress.Report) {
			last = r
			if r.Done == 5 && r.Total == 1000 {
				cancel()
			}
		}
		if err := run(ctx); !errors.Is(err, context.Canceled) || last.Done != 5 {
			t.Errorf("%s: %v after %+v", name, err, last)
		}
		cancel()
	}
}
