package checkerboard

import (
	"image"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

const width, height = 320, 200

func film(t testing.TB, camera scene.Camera, light scene.Light) *frame.Frame {
	f, err := frame.Read(t.Context(), camera.Film(func(int) scene.Light { return light }), 0)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestCornersAreFoundAndPlaced(t *testing.T) {
	fixture.SkipUnderRace(t)
	optics, grey := scene.WideLens(width, height), scene.Grey(width, height, 1)
	noisy, mosaic := grey, grey
	noisy.Noise, mosaic.Pixel, mosaic.Bits = 15, frame.BayerRGGB, 12
	tilted, board := scene.Pose{Origin: r3.Vec{Z: 9}, Yaw: 20, Pitch: -15, Roll: 10}, scene.Checkerboard(9, 6, 0.08)
	var finder Finder
	for name, c := range map[string]struct {
		camera  scene.Camera
		pose    scene.Pose
		light   scene.Light
		corners int
		within  float64
	}{
		"tilted":        {grey, tilted, board, 54, 0.08},
		"on its corner": {grey, scene.Pose{Origin: r3.Vec{Z: 12}, Roll: 45}, board, 54, 0.08},
		"steep":         {grey, scene.Pose{Origin: r3.Vec{Z: 10}, Pitch: 55}, scene.Checkerboard(9, 6, 0.2), 54, 0.08},
		"small":         {grey, scene.Pose{Origin: r3.Vec{Z: 23}, Roll: 5}, scene.Checkerboard(9, 6, 0.2), 54, 0.08},
		"noisy":         {noisy, tilted, board, 54, 0.15},
		"mosaic":        {mosaic, tilted, board, 54, 0.08},
		"dim":           {grey, tilted, board.Times(0.1), 54, 0.15},
		"overexposed":   {grey, tilted, board.Times(2.5), 54, 0.08},
		"blurred":       {grey, tilted, scene.Checkerboard(9, 6, 0.5), 54, 0.15},
		"unevenly lit":  {grey, tilted, func(x, y float64) float64 { return board(x, y) * (0.65 + 0.1*x) }, 54, 0.08},
		"behind a thumb": {grey, tilted, func(x, y float64) float64 {
			if math.Hypot(x-1, y-0.5) < 0.5 {
				return 150
			}
			return board(x, y)
		}, 53, 0.08},
		"partly outside": {grey, scene.Pose{Origin: r3.Vec{Y: 3.2, Z: 8}}, board, 36, 0.1},
	} {
		grid := finder.Find(film(t, c.camera, optics.View(c.pose, c.light))).Within(Size{9, 6})
		var squares float64
		for _, p := range grid {
			nearest := math.Inf(1)
			for i := range 54 {
				x, y := optics.Pixel(c.pose, float64(i%9)-4, float64(i/9)-2.5)
				nearest = min(nearest, p.Sub(marks.Point{X: x, Y: y}).Length())
			}
			squares += nearest * nearest
		}
		if rms := math.Sqrt(squares / float64(len(grid))); len(grid) < c.corners || !(rms < c.within) {
			t.Errorf("%s: %d corners, off by %.3f px", name, len(grid), rms)
		}
	}
}

func TestOtherScenesHaveNoGrid(t *testing.T) {
	var finder Finder
	for name, f := range map[string]*frame.Frame{
		"noise":       film(t, scene.Grey(96, 64, 1), scene.Flat(100)),
		"one pixel":   film(t, scene.Grey(1, 1, 1), scene.Flat(100)),
		"ruled paper": film(t, scene.Grey(96, 64, 1), func(x, y float64) float64 { return 40 + 80*min(2, math.Mod(x, 12), math.Mod(y, 12)) }),
	} {
		if grid := finder.Find(f); grid != nil {
			t.Errorf("%s has %v", name, grid)
		}
	}
}

func TestStraysAtTheRimDoNotWidenTheBoard(t *testing.T) {
	grid := Grid{{X: -1, Y: 0}: {}, {X: -1, Y: 1}: {}, {X: 2, Y: 9}: {}, {X: 3, Y: 9}: {}}
	for i := range 54 {
		grid[image.Pt(i%6, i/6)] = marks.Point{}
	}
	if size, corners := grid.Size(), len(grid.Within(Size{9, 6})); size != (Size{9, 6}) || corners != 54 {
		t.Errorf("got %v, with %d corners", size, corners)
	}
}

func BenchmarkFind(b *testing.B) {
	f := film(b, scene.Grey(1280, 800, 1), scene.WideLens(1280, 800).View(scene.BoardPoses[0], scene.Checkerboard(9, 6, 0.03)))
	var finder Finder
	for b.Loop() {
		finder.Find(f)
	}
}
