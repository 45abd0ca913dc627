package cli

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
)

func TestSteadySpeedIsSteadyThroughAnObliqueWideLens(t *testing.T) {
	fixture.SkipUnderRace(t)
	const width, height, speed = 480, 300, 30
	optics, wall := scene.WideLens(width, height), scene.Pose{Origin: r3.Vec{Z: 1500}, Yaw: 15}
	pixel := func(x, y float64) string {
		x, y = optics.Pixel(wall, x, y)
		return fmt.Sprintf("%g,%g", x, y)
	}
	filmCine(t, "board.cine", scene.Grey(width, height, len(scene.BoardPoses)).Film(func(i int) scene.Light {
		return optics.View(scene.BoardPoses[i], scene.Checkerboard(9, 6, 0.06))
	}))
	folder, _ := os.Getwd()
	if said := string(measured(t, "calibrate board.cine lens.json --board 6x9")); !strings.Contains(said, "9×6 corners, found in 6 of 6 frames") {
		t.Errorf("calibrate says %q", said)
	}
	wantSaid(t, "calibrate board.cine lens.json", statusFailed, "--force")
	wantSaid(t, "calibrate board.cine board.cine --force", statusFailed, "input")
	wantSaid(t, "calibrate board.cine other.json --board 10x7", statusFailed, "largest pattern has 9x6")

	filmCine(t, "run.cine", scene.Grey(width, height, 61).Film(func(i int) scene.Light {
		x, y := optics.Pixel(wall, -900+speed*float64(i), 200)
		return scene.Flat(40).Spot(x, y, 2.5, 180)
	}))
	flags := fmt.Sprintf("run.cine --plane %s,%s,%s,%s,2000x1000 --at %s", pixel(-1000, 500), pixel(1000, 500), pixel(1000, -500), pixel(-1000, -500), pixel(-900, 200))
	worst := func(values []float64, want float64) float64 {
		return max(slices.Max(values)-want, want-slices.Min(values)) / want
	}
	got := trackedColumns(t, flags+" --lens "+folder+"/lens.json")
	withoutLens := worst(trackedColumns(t, flags)["vx"], speed)
	t.Logf("the speed is off by %.2f%% at most, and by %.0f%% without the lens", 100*worst(got["vx"], speed), 100*withoutLens)
	if len(got["vx"]) != 61 || !(worst(got["vx"], speed) < 0.005) || withoutLens < 0.1 {
		t.Errorf("vx is %v", got["vx"])
	}
	if math.Abs(got["x"][0]-0.1) > 0.001 || !(worst(got["y"], 0.3) < 0.005) {
		t.Errorf("x begins at %v, and y is %v", got["x"][0], got["y"])
	}
}

func TestPlaneIsInThePictureAfterTheFilters(t *testing.T) {
	filmCine(t, "spot.cine", spotAt(func(i int) (x, y float64) { return 16 + float64(i), 14 }))
	got := trackedColumns(t, "spot.cine --filter crop=2,4,30,24 --at 14,10 --plane 4,20,24,20,24,0,4,0,2x2in")
	wantAll(t, "the first x", got["x"][:1], 0.0254)
	wantAll(t, "y", got["y"][:9], 0.0254)
}

func TestWrongGeometryIsRefusedWithTheWayOut(t *testing.T) {
	const track, square = "track spot.cine --at 16,14 ", "--plane 0,0,9,0,9,9,0,9,"
	filmCine(t, "spot.cine", spotAt(func(int) (x, y float64) { return 16, 14 }))
	const lens = `{"width": 9, "height": 9, "fx": 9, "fy": 9}`
	writeFile(t, "small.json", []byte(`{"format": "jlx lens", "version": 1,`+lens[1:]))
	writeFile(t, "r.json", []byte(`{"version": 3, "marks": {"lens": `+lens+`}}`))
	for _, c := range []struct {
		command string
		status  int
		words   string
	}{
		{track + "--plane 0,0,9,0,9,9,5x5", statusUsage, "four corners"},
		{track + "--plane 0,0,9,9,9,0,0,9,5x5", statusUsage, "in order round it"},
		{track + "--plane 0,0,4,0,9,0,0,9,5x5", statusUsage, "no three in a line"},
		{track + square + "5", statusUsage, "a width and a height"},
		{track + square + "5x0", statusUsage, "above zero"},
		{track + square + "5x5 --scale 1", statusUsage, "give one"},
		{track + "--plane 0,30,30,30,20,20,10,20,5x5", statusDone, "beyond the plane's horizon"},
		{track + "--units cubits", statusUsage, "list any of"},
		{track + "--zero 999", statusUsage, "no frame 999 to be time zero"},
		{"info spot.cine --zero 999", statusFailed, "no frame 999 to be time zero"},
		{track + "--zero 1ms", statusUsage, "frame numbers"},
		{track + "--lens none.json", statusFailed, "none.json"},
		{track + "--lens r.json", statusFailed, "r.json: it is no lens file"},
		{track + "--lens small.json", statusUsage, "for pictures of 9×9"},
		{track + "--recipe r.json", statusDone, "lens model was left out"},
		{"calibrate spot.cine lens.json --board 9x6", statusFailed, "spot.cine: no checkerboard was found"},
		{"calibrate spot.cine lens.json --board 9", statusUsage, "as in 9x6"},
	} {
		wantSaid(t, c.command, c.status, c.words)
	}
}

func TestTimeZeroHoldsInAllThatIsWritten(t *testing.T) {
	type times struct {
		First     float64 `json:"first_time_s"`
		Triggered bool
	}
	filmCine(t, "spot.cine", spotAt(func(i int) (x, y float64) { return 16 + float64(i), 14 }))
	got := trackedColumns(t, "spot.cine --at 16,14 --zero -7")
	if got["frame"][3] != -7 || got["time_s"][3] != 0 || math.Abs(got["time_s"][0]+0.003) > 1e-6 {
		t.Errorf("frames %v are at %v", got["frame"], got["time_s"])
	}
	writeFile(t, "r.json", []byte(`{"version": 3, "zero_frame": -7}`))
	measured(t, "export spot.cine stack.tif --recipe r.json")
	measured(t, "export spot.cine pictures/ --zero -7")
	measured(t, "convert spot.cine spot.jlx --zero -7")
	for name, want := range map[string]float64{"spot.cine --zero -7": -0.003, "spot.cine --zero -7 --fps 100": -0.03, "stack.tif": -0.003, "pictures": -0.003, "spot.jlx": -0.003} {
		if info := measuredJSON[times](t, "info "+name); math.Abs(info.First-want) > 1e-6 || info.Triggered {
			t.Errorf("%s has %+v", name, info)
		}
	}
	if text := string(measured(t, "info spot.jlx")); !strings.Contains(text, "from frame -7") || !strings.Contains(text, "s from the trigger") {
		t.Errorf("the archive does not say how its times were moved:\n%s", text)
	}
	measured(t, "restore spot.jlx back.cine")
	expectSameFiles(t, map[string]string{"back.cine": "spot.cine"})

	const pair = "export spot.cine - --compare spot.cine"
	if !bytes.Equal(measured(t, pair+" --zero -7"), measured(t, pair)) {
		t.Error("a new time zero puts two cameras out of step")
	}
	if bytes.Equal(measured(t, pair+" --zero -8 --compare-recipe r.json"), measured(t, pair)) {
		t.Error("two recordings are not aligned by their own time zeros")
	}
}
