//go:build !race

package track

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// cover is a slightly soft edge, which covers where inside is positive.
func cover(inside float64) float64 { return math.Erfc(-max(-5, min(5, inside))) / 2 }

// body draws a shape of some reach in front of a scene. shape gives its level and cover, in its own axes.
func body(behind scene.Light, at marks.Point, degrees, reach float64, shape func(u marks.Point) (level, cover float64)) scene.Light {
	back := rotation(-degrees * math.Pi / 180)
	return func(x, y float64) float64 {
		if math.Abs(x-at.X) > reach || math.Abs(y-at.Y) > reach {
			return behind(x, y)
		}
		level, share := shape(back.apply(marks.Point{X: x, Y: y}.Sub(at)))
		return behind(x, y)*(1-share) + level*share
	}
}

func marker(u marks.Point) (float64, float64) {
	return 125 + 95*math.Erf(u.X)*math.Erf(u.Y), cover(12 - u.Length())
}

func rod(u marks.Point) (float64, float64) {
	return 50, cover(20-math.Abs(u.X)) * cover(4-math.Abs(u.Y))
}

func bullet(u marks.Point) (float64, float64) {
	return 30, cover((u.X+11)/3) * cover(4-math.Abs(u.Y)) * cover((11-u.X-u.Y*u.Y/3)/3)
}

func ball(u marks.Point) (float64, float64) { return 210 - u.X - 2*u.Y, cover(8 - u.Length()) }

// clutter is still texture, with a share of the contrast of speckle.
func clutter(level, share float64) scene.Light {
	speckle := scene.Speckle(0, 0)
	return func(x, y float64) float64 { return level + share*(speckle(x/2, y/2)-120) }
}

// turnError is the root mean square error of the angles, or infinite if one is missing.
func turnError(fixes []marks.Fix, degrees func(t float64) float64) float64 {
	var sum float64
	for _, f := range fixes {
		if !f.HasAngle {
			return math.Inf(1)
		}
		sum += math.Pow(f.Degrees-degrees(float64(f.Frame))+degrees(0), 2)
	}
	return math.Sqrt(sum / float64(len(fixes)))
}

func TestBodiesThatTurnAndFly(t *testing.T) {
	circling := path(func(t float64) (x, y float64) { return 32.3 + 12*math.Sin(t/19), 31.6 + 12*math.Cos(t/19) })
	thrown := path(func(t float64) (x, y float64) { return 30.4 + 11*t, 30.2 + 0.02*t*t })
	shot := path(func(t float64) (x, y float64) { return 25.3 + 70*t, 28.6 + 0.7*t })
	for _, c := range []struct {
		name                  string
		width, height, frames int
		behind                scene.Light
		shape                 func(marks.Point) (float64, float64)
		path                  path
		spin                  float64
		click                 marks.Point
		models                []marks.Model
		pixels, degrees       float64
	}{
		{"marker", 64, 64, 121, clutter(110, 0.4), marker, circling, 6, marks.Point{X: 1.5, Y: -1}, []marks.Model{marks.ModelAuto, marks.ModelQuadrant}, 0.05, 0.2},
		{"marker", 64, 64, 121, scene.Flat(110), marker, circling, -6, marks.Point{}, []marks.Model{marks.ModelRigid, marks.ModelAffine}, 0.05, 0.2},
		{"rod", 400, 80, 31, scene.Flat(180), rod, thrown, 6, marks.Point{}, []marks.Model{marks.ModelAuto, marks.ModelRigid, marks.ModelBlob}, 0.1, 0.2},
		{"rod before clutter", 400, 80, 31, clutter(170, 0.4), rod, thrown, 6, marks.Point{}, []marks.Model{marks.ModelAuto}, 0.2, 0.5},
		{"bullet", 700, 64, 10, scene.Flat(180), bullet, shot, 0, marks.Point{}, []marks.Model{marks.ModelAuto, marks.ModelShift}, 0.1, 0},
		{"bullet before clutter", 700, 64, 10, clutter(170, 0.4), bullet, shot, 0, marks.Point{}, []marks.Model{marks.ModelAuto}, 0.5, 0},
		{"tumbling bullet", 700, 64, 10, scene.Flat(180), bullet, shot, 37, marks.Point{}, []marks.Model{marks.ModelAuto}, 0.2, 1},
	} {
		degrees := func(t float64) float64 { return 17 + c.spin*t }
		src := scene.Looped(t, scene.Grey(c.width, c.height, c.frames).Film(func(k int) scene.Light {
			return body(c.behind, c.path.at(k), degrees(float64(k)), 25, c.shape)
		}), c.frames)
		for _, model := range c.models {
			t.Run(fmt.Sprint(c.name, " ", model), func(t *testing.T) {
				got := follow(t, src, Job{Seeds: []Seed{{At: c.path.at(0).Add(c.click), Model: model}}})[0]
				pixels, _ := c.path.errors(got.Fixes)
				turn := turnError(got.Fixes, degrees)
				t.Logf("%.3f pixel, %.3f°", pixels, turn)
				if len(got.Fixes) != c.frames || pixels > c.pixels || c.degrees > 0 && turn > c.degrees {
					t.Errorf("%d frames, %.3f pixel, %.3f°", len(got.Fixes), pixels, turn)
				}
			})
		}
	}
}

func TestBallIsFoundAgainBehindAPost(t *testing.T) {
	const left, right, radius = 70, 118, 8
	for _, c := range []struct {
		name        string
		speed, post float64
		behind      scene.Light
		twin        bool
		model       marks.Model
	}{
		{"dark post", 4, 15, scene.Flat(70), false, ""},
		{"post like the ground", 4, 70, scene.Flat(70), false, ""},
		{"post like the ball", 3, 200, scene.Flat(70), false, ""},
		{"grey post", 2, 130, scene.Flat(70), false, ""},
		{"slowly", 0.7, 30, scene.Flat(70), false, ""},
		{"quickly", 13, 130, scene.Flat(70), false, ""},
		{"before clutter", 4, 30, clutter(80, 0.3), false, ""},
		{"past a twin", 4, 30, scene.Flat(70), true, ""},
		{"as a blob", 4, 30, scene.Flat(70), true, marks.ModelBlob},
	} {
		t.Run(c.name, func(t *testing.T) {
			frames := int(150 / c.speed)
			p := path(func(t float64) (x, y float64) { x = 15.3 + c.speed*t; return x, 14.4 + (x-50)*(x-50)/900 })
			src := scene.Grey(180, 56, frames).Film(func(k int) scene.Light {
				light := body(c.behind, p.at(k), 0, 12, ball)
				post := scene.Light(func(x, y float64) float64 {
					share := cover(x-left) * cover(right-x)
					return light(x, y)*(1-share) + c.post*share
				})
				if c.twin {
					return body(post, marks.Point{X: 104, Y: 37}, 0, 12, ball)
				}
				return post
			})
			got := follow(t, src, Job{Seeds: []Seed{{At: p.at(0), Model: c.model}}})[0]
			var worst float64
			for _, f := range got.Fixes {
				worst = max(worst, distance(f.Point, p.at(int(f.Frame))))
			}
			for _, n := range got.Lost {
				if x := p.at(int(n)).X; x < left-radius-3 || x > right+radius+3 {
					t.Errorf("lost in the open, in frame %d", n)
					break
				}
			}
			t.Logf("%d frames lost, at worst %.2f pixel off", len(got.Lost), worst)
			if worst > 1 || len(got.Fixes)+len(got.Lost) != frames {
				t.Errorf("%d fixes and %d lost of %d frames, at worst %.2f pixel off", len(got.Fixes), len(got.Lost), frames, worst)
			}
		})
	}
}

func TestChangingFeatureIsKept(t *testing.T) {
	const frames = 40
	p := path(func(t float64) (x, y float64) { return 40.2 + 0.4*t, 39.7 + 3*math.Sin(t/6) })
	speckle := scene.Speckle(0, 0)
	seen := func(m matrix, t float64, l func(u marks.Point) float64) scene.Light {
		back, at := m.inverse(), p.at(int(t))
		return func(x, y float64) float64 { return l(back.apply(marks.Point{X: x, Y: y}.Sub(at))) }
	}
	wobbling := func(t float64) scene.Light {
		return seen(identity, t, func(u marks.Point) float64 {
			angle := math.Atan2(u.Y, u.X)
			return 190 - 140*cover(13+t/8+3*math.Sin(t/3)*math.Cos(2*angle)+3*math.Sin(t/5)*math.Cos(4*angle)-u.Length())
		})
	}
	for _, c := range []struct {
		name   string
		show   func(t float64) scene.Light
		model  marks.Model
		pixels float64
	}{
		{"sheared and stretched", func(t float64) scene.Light {
			return seen(matrix{1 + t/100, t / 120, 0, 1 - t/200}, t, func(u marks.Point) float64 { return speckle(u.X, u.Y) })
		}, marks.ModelAuto, 0.05},
		{"coming closer", func(t float64) scene.Light { return scene.Flat(180).Disc(p.at(int(t)).X, p.at(int(t)).Y, 7+t/3, 50) }, marks.ModelAuto, 0.1},
		{"wobbling", wobbling, marks.ModelAuto, 0.2},
		{"wobbling", wobbling, marks.ModelBlob, 0.05},
		{"becoming another pattern", func(t float64) scene.Light {
			sin, cos := math.Sincos(t / frames * math.Pi / 2)
			return seen(identity, t, func(u marks.Point) float64 {
				return 120 + cos*(speckle(u.X, u.Y)-120) + sin*(speckle(u.Y/1.7, -u.X/1.7)-120)
			})
		}, marks.ModelAuto, 0.5},
	} {
		src := scene.Grey(96, 80, frames).Film(func(k int) scene.Light { return c.show(float64(k)) })
		got := follow(t, src, Job{Seeds: []Seed{{At: p.at(0), Model: c.model}}})[0]
		pixels, _ := p.errors(got.Fixes)
		t.Logf("%s, %v: %.3f pixel", c.name, c.model, pixels)
		if len(got.Fixes) != frames || pixels > c.pixels {
			t.Errorf("%s, %v: %d frames, %.3f pixel", c.name, c.model, len(got.Fixes), pixels)
		}
	}
}

func TestAngleAllowsForPixelsThatAreNotSquare(t *testing.T) {
	const aspect = 1.33
	middle, degrees := marks.Point{X: 32, Y: 32}, func(t float64) float64 { return 7 * t }
	src := scene.Grey(64, 64, 20).Film(func(k int) scene.Light {
		light := body(scene.Flat(180), middle.Stretch(aspect), degrees(float64(k)), 25, rod)
		return func(x, y float64) float64 { return light(x*aspect, y) }
	})
	src.Facts.PixelAspect = aspect
	for _, got := range follow(t, src, Job{Seeds: []Seed{{At: middle}, {At: middle, Model: marks.ModelBlob}}}) {
		if turn := turnError(got.Fixes, degrees); len(got.Fixes) != 20 || turn > 0.3 {
			t.Errorf("%v: %d frames, %.3f°", got.Model, len(got.Fixes), turn)
		}
	}
}

func TestLookAlikeIsNotTakenForAHiddenFeature(t *testing.T) {
	p := path(func(t float64) (x, y float64) { return 15 + 3*t, 24 })
	for name, twin := range map[string]path{
		"still, on its course": func(float64) (x, y float64) { return 90, 25 },
		"coming the other way": func(t float64) (x, y float64) { return 160 - 3*t, 26 },
		"crossing its course":  func(t float64) (x, y float64) { return 90, 24 + 2*(t-25) },
		"beside it":            func(t float64) (x, y float64) { return 15 + 3*t, 42 },
	} {
		src := scene.Grey(170, 56, 36).Film(func(k int) scene.Light {
			light := glint(twin(float64(k)))
			if k < 12 {
				return light.Spot(p.at(k).X, p.at(k).Y, 2.5, 150)
			}
			return light
		})
		if got := follow(t, src, Job{Seeds: []Seed{{At: p.at(0)}}})[0]; len(got.Fixes) != 12 {
			t.Errorf("%s: %d fixes, the last %+v", name, len(got.Fixes), got.Fixes[len(got.Fixes)-1])
		}
	}
}

func TestHundredsOfFeaturesShowProgressStopAndHoldOnlyResults(t *testing.T) {
	const columns, rows, pitch, frames = 20, 14, 16, 60
	src := scene.Looped(t, scene.Grey(columns*pitch, rows*pitch, 2).Film(func(k int) scene.Light {
		one := scene.Flat(40).Spot(8+0.3*float64(k), 8, 1.4, 150)
		return func(x, y float64) float64 { return one(math.Mod(x, pitch), math.Mod(y, pitch)) }
	}), frames)
	job := Job{Range: src.Info().All()}
	for i := range columns * rows {
		job.Seeds = append(job.Seeds, Seed{At: marks.Point{X: float64(8 + i%columns*pitch), Y: float64(8 + i/columns*pitch)}, Model: marks.ModelBlob})
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last progress.Report
	heap := map[int]int{}
	job.Progress = func(r progress.Report) {
		if r.Done <= last.Done || r.Total != 2*frames {
			t.Errorf("%+v follows %+v", r, last)
		}
		last = r
		if r.Done == 20 || r.Done == frames {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			heap[r.Done] = int(stats.HeapAlloc)
		}
		if r.Done == frames+5 {
			cancel()
		}
	}
	results, err := Follow(ctx, scene.Open(t, src), job)
	if !errors.Is(err, context.Canceled) || len(results) != len(job.Seeds) || len(results[0].Fixes) != frames || len(results[batch].Fixes) != 5 {
		t.Fatalf("%d results, and %v", len(results), err)
	}
	// Forty more frames of 72 kB may be cached, and each adds a fix and a waypoint.
	if growth := heap[frames] - heap[20]; growth > 40*(72_000+batch*300) {
		t.Errorf("the heap grew by %d bytes", growth)
	}
}

// Whatever is filmed and wherever it is clicked, a track is refused or is fit to be stored.
func TestAnyPictureGivesASoundTrack(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		camera := scene.Grey(1+random.IntN(1+random.IntN(70)), 1+random.IntN(50), 1+random.IntN(8))
		camera.Seed, camera.Bits, camera.Noise = seed, []int{8, 12, 16}[random.IntN(3)], []float64{0, 2, 30}[random.IntN(3)]
		camera.Shot *= camera.Noise / 2
		place := func() (x, y float64) {
			return random.Float64()*float64(camera.Width) - 0.5, random.Float64()*float64(camera.Height) - 0.5
		}
		x, y := place()
		lights := make([]scene.Light, camera.Frames)
		for k, l := 0, []subject{glint, drop, scene.Speckle, edge}[seed%4]; k < len(lights); k++ {
			lights[k] = l(x+float64(k)*4*random.Float64(), y).Times([]float64{1, 1, 1, 1, 0, 9}[random.IntN(6)])
		}
		job := Job{Range: frame.Range{Last: camera.Frames - 1}, Backwards: seed%5 == 0}
		for _, model := range marks.Models {
			job.Seeds = append(job.Seeds, Seed{At: marks.Point{X: x, Y: y}, Model: model, Edge: seed%3 == 0, Size: []int{0, 0, 5, 30}[random.IntN(4)]})
			x, y = place()
		}
		results, _ := Follow(t.Context(), scene.Open(t, camera.Film(func(k int) scene.Light { return lights[k] })), job)
		for _, r := range results {
			if r.Refusal != nil {
				continue
			}
			seen := func(n frame.Number) bool { _, found := r.Find(n); return found }
			_, unwritable := json.Marshal(r.Track)
			if err := cmp.Or(unwritable, marks.Set{Tracks: []marks.Track{r.Track}}.Validate()); err != nil || !slices.IsSorted(r.Lost) || slices.ContainsFunc(r.Lost, seen) {
				t.Errorf("seed %d: %v in %+v", seed, err, r.Track)
			}
		}
	}
}
