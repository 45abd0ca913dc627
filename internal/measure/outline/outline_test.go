package outline

import (
	"context"
	"errors"
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/scene"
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

// capOf returns a drop of a width and a height on a surface, with a bright centre.
func capOf(x, base, width, height float64) []body {
	radius := (width*width/4 + height*height) / (2 * height)
	return []body{disc(x, base-height+radius, 2*radius, 30), disc(x, base-height/2, height/3, 220)}
}

func TestDropIsPartedFromTheSurfaceThatItTouches(t *testing.T) {
	const base = 52.3
	for name, c := range map[string]struct {
		width func(i float64) float64
		slope float64
	}{
		"spreading":          {func(i float64) float64 { return 36 + 5*i }, 0},
		"sessile":            {func(float64) float64 { return 44 }, 0},
		"sessile and tilted": {func(float64) float64 { return 44 }, 0.02},
	} {
		t.Run(name, func(t *testing.T) {
			in := backlit(120, 72, 5).input(t, func(i float64) []body {
				return append(capOf(60, base, c.width(i), 16), surface(base-60*c.slope, c.slope, 40))
			})
			all := found(t, in, Search{})
			one := followed(t, in, 0, 60, 44)
			for i := range 5 {
				if len(all[i]) != 1 || len(one.shapes[i]) != 1 {
					t.Fatalf("frame %d has %d objects, and %d at the point", i, len(all[i]), len(one.shapes[i]))
				}
				s, width := one.shapes[i][0], c.width(float64(i))
				radius := (width*width/4 + 256) / 32
				area := radius*radius*math.Acos(1-16/radius) - (radius-16)*width/2
				near(t, "the width", i, s.Width, width, 1.3)
				near(t, "the height", i, s.Height, 16+c.slope*width/2, 0.75)
				near(t, "the diameter", i, s.Diameter(), diameterOf(area), 0.25)
			}
		})
	}
}

func TestDropLandsOnAStand(t *testing.T) {
	stand := body{func(x, y float64) float64 { return max(math.Abs(x-48)-24, 60-y) }, 35}
	in := backlit(96, 80, 6).input(t, func(i float64) []body { return []body{stand, disc(48, min(14+12*i, 50), 20, 30)} })
	for i, shapes := range followed(t, in, 0, 48, 14).shapes {
		near(t, "the diameter", i, shapes[0].Diameter(), 20, 0.3)
	}
}

func TestFastObjectIsFoundAgainBehindAPost(t *testing.T) {
	post := body{func(x, _ float64) float64 { return math.Abs(x-150) - 30 }, 20}
	in := backlit(300, 40, 7).input(t, func(i float64) []body { return []body{disc(15+45*i, 20, 10, 30), post} })
	l := followed(t, in, 0, 15, 20)
	if l.Seen != 6 || l.shapes[3] != nil {
		t.Fatalf("%+v", l.Course)
	}
	near(t, "x", 6, l.shapes[6][0].Centre.X, 285, 0.1)
}

func TestObjectIsFoundOnAPatternedBackground(t *testing.T) {
	s := backlit(120, 48, 7)
	s.behind = scene.Speckle(0, 0).Times(0.5)
	l := followed(t, s.input(t, func(i float64) []body { return []body{disc(18+14*i, 24, 18, 230)} }), 0, 18, 24)
	for i := range 7 {
		near(t, "the diameter", i, l.shapes[i][0].Diameter(), 18, 0.3)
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
				if numbers[k] = s.Object; !s.AtBorder {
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

func TestNoiseHasNoObjects(t *testing.T) {
	in := backlit(96, 64, 3).input(t, func(float64) []body { return nil })
	for i, shapes := range found(t, in, Search{}) {
		if len(shapes) > 0 {
			t.Errorf("frame %d has %+v", i, shapes)
		}
	}
	if _, _, err := Follow(t.Context(), in, Seed{At: marks.Point{X: 40, Y: 30}}); !errors.Is(err, ErrNoObject) {
		t.Errorf("got %v", err)
	}
}

func TestOddPicturesDoNoHarm(t *testing.T) {
	for _, size := range [][3]int{{1, 1, 1}, {1, 20, 2}, {20, 2, 3}, {4, 4, 1}, {17, 16, 2}} {
		for _, light := range []scene.Light{scene.Flat(0), scene.Flat(999), scene.Speckle(0, 0), scene.Flat(0).Spot(0, 0, 0.3, 255)} {
			camera := scene.Camera{Layout: frame.Layout{Width: size[0], Height: size[1], Bits: 8}, Frames: size[2]}
			camera.Pixel = frame.Grey
			in := inputOf(t, camera.Film(func(int) scene.Light { return light }))
			check := func(_ int, shapes []Shape) error {
				for _, s := range shapes {
					if !(s.Area > 0) || math.IsNaN(s.Centre.X+s.Width+s.Degrees) {
						t.Errorf("%v: %+v", size, s)
					}
				}
				return nil
			}
			if err := All(t.Context(), in, Search{}, check); err != nil && !errors.Is(err, ErrTooSmall) {
				t.Error(err)
			}
			if _, err := One(t.Context(), in, Seed{}, check); err != nil && !errors.Is(err, ErrNoObject) {
				t.Error(err)
			}
		}
	}
}

func TestOutliningReportsProgressAndStopsWhenCancelled(t *testing.T) {
	in := backlit(32, 32, 1000).input(t, func(float64) []body { return []body{disc(16, 16, 10, 30)} })
	for name, run := range map[string]func(context.Context, Visit) error{
		"all": func(ctx context.Context, v Visit) error { return All(ctx, in, Search{}, v) },
		"one": func(ctx context.Context, v Visit) error {
			_, err := One(ctx, in, Seed{At: marks.Point{X: 16, Y: 16}}, v)
			return err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		in.Progress = func(r progress.Report) {
			if r.Done == 5 && r.Total == 1000 {
				cancel()
			}
		}
		visits := 0
		if err := run(ctx, func(int, []Shape) error { visits++; return nil }); !errors.Is(err, context.Canceled) || visits != 5 {
			t.Errorf("%s: %v after %d frames", name, err, visits)
		}
		cancel()
	}
}
