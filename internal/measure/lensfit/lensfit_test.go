package lensfit

import (
	"context"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/checkerboard"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

var info = &frame.Info{Layout: frame.Layout{Width: 1280, Height: 800}}

// viewsOf has the corners that lie in the picture, with errors of 0.1 pixel.
func viewsOf(optics scene.Optics, poses []scene.Pose, random *rand.Rand) (views []view) {
	for _, pose := range poses {
		grid := checkerboard.Grid{}
		for i := range 54 {
			x, y := optics.Pixel(pose, float64(i%9)-4, float64(i/9)-2.5)
			if image.Pt(int(x), int(y)).In(image.Rect(0, 0, info.Width, info.Height)) {
				grid[image.Pt(i%9, i/9)] = marks.Point{X: x + 0.1*random.NormFloat64(), Y: y + 0.1*random.NormFloat64()}
			}
		}
		views = append(views, viewOf(grid))
	}
	return views
}

// errorOnWall returns the relative error of a short length at the end of an oblique wall, and the lens's share of its uncertainty.
func errorOnWall(optics scene.Optics, m *lens.Model) (miss, uncertainty float64) {
	at := func(x, y float64) (p marks.Point) {
		p.X, p.Y = optics.Pixel(scene.Pose{Origin: r3.Vec{Z: optics.Focal / 500}, Yaw: 15}, x, y)
		return p
	}
	plane := marks.Plane{Corners: [4]marks.Point{at(-1, 0.5), at(1, 0.5), at(1, -0.5), at(-1, -0.5)}, Width: 2, Height: 1}
	length := func(p lens.Parameters) float64 {
		return gauge.ScaleOf(marks.Set{Plane: plane, Lens: &lens.Model{Fisheye: m.Fisheye, Parameters: p}}, info).Distance(at(0.8, 0.2), at(0.9, 0.2)) / 0.1
	}
	const nudge = 0.01
	for _, change := range m.Errors {
		uncertainty = math.Hypot(uncertainty, (length(m.Plus(nudge, change))-length(m.Parameters))/nudge)
	}
	return length(m.Parameters) - 1, uncertainty
}

func TestLensesOfEveryKindAreFitted(t *testing.T) {
	fixture.SkipUnderRace(t)
	wide := scene.WideLens(info.Width, info.Height)
	for name, c := range map[string]struct {
		focal, barrel float64
		poses         []scene.Pose
	}{
		"wide":            {1, 0.25, scene.BoardPoses},
		"very wide":       {0.6, 0.3, scene.BoardPoses},
		"ideal":           {1, 0, scene.BoardPoses},
		"pincushion":      {1, -0.08, scene.BoardPoses},
		"long":            {9, 0.5, scene.BoardPoses},
		"never at a tilt": {1, 0.25, []scene.Pose{{Origin: r3.Vec{Z: 6}}, {Origin: r3.Vec{X: 3, Y: 1, Z: 8}}, {Origin: r3.Vec{X: -3, Y: -1, Z: 8}}}},
	} {
		optics, poses := scene.Optics{Focal: c.focal * wide.Focal, X: wide.X, Y: wide.Y, Barrel: c.barrel}, slices.Clone(c.poses)
		for i := range poses {
			poses[i].Origin.Z *= c.focal
		}
		views := viewsOf(optics, poses, rand.New(rand.NewPCG(1, 2)))
		views[0].corners[7].seen.X += 9
		f, err := bestFit(t.Context(), info, views)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if miss, _ := errorOnWall(optics, &f.model); !(math.Abs(miss) < 0.002) || f.outliers != 1 || f.model.Residual > 0.15 {
			t.Errorf("%s: a length is off by %.2f%%, with %d outliers and a residual of %.2f", name, 100*miss, f.outliers, f.model.Residual)
		}
	}
}

func TestErrorsAreTheScatterOfRepeatedFits(t *testing.T) {
	fixture.SkipUnderRace(t)
	const trials = 24
	optics, random := scene.WideLens(info.Width, info.Height), rand.New(rand.NewPCG(5, 6))
	var squares float64
	for range trials {
		f, err := bestFit(t.Context(), info, viewsOf(optics, scene.BoardPoses[:3], random))
		if err != nil {
			t.Fatal(err)
		}
		miss, uncertainty := errorOnWall(optics, &f.model)
		squares += math.Pow(miss/uncertainty, 2) / trials
	}
	if ratio := math.Sqrt(squares); !(ratio > 0.6 && ratio < 1.4) {
		t.Errorf("the scatter is %.2f of the uncertainty", ratio)
	}
}

func TestStillBoardCountsOnceAndIsCautionedAgainst(t *testing.T) {
	src := scene.Grey(160, 100, 3).Film(func(int) scene.Light {
		return scene.WideLens(160, 100).View(scene.Pose{Origin: r3.Vec{Z: 9}}, scene.Checkerboard(9, 6, 0.15))
	})
	job := Job{Stream: scene.Open(t, src), Range: src.Info().All()}
	r, err := job.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	said := strings.Join(r.Cautions(), "\n")
	if r.Found != 3 || r.Model.Views != 1 || !strings.Contains(said, "few views") || !strings.Contains(said, "into the corners") {
		t.Errorf("%v: %s", r, said)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	job.Progress = func(progress.Report) { cancel() }
	if _, err := job.Run(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it gives %v", err)
	}
}

func TestBoardThatIsNeverTiltedIsCautionedAgainst(t *testing.T) {
	for _, yaw := range []float64{0, 20} {
		src := scene.Grey(160, 100, 3).Film(func(i int) scene.Light {
			pose := scene.Pose{Origin: r3.Vec{X: float64(i - 1), Z: 9}, Yaw: yaw * float64(i-1)}
			return scene.WideLens(160, 100).View(pose, scene.Checkerboard(9, 6, 0.15))
		})
		r, err := Job{Stream: scene.Open(t, src), Range: src.Info().All()}.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if said := strings.Join(r.Cautions(), "\n"); strings.Contains(said, "always faces") != (yaw == 0) {
			t.Errorf("turned by %v°, found %.1f°: %s", yaw, r.Tilt, said)
		}
	}
}

func TestPatternThatIsNoFlatBoardIsRefused(t *testing.T) {
	fixture.SkipUnderRace(t)
	random := rand.New(rand.NewPCG(1, 1))
	views := viewsOf(scene.WideLens(info.Width, info.Height), scene.BoardPoses[:1], random)
	for i := range views[0].corners {
		views[0].corners[i].seen.X += 12 * random.NormFloat64()
	}
	if _, err := bestFit(t.Context(), info, views); !errors.Is(err, errNoFit) {
		t.Errorf("got %v", err)
	}
}
