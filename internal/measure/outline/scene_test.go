package outline

import (
	"image"
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// A body is a shape of one brightness. Outside gives a point's distance from its edge, negative within.
type body struct {
	outside func(x, y float64) float64
	level   float64
}

func disc(cx, cy, diameter, level float64) body {
	return body{func(x, y float64) float64 { return math.Sqrt((x-cx)*(x-cx)+(y-cy)*(y-cy)) - diameter/2 }, level}
}

func ellipse(cx, cy, long, short, degrees, level float64) body {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return body{func(x, y float64) float64 {
		u, v := 2*((x-cx)*cos+(y-cy)*sin)/long, 2*((y-cy)*cos-(x-cx)*sin)/short
		r := math.Hypot(u, v) + 1e-9
		return (r - 1) * r / (2*math.Hypot(u/long, v/short) + 1e-12)
	}, level}
}

func surface(y0, slope, level float64) body {
	return body{func(x, y float64) float64 { return y0 + slope*x - y }, level}
}

// A set is a made-up camera, with a lens that blurs.
type set struct {
	scene.Camera
	blur float64
	// lamp is the uneven light, by which all is multiplied. It may be nil.
	lamp   func(index int, x, y float64) float64
	behind scene.Light
}

func backlit(width, height, frames int) set {
	return set{Camera: scene.Grey(width, height, frames), blur: 1, behind: scene.Flat(200)}
}

func (s set) input(tb testing.TB, show func(index float64) []body) analysis.Input {
	return inputOf(tb, s.Film(func(index int) scene.Light {
		g, bodies := newGrid(image.Rect(0, 0, s.Width, s.Height)), show(float64(index))
		for i := range g.pix {
			p := centreOf(g.point(i))
			v := s.behind(p.X, p.Y)
			for _, b := range bodies {
				if d := b.outside(p.X, p.Y); d < 0.5 {
					v += (b.level - v) * min(1, 0.5-d)
				}
			}
			if s.lamp != nil {
				v *= s.lamp(index, p.X, p.Y)
			}
			g.pix[i] = float32(v)
		}
		// Each pass adds a variance of a half.
		for range int(math.Round(2 * s.blur * s.blur)) {
			g = smoothed(g)
		}
		return func(x, y float64) float64 { return float64(g.pix[int(y)*s.Width+int(x)]) }
	}))
}

func inputOf(tb testing.TB, src frame.Source) analysis.Input {
	return analysis.Input{Stream: scene.Open(tb, src), Info: src.Info(), Range: src.Info().All(), ToFiltered: filter.Identity}
}

func followed(t *testing.T, in analysis.Input, index int, x, y float64) life {
	t.Helper()
	l, err := lifeOf(t.Context(), in, Seed{Index: index, At: marks.Point{X: x, Y: y}})
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func found(t *testing.T, in analysis.Input, search Search) map[int][]Shape {
	t.Helper()
	h := newHistory(in)
	if err := All(t.Context(), in, search, h.add); err != nil {
		t.Fatal(err)
	}
	return h.shapes
}

func near(t *testing.T, what string, index int, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("frame %d: %s is %.3f, want %.3f ± %g", index, what, got, want, within)
	}
}
