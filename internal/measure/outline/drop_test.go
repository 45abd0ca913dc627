//go:build !race

package outline

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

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

func TestBrightCentreThatMeetsTheSurfaceIsInside(t *testing.T) {
	in := backlit(96, 56, 1).input(t, func(float64) []body { return []body{disc(48, 40, 40, 30), disc(48, 40, 16, 220), surface(40, 0, 40)} })
	near(t, "the area", 0, followed(t, in, 0, 48, 36).shapes[0][0].Area, 200*math.Pi, 18)
}

func TestReflectionIsLeftOut(t *testing.T) {
	const mirror = 44.3
	in := backlit(64, 90, 8).input(t, func(i float64) []body {
		height := max(10, 24-5*i)
		below := disc(32, mirror+height, 28, 70)
		reflection := body{func(x, y float64) float64 { return max(below.outside(x, y), mirror-y) }, below.level}
		return []body{disc(32, mirror-height, 28, 20), reflection}
	})
	l := followed(t, in, 7, 32, 32)
	if l.course.Mirror == nil || l.course.Seen != 8 {
		t.Fatalf("%+v", l.course)
	}
	near(t, "the mirror", 0, *l.course.Mirror, mirror, 0.5)
	near(t, "the diameter", 0, l.shapes[0][0].Diameter(), 28, 0.15)
	near(t, "the height", 7, l.shapes[7][0].Height, 24, 0.6)
	whole, err := one(t.Context(), in, Seed{Index: 7, At: marks.Point{X: 32, Y: 32}, KeepsReflection: true})
	if err != nil || whole.shapes[7][0].Height < 47 {
		t.Errorf("%+v, %v", whole, err)
	}
}

func TestPendantDropIsCutFromItsNeedle(t *testing.T) {
	needle := body{func(x, y float64) float64 { return max(math.Abs(x-32)-4, y-30) }, 30}
	in := backlit(64, 80, 1).input(t, func(float64) []body { return []body{needle, disc(32, 40, 32, 30)} })
	s := followed(t, in, 0, 32, 40).shapes[0][0]
	near(t, "the diameter", 0, s.Diameter(), 32, 0.3)
	if s.AtBorder {
		t.Error("it is at the border")
	}
}

func TestRoundObjectsThatTouchAreParted(t *testing.T) {
	in := backlit(96, 64, 1).input(t, func(float64) []body {
		return []body{disc(16, 16, 14, 30), disc(27.5, 18, 10, 30), ellipse(66, 40, 44, 8, 30, 30)}
	})
	shapes := found(t, in, Search{})[0]
	if len(shapes) != 3 {
		t.Fatalf("found %+v", shapes)
	}
	near(t, "the first", 0, shapes[0].Diameter(), 14, 0.4)
	near(t, "the second", 0, shapes[1].Diameter(), 10, 0.4)
}

func TestSplashIsCountedWithoutGhosts(t *testing.T) {
	in := backlit(128, 72, 8).input(t, func(i float64) []body {
		bodies := []body{disc(64, 14+40*min(1, i), 26, 30), surface(54, 0, 40)}
		for k := 0.0; k < 4 && i >= 2; k++ {
			bodies = append(bodies, disc(8+36*k+i, 46-5*i, 5+k, 30))
		}
		return bodies
	})
	in.Measurement.Points = []marks.Spot{{}, {Point: marks.Point{X: 127, Y: 71}}}
	r, err := CensusViews[1].Compute(t.Context(), in)
	if err != nil || r.Answer.Value != 5 || len(r.Outlines(1)) != 1 || len(r.Outlines(7)) != 5 {
		t.Fatalf("%+v, %v", r, err)
	}
	if r.Headline != "5 objects: 4 small, 1 large" || !strings.Contains(r.Details, "are of the 4 small ones") || r.Doubt != "" {
		t.Errorf("it says %q, %q, %q", r.Headline, r.Details, r.Doubt)
	}
	if mean := r.Numbers[slices.IndexFunc(r.Numbers, func(n analysis.Number) bool { return n.Name == "mean diameter" })]; math.Abs(mean.Value-6.5) > 0.1 {
		t.Errorf("the mean diameter is %v", mean)
	}
	if c, err := r.Plot(t.Context(), in); err != nil || floats.Sum(c.Series[0].Y) != 2*5 {
		t.Errorf("the histogram is %+v, %v", c, err)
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
	if l.course.Seen != 6 || l.shapes[3] != nil {
		t.Fatalf("%+v", l.course)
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
