//go:build !nogui && !race

package app

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

// The shot, in millimetres and milliseconds from the muzzle's flash.
const (
	projectileSpeed = 800
	projectileSpin  = 500
	shockSpeed      = 410
)

// A rangeCamera has pixels of a millimetre, and a trigger of its own.
type rangeCamera struct {
	name string
	rate frame.Rate
	// flash is the index of the frame that the muzzle lights.
	flash int
	// seesShock makes it a shadowgraph.
	seesShock bool
}

var rangeCameras = []rangeCamera{{"1 side", 20000, 2, false}, {"2 top", 10000, 3, false}, {"3 shadow", 40000, 1, true}, {"4 far", 25000, 6, false}}

func projectileAt(ms float64) marks.Point {
	return marks.Point{X: projectileSpeed*ms - 15, Y: 40 + 8*ms}
}

func (c rangeCamera) light(index int) scene.Light {
	if index == c.flash {
		return scene.Flat(250)
	}
	ms := float64(index-c.flash) / float64(c.rate) * 1000
	at := projectileAt(ms)
	sin, cos := math.Sincos(projectileSpin * ms * math.Pi / 180)
	soft := func(inside float64) float64 { return math.Erfc(-inside) / 2 }
	return func(x, y float64) float64 {
		level, dx, dy := 180.0, x-at.X, y-at.Y
		if c.seesShock {
			level -= 70 * math.Exp(-math.Pow(x-shockSpeed*ms, 2)/8)
		}
		if math.Abs(dx) < 20 && math.Abs(dy) < 20 {
			along, across := dx*cos+dy*sin, dy*cos-dx*sin
			level -= (level - 30) * soft((along+11)/3) * soft(4-math.Abs(across)) * soft((11-along-across*across/3)/3)
		}
		if x > 205 && x < 245 {
			return 90
		}
		return level
	}
}

func rangeFolder(t *testing.T) string {
	folder := t.TempDir()
	for i, c := range rangeCameras {
		camera := scene.Grey(410, 100, c.flash+1+int(c.rate/2000))
		camera.Rate, camera.Seed = c.rate, uint64(i)
		if err := os.Rename(sceneFile(t, camera.Film(c.light)), filepath.Join(folder, c.name+".jlx")); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestProjectileAndShockAreMeasuredInFourCamerasWithTheMouseAlone(t *testing.T) {
	t.Chdir(rangeFolder(t))
	r := newRig(t)
	m := r.useMouse()
	m.Click("Open a recording")
	r.waitForText("1 side.jlx")
	m.Click("1 side.jlx")
	r.wait("the first camera", func() bool { return r.ws.Leader != nil })
	r.settle()
	m.Click("Compare", "Add a folder…")
	r.waitForText("4 far.jlx")
	m.Click("Choose")
	r.wait("all cameras", func() bool { return len(r.ws.Cameras()) == 4 })
	goTo := func(index int) {
		m.ClickAt(m.onTimeline(index))
		r.expectFrame(frame.Number(index))
	}
	for i, c := range rangeCameras {
		r.settle()
		goTo(c.flash)
		m.Click(fmt.Sprint("Mark the same moment in ", i+1))
	}
	m.ClickAt(m.onCamera(1))
	r.settle()
	goTo(rangeCameras[0].flash + 4)
	for i, c := range rangeCameras {
		if got, want := r.camera(i+1).Shown.Index, c.flash+int(c.rate/5000); got != want {
			t.Errorf("0.2 ms after the flash, %s shows frame %d, want %d", c.name, got, want)
		}
	}

	click := func(points ...marks.Point) {
		for _, p := range points {
			m.ClickAt(m.onPicture(p))
			r.settle()
		}
	}
	calibrate := func() {
		m.Click("Calibrate by a length")
		click(marks.Point{X: 5, Y: 90}, marks.Point{X: 405, Y: 90})
		m.Replace("400 mm")
		confirm := m.Find("Calibrate")
		m.ClickAt(confirm[len(confirm)-1].Point)
	}
	expect := func(what string, got, want float64) {
		t.Helper()
		if math.Abs(got/want-1) > 0.01 {
			t.Errorf("the %s is %g, want %g", what, got, want)
		}
	}
	calibrate()
	m.Click("Track a feature")
	click(projectileAt(0.2))
	m.Click("Fit speed")
	expect("speed", r.numberBefore(" m/s", 3), projectileSpeed)
	expect("spin", r.numberBefore(" °/s", 3), 1000*projectileSpin)
	if lost := r.ws.Leader.Marks().Tracks[0].Lost; !slices.Contains(lost, 8) {
		t.Errorf("it is behind the post in frame 8, and lost in %v", lost)
	}

	m.ClickAt(m.onCamera(3))
	r.settle()
	calibrate()
	m.Click("Speed of an edge, crack or shock")
	click(marks.Point{X: 5, Y: 80}, marks.Point{X: 200, Y: 80})
	expect("shock's speed", r.numberBefore(" m/s", 3), shockSpeed)
}
