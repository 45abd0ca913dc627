package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// measured runs a command that must succeed, and returns its result.
func measured(t *testing.T, command string) []byte {
	t.Helper()
	var out, log bytes.Buffer
	if status := Run(t.Context(), strings.Fields(command), nil, &out, &log); status != 0 {
		t.Fatalf("jlx %s: status %d: %s", command, status, &log)
	}
	return out.Bytes()
}

func measuredJSON[T any](t *testing.T, command string) (result T) {
	t.Helper()
	if err := json.Unmarshal(measured(t, command+" --json"), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

// trackedColumns returns the output of track by column, with NaN for an empty cell.
func trackedColumns(t *testing.T, arguments string) map[string][]float64 {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(measured(t, "track "+arguments))).ReadAll()
	if err != nil || !strings.HasPrefix(strings.Join(rows[0], ","), "frame,time_s,x,y,vx,vy,ax,ay,quality") {
		t.Fatalf("got %v, %v", rows, err)
	}
	columns := map[string][]float64{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				v = math.NaN()
			}
			columns[rows[0][i]] = append(columns[rows[0][i]], v)
		}
	}
	return columns
}

// filmCine saves a scene in the working folder, numbered from −10.
func filmCine(t *testing.T, name string, src frame.Source) {
	t.Chdir(t.TempDir())
	info := src.Info()
	camerafile.Save(t, name, camerafile.Cine{First: -10, Recording: camerafile.Recording{
		Layout: info.Layout, Frames: info.Frames, Rate: float64(info.Rate),
		Stamp: func(i int) float64 { at, _ := info.Time(i); return at.Seconds() },
		Paint: func(i int, f *frame.Frame) { src.Read(t.Context(), []frame.Request{{Index: i, Frame: f}}) },
	}})
}

func readPNG(t *testing.T, name string) image.Image {
	t.Helper()
	data, _ := os.ReadFile(name)
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestVibrationJob(t *testing.T) {
	fixture.SkipUnderRace(t)
	filmCine(t, "part.cine", scene.Vibrating(64, 32, 1000))
	peaks := measuredJSON[vibrations](t, "spectrum part.cine --at 16,16 --map map.png --plot plot.svg").Peaks
	if len(peaks) != 1 || math.Abs(peaks[0].Hz-137.3) > 0.2 || math.Abs(peaks[0].Amplitude-0.05) > 0.003 {
		t.Errorf("the moving part has %v", peaks)
	}
	if got := string(measured(t, "spectrum part.cine --at 48,16 --json")); !strings.HasPrefix(got, `{"peaks":[]`) {
		t.Errorf("the still part has %s", got)
	}
	picture := readPNG(t, "map.png")
	for x := range 64 {
		if r, _, b, _ := picture.At(x, 16).RGBA(); (r != b) != (x < 32) {
			t.Errorf("the map is wrong in column %d", x)
		}
	}
}

// gliding has a spot that moves 1 pixel a frame, and is gone from frame 20 on.
func gliding(t *testing.T, drop func(int) bool) {
	filmCine(t, "a.cine", scene.Without(scene.Grey(96, 64, 40).Film(func(i int) scene.Light {
		return scene.Flat(40).Spot(30+0.8*float64(i), 24+0.6*float64(i), 3, float64(170*(1-i/30)))
	}), drop))
}

func TestLengthsOutliveCropRotationAndBinning(t *testing.T) {
	gliding(t, func(int) bool { return false })
	calibrated := recipe.Recipe{Marks: marks.Set{Calibration: marks.Calibration{To: marks.Point{X: 50}, Metres: 0.01}}}
	if err := calibrated.Write("r.json", atomicfile.Policy{}); err != nil {
		t.Fatal(err)
	}
	for _, view := range []string{
		"--at 30,24", "--filter crop=11,5,70,50 --at 19,19", "--filter rotate=90 --at 39,30",
		"--filter bin=2 --at 14.75,11.75", "--filter flip=h --filter bin=2 --filter rotate=180 --at 14.75,19.25",
	} {
		for _, scale := range []string{"--recipe r.json", "--scale 0.2"} {
			c := trackedColumns(t, fmt.Sprintf("a.cine --frames :15 %s %s", view, scale))
			if length := math.Hypot(c["x"][25]-c["x"][0], c["y"][25]-c["y"][0]); math.Abs(length-0.005) > 0.00002 {
				t.Errorf("%s %s: travelled %g m", view, scale, length)
			}
		}
	}
}

func TestTrackUsesTrueTimesAndReportsALoss(t *testing.T) {
	gliding(t, func(i int) bool { return i >= 10 && i < 14 })
	c := trackedColumns(t, "a.cine --at 30,24")
	if len(c["x"]) != 27 || c["frame"][0] != -10 || !math.IsNaN(c["x"][26]) || c["lost"][26] != 1 {
		t.Fatalf("got %v", c)
	}
	for i, vx := range c["vx"][:26] {
		if math.Abs(vx-800) > 20 {
			t.Errorf("row %d: %g pixels a second", i, vx)
		}
	}
	if faults := measuredJSON[[]fault](t, "check a.cine"); len(faults) != 1 || faults[0].Kind != "gap" || faults[0].Frame != 0 {
		t.Errorf("got %v", faults)
	}
}

func TestKymographHasARowForEachFrame(t *testing.T) {
	gliding(t, func(int) bool { return false })
	measured(t, "kymograph a.cine k.png --line 30,24,62,48 --frames -10:10:2")
	picture := readPNG(t, "k.png").(*image.Gray)
	if picture.Rect != image.Rect(0, 0, 41, 11) || picture.GrayAt(20, 10).Y < 190 || picture.GrayAt(20, 0).Y > 60 {
		t.Errorf("got %v", picture)
	}
}

func TestMeasuringCommandsSayWhatToDo(t *testing.T) {
	gliding(t, func(int) bool { return false })
	if err := os.WriteFile("a.raw", measured(t, "export a.cine -"), 0o600); err != nil {
		t.Fatal(err)
	}
	runArchiveSteps(t, []archiveStep{
		{command: "events a.cine --frames 20: --json", says: "[]"},
		{command: "check a.cine --json", says: "[]"},
		{command: "track a.cine", status: 2, says: "--at X,Y"},
		{command: "track a.cine --at 3", status: 2, says: "write X,Y"},
		{command: "track a.cine --at 96,3", status: 2, says: "choose x from 0 to 95"},
		{command: "track a.cine --at 80,50 --size 15", status: 1, says: "no texture to follow: choose a spot"},
		{command: "track a.cine --at 30,24", says: "lost in frame 20"},
		{command: "track a.raw --size 96x64 --size 15 --at 30,24", status: 1, says: "--fps"},
		{command: "track a.raw --size 96x64 --size 15 --at 30,24 --fps 100", says: "\n1,0.01,30."},
		{command: "spectrum a.raw --size 96x64 --map m.png", status: 1, says: "--fps"},
		{command: "spectrum a.cine", status: 2, says: "--map"},
		{command: "spectrum a.cine --at 30,24 --frames :-5", status: 1, says: "longer range"},
		{command: "kymograph a.cine k.png --line 0,0,0,64", status: 2, says: "y from 0 to 63"},
		{command: "kymograph a.cine k.png --line 0,0,9,9"},
		{command: "kymograph a.cine k.png --line 0,0,9,9", status: 1, says: "--force"},
	})
}
