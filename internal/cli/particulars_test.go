package cli

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
)

// exportFrames writes a source as the folder "shot", whose tags carry its facts.
func exportFrames(t *testing.T, src frame.Source) {
	t.Helper()
	t.Chdir(t.TempDir())
	target, err := export.ParseTarget("shot/", nil)
	if err == nil {
		job := export.Job{Input: export.Input{Stream: scene.Open(t, src)}, Range: src.Info().All(), Target: target}
		err = job.Run(t.Context(), nil)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func spotAt(place func(index int) (x, y float64)) *fixture.Source {
	camera := scene.Grey(64, 48, 24)
	camera.Noise, camera.Shot = 0, 0
	return camera.Film(func(i int) scene.Light {
		x, y := place(i)
		return scene.Flat(30).Spot(x, y, 2.5, 200)
	})
}

func wantAll(t *testing.T, what string, got []float64, want float64) {
	t.Helper()
	if len(got) == 0 || slices.ContainsFunc(got, func(v float64) bool { return !(math.Abs(v-want) <= 0.02*math.Abs(want)) }) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func wantSaid(t *testing.T, command string, status int, words string) {
	t.Helper()
	if got, messages := runCommand(t, io.Discard, strings.Fields(command)...); got != status || !strings.Contains(messages, words) {
		t.Errorf("%s: status %d, and %q lacks %q", command, got, messages, words)
	}
}

func TestLengthsAnglesAndPicturesAllowForWidePixels(t *testing.T) {
	src := spotAt(func(i int) (x, y float64) { return 16 + float64(i)/2, 12 + float64(i) })
	src.Facts.PixelAspect = 2
	exportFrames(t, src)
	for arguments, want := range map[string][2]float64{
		"--at 16,12":           {500, 1000},
		"--at 16,12 --scale 1": {1, 1},
		"--at 35,16 --scale 1 --filter rotate=90": {-1, 1},
	} {
		got := trackedColumns(t, "shot "+arguments)
		wantAll(t, arguments+": vx", got["vx"], want[0])
		wantAll(t, arguments+": vy", got["vy"], want[1])
	}
	wantSaid(t, "track shot --at 16,12", statusDone, "2 times as wide")

	fixes := `{"frame": 0}, {"frame": 1, "x": 1.5, "y": 4}, {"frame": 2, "x": 3, "y": 8}`
	for scale, pixel := range map[string]float64{
		``: 1,
		`"calibration": {"from": {}, "to": {"x": 25}, "metres": 0.1},`:                                        0.002,
		`"calibration": {"from": {}, "to": {"y": 50}, "metres": 0.1}, "axes": {"origin": {}, "degrees": 30},`: 0.002,
	} {
		writeFile(t, "r.json", fmt.Appendf(nil, `{"version": 1, "filters": ["rotate=90"], "marks": {%s "measurements": [
			{"kind": "distance", "name": "d", "points": [{}, {"x": 1.5, "y": 4}]},
			{"kind": "angle", "name": "a", "points": [{"x": 9}, {}, {"x": 5, "y": 10}]},
			{"kind": "line", "name": "l", "points": [{"x": 2}, {"x": 6}]}],
			"tracks": [{"name": "t", "size": 21, "fit": {"of": "speed", "first": 0, "last": 2}, "fixes": [%s]}]}}`, scale, fixes))
		got := measuredJSON[[]entry](t, "measure shot --recipe r.json --csv out --force")
		for i, want := range []float64{5 * pixel, 45, 8 * pixel, 5000 * pixel} {
			wantAll(t, scale+got[i].Name, []float64{*got[i].Value}, want)
		}
		if table, _ := os.ReadFile("out/l.csv"); !bytes.Contains(table, fmt.Appendf(nil, ",value_at_%v_", 8*pixel)) {
			t.Errorf("%s: the kymograph has %.90s", scale, table)
		}
	}

	for flags, want := range map[string]image.Point{"": {64, 48}, "--display": {128, 48}, "--display --filter rotate=90": {24, 64}} {
		measured(t, "export shot one.png --force --frames 0 "+flags)
		if got := readPNG(t, "one.png").Bounds().Size(); got != want {
			t.Errorf("%q: a picture of %v, want %v", flags, got, want)
		}
		if aspect := measuredJSON[description](t, "info one.png").Aspect; (aspect == 2) != (flags == "") {
			t.Errorf("%q: pixels of aspect %v", flags, aspect)
		}
	}
}

func TestNoSpeedIsTakenAcrossAPauseBetweenBursts(t *testing.T) {
	// In each pause the spot moves on by three frames' worth.
	src := spotAt(func(i int) (x, y float64) { return 16 + float64(i+i/8*3), 20 })
	t.Chdir(t.TempDir())
	file := camerafile.Photron{Recording: camerafile.Recording{Layout: src.Facts.Layout, Frames: 24, Rate: 1000,
		Paint: func(i int, f *frame.Frame) { _ = src.Paint(i, f) }}}
	file.SavePair(t, "shot.cih")
	inBursts := func(length string) {
		writeFile(t, "shot.cih", bytes.Replace(camerafile.Bytes(file), []byte("Total"), []byte("Trigger Mode : Random "+length+"\nTotal"), 1))
	}
	inBursts("8")
	measured(t, "convert shot.cih shot.jlx")
	measured(t, "export shot.cih frames/")
	writeFile(t, "r.json", []byte(`{"version": 1, "marks": {"measurements": [
		{"kind": "speed", "name": "within", "points": [{"frame": 8}, {"frame": 15, "x": 7}]},
		{"kind": "speed", "name": "across", "points": [{"frame": 8}, {"frame": 7, "x": 4}]}],
		"tracks": [{"name": "t", "size": 21, "fit": {"of": "speed", "first": 6, "last": 8}, "fixes": [{"frame": 6}, {"frame": 7, "x": 1}, {"frame": 8, "x": 5}]}]}}`))
	for _, name := range []string{"shot.cih", "shot.jlx", "frames"} {
		got := trackedColumns(t, name+" --at 16,20")
		wantAll(t, name+": vx", got["vx"], 1000)
		if bursts := got["burst"]; len(bursts) != 24 || bursts[7] != 1 || bursts[8] != 2 {
			t.Errorf("%s: bursts %v", name, bursts)
		}
		if found := measuredJSON[[]fault](t, "check "+name); len(found) != 2 || found[0].Kind != "gap" || found[1].Frame != 16 {
			t.Errorf("%s: check finds %v", name, found)
		}
		list := measuredJSON[[]entry](t, "measure "+name+" --recipe r.json")
		wantAll(t, "the speed within a burst", []float64{*list[0].Value}, 1000)
		for _, across := range list[1:] {
			if across.Value != nil || !strings.Contains(across.Problem, "burst ends at frame 7") {
				t.Errorf("%s: %+v", name, across)
			}
		}
		wantSaid(t, "track "+name+" --at 16,20", statusDone, "pauses between")
		wantSaid(t, "spectrum "+name+" --at 16,20", statusFailed, "within one burst, such as 0 to 7")
		wantSaid(t, "spectrum "+name+" --map map.png", statusFailed, "within one burst")
	}

	inBursts("1")
	if vx := trackedColumns(t, "shot.cih --at 16,20")["vx"]; slices.ContainsFunc(vx, func(v float64) bool { return !math.IsNaN(v) }) {
		t.Errorf("with a trigger for each frame, vx is %v", vx)
	}
	wantAll(t, "vx at the triggers' rate", trackedColumns(t, "shot.cih --at 16,20 --fps 10 --frames 0:7")["vx"], 10)
}

func TestCommandsThatGiveSpeedsSayThatARateMayBeAPlaybackSpeed(t *testing.T) {
	src := spotAt(func(i int) (x, y float64) { return 16 + float64(i), 20 })
	src.Facts.PlaybackRate = true
	exportFrames(t, src)
	writeFile(t, "r.json", []byte(`{"version": 1}`))
	for _, command := range []string{"track shot --at 16,20", "spectrum shot --at 16,20", "events shot", "measure shot --recipe r.json",
		"export shot one.png --frames 0 --display --overlay time --force"} {
		wantSaid(t, command, statusDone, "only its playback speed")
		if _, messages := runCommand(t, io.Discard, strings.Fields(command+" --fps 1000")...); strings.Contains(messages, "playback") {
			t.Errorf("%s, with the rate confirmed: %s", command, messages)
		}
	}
}

func TestBlackComesOffBeforeTheWhiteBalance(t *testing.T) {
	levels := [][3]uint16{{64, 64, 64}, {64 + 1000, 64 + 2000, 64 + 500}, {4064, 4064, 4064}, {4070, 4080, 4090}}
	src := fixture.NewSource(frame.Layout{Width: 16, Height: 16, Bits: 12, Pixel: frame.BayerRGGB}, len(levels), 1000, func(index int, f *frame.Frame) error {
		for i := range f.Pix16() {
			f.Pix16()[i] = levels[index][i&1+i/16&1]
		}
		return nil
	})
	src.Facts.Black, src.Facts.White, src.Facts.RedGain, src.Facts.BlueGain = 64, 4064, 2, 4
	exportFrames(t, src)
	measured(t, "convert shot shot.jlx")
	writeFile(t, "marked.json", []byte(`{"version": 1, "display": {"warn_saturated": true}}`))
	for flags, want := range map[string]color.RGBA{
		"--frames 0":                      {0, 0, 0, 255},
		"--frames 0 --levels 0:255":       {64, 64, 64, 255},
		"--frames 1":                      {128, 128, 128, 255},
		"--frames 1 --filter debayer":     {128, 128, 128, 255},
		"--frames 1 --filter diff=0":      {125, 125, 125, 255},
		"--frames 2":                      {255, 255, 255, 255},
		"--frames 2 --recipe marked.json": {255, 0, 255, 255},
	} {
		for _, name := range []string{"shot", "shot.jlx"} {
			measured(t, "export "+name+" one.png --force --display "+flags)
			if got := color.RGBAModel.Convert(readPNG(t, "one.png").At(8, 8)); got != want {
				t.Errorf("%s %s: shown as %v, want %v", name, flags, got, want)
			}
		}
	}
	var saturated []frame.Number
	for _, f := range measuredJSON[[]fault](t, "check shot") {
		if f.Kind == "saturated" {
			saturated = append(saturated, f.Frame)
		}
	}
	if !slices.Equal(saturated, []frame.Number{2, 3}) {
		t.Errorf("saturated frames: %v", saturated)
	}
}

func TestRateWhoseTimesCannotBeHeldIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "long.raw", make([]byte, 100_000))
	const in = " long.raw --size 1x1 "
	wantSaid(t, "info"+in+"--fps 0.01", statusFailed, "106 days")
	wantSaid(t, "convert"+in+"out.jlx --fps 0.01", statusUsage, "106 days")
	wantSaid(t, "export"+in+"out.png --display --compare long.raw --offset 1e7s", statusUsage, "106 days")
	if got := *measuredJSON[description](t, "info"+in+"--fps 0.02").LastTime; got != 99_999*50 {
		t.Errorf("the last time is %v", got)
	}
	// A recipe that was saved with such a rate still opens.
	writeFile(t, "r.json", []byte(`{"version": 1, "fps": 0.01}`))
	wantSaid(t, "export"+in+"out.png --frames 99999 --recipe r.json", statusDone, "times are left unknown")
}

func TestLineOutsideTheFilteredPictureIsAProblemOfItsOwn(t *testing.T) {
	got := measuredJSON[[]entry](t, everyKind(t)+" --csv out --filter crop=0,0,3,3")
	if line := got[3]; line.Value == nil || line.CSV != "" || !strings.Contains(line.Problem, "outside") {
		t.Errorf("got %+v", line)
	}
}
