//go:build !nogui

package app

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestObliqueWideViewIsCalibratedAndTimedInTheWindow(t *testing.T) {
	const width, height = 240, 150
	optics, wall := scene.WideLens(width, height), scene.Pose{Origin: r3.Vec{Z: 60}, Yaw: 15}
	r := newRig(t, sceneFile(t, scene.Grey(width, height, 4).Film(func(i int) scene.Light {
		return optics.View(scene.BoardPoses[i], scene.Checkerboard(9, 6, 0.12))
	})))
	clickWall := func(inches ...float64) {
		for ; len(inches) > 0; inches = inches[2:] {
			r.clickPoints(optics.Pixel(wall, inches[0], inches[1]))
		}
	}
	r.run("Results panel")
	r.useMouse().Click("Calibrate", "Lens…")
	r.click("In this recording")
	r.waitForText("fits 4 views")
	path := filepath.Join(t.TempDir(), "wide.json")
	r.click("Save it for reuse…")
	r.answer(path)
	r.wait("the lens file", func() bool { _, err := os.Stat(path); return err == nil })

	r.run("Calibrate by a rectangle, for an oblique view")
	clickWall(-40, 20, 40, -20, 40, 20, -40, -20)
	expectWords(t, r.noticeText(), "in order round it")
	clickWall(-40, 20, 40, 20, 40, -20, -40, -20)
	r.waitForText("First side")
	r.answer("80 in")
	r.waitForText("second side too")
	r.wait("the second side", func() bool { return look.Canvas().Focused().(*ui.Entry).Text == "" })
	r.answer("40")
	r.waitForText(" in.")
	r.press("D")
	clickWall(-10, 0, 10, 0)
	inches := func() float64 { return must(r.ws.Leader.Value(r.ws.Leader.Marks().Measurements[0])).Value / 0.0254 }
	if math.Abs(inches()-20) > 0.05 {
		t.Errorf("20 inches measure %.3f", inches())
	}

	r.useMouse().Click("Calibrate", "Lens…")
	r.click("Remove")
	if inches() < 21 {
		t.Errorf("without the lens they measure %.3f", inches())
	}
	r.useMouse().Click("Calibrate", "Lens…")
	r.click("Load…")
	r.answer(path)
	r.wait("the lens", func() bool { return math.Abs(inches()-20) < 0.05 })

	r.press("Ctrl+U")
	corner := r.ws.Leader.Marks().Plane.Corners[2]
	r.dragOnPicture(corner, corner.Add(marks.Point{X: -10}))
	if moved := r.ws.Leader.Marks().Plane.Corners[2].Sub(corner); math.Abs(moved.X+10) > 0.5 {
		t.Errorf("the corner was dragged by %v", moved)
	}

	r.run("Units…")
	findOnScreen(r, func(s *ui.Select) bool { return len(s.Options) > 1 && s.Options[1] == "µm" }).OnChanged("ft")
	r.click("Set")
	r.waitForText(" ft.")

	r.press("Right", "Right", "Ctrl+T")
	r.click("Info")
	r.waitForText("-2.00 ms to 1.00 ms")
	r.run("Back to the camera's time zero")
	r.waitForText("0.00 ms to 3.00 ms")
}
