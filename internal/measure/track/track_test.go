package track

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// A path gives the true place of a feature in each frame.
type path func(t float64) (x, y float64)

func (p path) at(t int) marks.Point {
	x, y := p(float64(t))
	return marks.Point{X: x, Y: y}
}

// errors returns the root mean square and the mean of the errors of some fixes.
func (p path) errors(fixes []marks.Fix) (rms float64, mean marks.Point) {
	for _, f := range fixes {
		miss := f.Sub(p.at(int(f.Frame)))
		rms, mean = rms+miss.X*miss.X+miss.Y*miss.Y, mean.Add(miss)
	}
	return math.Sqrt(rms / float64(len(fixes))), mean.Scale(1 / float64(len(fixes)))
}

// A subject shows a feature at a place.
type subject func(x, y float64) scene.Light

func glint(x, y float64) scene.Light { return scene.Flat(40).Spot(x, y, 2.5, 150) }
func drop(x, y float64) scene.Light  { return scene.Flat(180).Disc(x, y, 15, 50) }

func film(camera scene.Camera, l subject, p path) *fixture.Source {
	return camera.Film(func(t int) scene.Light {
		return l(p(float64(t))).Times(1 + 0.15*math.Sin(float64(t)/7))
	})
}

func follow(tb testing.TB, src frame.Source, job Job) []Result {
	tb.Helper()
	job.Range = src.Info().All()
	tracks, err := Follow(tb.Context(), scene.Open(tb, src), job)
	if err != nil {
		tb.Fatal(err)
	}
	return tracks
}

func wander(t float64) (x, y float64) { return 32.3 + 9*math.Sin(t/11), 31.6 + 7*math.Sin(t/17) }

func TestErrorIsBelowATwentiethOfAPixel(t *testing.T) {
	for _, c := range []struct {
		name  string
		look  subject
		bits  int
		pixel frame.Pixel
	}{
		{"spot", glint, 8, frame.Grey},
		{"sharp spot", func(x, y float64) scene.Light { return scene.Flat(20).Spot(x, y, 1, 180) }, 12, frame.Grey},
		{"drop", drop, 16, frame.Grey},
		{"speckle", scene.Speckle, 8, frame.Grey},
		{"speckle", scene.Speckle, 10, frame.BayerGRBG},
		{"drop", drop, 8, frame.RGB},
	} {
		camera := scene.Grey(64, 64, 50)
		camera.Bits, camera.Pixel = c.bits, c.pixel
		got := follow(t, film(camera, c.look, wander), Job{Seeds: []Seed{{At: path(wander).at(0)}}})[0]
		rms, _ := path(wander).errors(got.Fixes)
		t.Logf("%s, %v: %.4f pixel with a patch of %d", c.name, camera.Layout, rms, got.Size)
		if rms > 0.05 || len(got.Fixes) != camera.Frames {
			t.Errorf("%s, %v: %d frames, error %.4f", c.name, camera.Layout, len(got.Fixes), rms)
		}
	}
}

func TestNoDriftOver2000Frames(t *testing.T) {
	p := path(func(t float64) (x, y float64) { return 14 + t/401, 16 + math.Sin(t/9) })
	fixes := follow(t, film(scene.Grey(32, 32, 2000), glint, p), Job{Seeds: []Seed{{At: p.at(0), Size: 15}}})[0].Fixes
	if len(fixes) != 2000 {
		t.Fatalf("lost after %d frames", len(fixes))
	}
	rms, _ := p.errors(fixes)
	_, early := p.errors(fixes[:400])
	_, late := p.errors(fixes[1600:])
	t.Logf("error %.4f, drift %.4f", rms, late.Sub(early).Length())
	if rms > 0.05 || late.Sub(early).Length() > 0.005 {
		t.Errorf("error %.4f, drift from %v to %v", rms, early, late)
	}
}

func TestFastAndSuddenMotionIsFollowed(t *testing.T) {
	for name, p := range map[string]path{
		"accelerating": func(t float64) (x, y float64) { return 20 + 1.7*t*t, 20 },
		"flying start": func(t float64) (x, y float64) { return 20 + 31.3*t, 14 + t },
		"rebound":      func(t float64) (x, y float64) { return 380 - 24*math.Abs(t-6.3), 20 },
		"kick":         func(t float64) (x, y float64) { return 50 + 27.7*max(0, t-5), 20 },
		"at the top":   func(t float64) (x, y float64) { return 50, 5 + t },
	} {
		got := follow(t, film(scene.Grey(400, 40, 12), glint, p), Job{Seeds: []Seed{{At: p.at(0)}}})[0]
		if rms, _ := p.errors(got.Fixes); rms > 0.06 || len(got.Fixes) != 12 {
			t.Errorf("%s: %d frames, error %.4f", name, len(got.Fixes), rms)
		}
	}
}

func TestSeveralFeaturesBackwards(t *testing.T) {
	paths := []path{func(t float64) (x, y float64) { return 15 + t/2, 15 }, func(t float64) (x, y float64) { return 50, 45 - t/3 }}
	src := scene.Grey(64, 64, 20).Film(func(t int) scene.Light {
		other := paths[1].at(t)
		return glint(paths[0](float64(t))).Spot(other.X, other.Y, 2.5, 150)
	})
	for i, got := range follow(t, src, Job{Seeds: []Seed{{At: paths[0].at(19)}, {At: paths[1].at(19)}}, Backwards: true}) {
		if rms, _ := paths[i].errors(got.Fixes); rms > 0.05 || len(got.Fixes) != 20 || got.Fixes[0].Frame != 0 || !got.Fixes[19].Manual {
			t.Errorf("feature %d: error %.4f in %+v", i, rms, got)
		}
	}
}

func TestLostFeatureIsNeverGuessed(t *testing.T) {
	p := path(func(t float64) (x, y float64) { return 20 + 1.5*t, 20 })
	until := func(last int, before, after func(t int) scene.Light) func(int) scene.Light {
		return func(t int) scene.Light {
			if t > last {
				return after(t)
			}
			return before(t)
		}
	}
	moving := func(t int) scene.Light { return glint(p(float64(t))) }
	twin := func(int) scene.Light { return glint(45, 40) }
	for _, c := range []struct {
		name        string
		show        func(t int) scene.Light
		first, last frame.Number
	}{
		{"vanishes", until(9, moving, func(int) scene.Light { return scene.Flat(40) }), 10, 10},
		{"leaves the picture", moving, 24, 30},
		{"goes behind a screen", func(t int) scene.Light { return moving(t).Disc(1045, 20, 1000, 40) }, 12, 17},
		{"leaves a twin", until(9, func(t int) scene.Light { return moving(t).Spot(45, 40, 2.5, 150) }, twin), 10, 10},
	} {
		got := follow(t, scene.Grey(64, 56, 40).Film(c.show), Job{Seeds: []Seed{{At: p.at(0)}}})[0]
		end := got.Fixes[len(got.Fixes)-1]
		miss := end.Sub(p.at(int(end.Frame))).Length()
		if len(got.Lost) != 1 || got.Lost[0] != end.Frame+1 || got.Lost[0] < c.first || got.Lost[0] > c.last || miss > 1.5 {
			t.Errorf("%s: lost at %v, and last seen %.2f pixel off", c.name, got.Lost, miss)
		}
	}
}

func edge(x, _ float64) scene.Light { return scene.Flat(40).Disc(x+1e5, 32, 1e5, 180) }

func TestRefusalsSayWhatToDo(t *testing.T) {
	middle := marks.Point{X: 32, Y: 32}
	for _, c := range []struct {
		light scene.Light
		seed  Seed
		want  string
	}{
		{glint(32, 32), Seed{At: marks.Point{X: 64, Y: 3}}, "choose x from 0 to 63"},
		{glint(32, 32), Seed{At: marks.Point{X: math.NaN()}}, "outside"},
		{glint(32, 32), Seed{At: middle, Size: 3}, "choose a size from 5"},
		{scene.Flat(90), Seed{At: middle}, "no texture to follow: choose"},
		{scene.Flat(900), Seed{At: middle}, "no texture to follow: choose"},
		{func(x, y float64) float64 { return x + 2*y }, Seed{At: middle, Size: 9}, "no texture to follow: choose"},
		{edge(32, 0), Seed{At: middle}, "straight edge"},
	} {
		for _, pixel := range []frame.Pixel{frame.Grey, frame.BayerRGGB, frame.RGB} {
			camera := scene.Grey(64, 64, 2)
			camera.Pixel = pixel
			src := camera.Film(func(int) scene.Light { return c.light })
			_, err := Follow(t.Context(), scene.Open(t, src), Job{Seeds: []Seed{c.seed}, Range: src.Info().All()})
			if !strings.Contains(fmt.Sprint(err), c.want) || errors.Is(err, ErrNoTexture) != strings.Contains(fmt.Sprint(err), "texture") {
				t.Errorf("%s, %+v: got %v, want %q", pixel, c.seed, err, c.want)
			}
		}
	}
}

func TestEdgeIsFollowedAcrossItself(t *testing.T) {
	p := path(func(t float64) (x, y float64) { return 32 + 2*math.Sin(t), 32 })
	got := follow(t, film(scene.Grey(64, 64, 30), edge, p), Job{Seeds: []Seed{{At: p.at(0), Edge: true}}})[0]
	if rms, _ := p.errors(got.Fixes); rms > 0.05 || len(got.Fixes) != 30 {
		t.Errorf("%d frames, error %.4f", len(got.Fixes), rms)
	}
}

func BenchmarkFollow256(b *testing.B) {
	const period, frames = 100, 2000
	p := path(func(t float64) (x, y float64) {
		sin, cos := math.Sincos(2 * math.Pi * t / period)
		return 128 + 60*sin, 128 + 60*cos
	})
	for name, l := range map[string]subject{"spot": glint, "drop": drop} {
		b.Run(name, func(b *testing.B) {
			src := scene.Looped(b, film(scene.Grey(256, 256, period), l, p), frames)
			for b.Loop() {
				if got := follow(b, src, Job{Seeds: []Seed{{At: p.at(0)}}})[0]; len(got.Fixes) != frames {
					b.Fatalf("lost at %v", got.Lost)
				}
			}
			b.ReportMetric(float64(frames*b.N)/b.Elapsed().Seconds(), "frames/s")
		})
	}
}
