//go:build !race

package outline

import (
	"math"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/marks"
)

func clicked(t *testing.T, in analysis.Input, index int, x, y float64) (analysis.Result, error) {
	in.Measurement.Points = []marks.Spot{{Frame: in.Info.Number(index), Point: marks.Point{X: x, Y: y}}}
	return Views[0].Compute(t.Context(), in)
}

func TestShapeThatIsFarFromRoundShowsItsWidthAndHeight(t *testing.T) {
	for name, c := range map[string]struct {
		body
		diameter float64
		begins   string
	}{
		"round":  {ellipse(40, 32, 32, 28, 0, 30), math.Sqrt(32 * 28), "Ø "},
		"flat":   {ellipse(40, 32, 60.5, 15, 0, 30), math.Sqrt(60.5 * 15), "60."},
		"aslant": {ellipse(40, 32, 60, 15, 45, 30), 30, "43."},
	} {
		r, err := clicked(t, backlit(80, 64, 1).input(t, func(float64) []body { return []body{c.body} }), 0, 40, 32)
		if err != nil {
			t.Fatal(err)
		}
		near(t, name, 0, r.Answer.Value, c.diameter, 0.15)
		for _, text := range []string{r.Headline, r.Outlines(0)[0].Label} {
			if !strings.HasPrefix(text, c.begins) || strings.Contains(text, " × ") == (name == "round") || !strings.Contains(text, "Ø") {
				t.Errorf("%s: %q", name, text)
			}
		}
	}
}

func TestObjectIsFollowedIntoTheRange(t *testing.T) {
	in := backlit(120, 40, 12).input(t, func(i float64) []body {
		if i > 9 {
			return nil
		}
		return []body{disc(14+9*i, 20, 12+i, 30)}
	})
	for _, c := range []struct {
		click  int
		frames frame.Range
	}{{1, frame.Range{First: 5, Last: 8}}, {9, frame.Range{First: 2, Last: 4}}, {1, frame.Range{First: 4, Last: 8, Step: 2}}, {8, frame.Range{First: 1, Last: 5, Step: 2}}} {
		in.Range = c.frames
		x := 14 + 9*float64(c.click)
		r, err := clicked(t, in, c.click, x, 20)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "the answer", c.click, r.Answer.Value, 12+float64(c.click), 0.15)
		l := followed(t, in, c.click, x, 20)
		if len(l.shapes) != c.frames.Len() || l.course.Seen != len(l.shapes) {
			t.Fatalf("%+v gives %+v", c, l.course)
		}
		for k := range c.frames.Len() {
			i := c.frames.At(k)
			near(t, "the diameter", i, l.shapes[i][0].Diameter(), 12+float64(i), 0.15)
		}
	}
	in.Range = frame.Range{First: 10, Last: 11}
	if _, err := clicked(t, in, 1, 23, 20); err == nil || !strings.Contains(err.Error(), "lost on the way") {
		t.Errorf("once it has gone: %v", err)
	}
}

func TestSpotWithinALargerObjectIsNeverTakenSilently(t *testing.T) {
	for name, c := range map[string]struct {
		speed, level, diameter float64
		doubted                bool
	}{
		"a glint on a moving drop":     {12, 255, 50, false},
		"a dark mark on a moving disc": {12, 0, 8, true},
		"a bright spot in a still rim": {0, 255, 8, true},
	} {
		s := backlit(130, 72, 6)
		s.behind = func(_, _ float64) float64 { return 120 }
		in := s.input(t, func(i float64) []body {
			x := 34 + c.speed*i
			// The rim is darker than the background below, and brighter above, so that no threshold gives it.
			whole := disc(x, 36, 50, 150)
			lower := body{func(x, y float64) float64 { return max(whole.outside(x, y), 36-y) }, 90}
			return []body{whole, lower, disc(x, 36, 42, 120), disc(x-6, 30, 8, c.level)}
		})
		r, err := clicked(t, in, 0, 28, 30)
		if err != nil || strings.Contains(r.Doubt, "encloses") != c.doubted {
			t.Fatalf("%s: %+v, %v", name, r, err)
		}
		near(t, name, 0, r.Answer.Value, c.diameter, 2)
	}
}
