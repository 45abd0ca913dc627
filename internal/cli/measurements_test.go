package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// everyKind is a version 1 recipe, at a millimetre a pixel and 1000 frames a second.
func everyKind(t *testing.T) string {
	fixes := func(place func(seconds float64) marks.Point) string {
		var list []marks.Fix
		for n := range frame.Number(200) {
			list = append(list, marks.Fix{Spot: marks.Spot{Frame: n, Point: place(float64(n) / 1000)}, Quality: 1})
		}
		text, _ := json.Marshal(list)
		return string(text)
	}
	falling := fixes(func(s float64) marks.Point { return marks.Point{X: 3, Y: 9810 / 2 * s * s} })
	shaking := fixes(func(s float64) marks.Point { return marks.Point{X: 8 + 0.25*math.Sin(2*math.Pi*125*s), Y: 8} })
	t.Chdir(t.TempDir())
	var frames []byte
	for n := range 200 {
		frames = append(frames, strings.Repeat(string([]byte{byte(n / 2)}), 16*16)...)
	}
	writeFile(t, "flat.raw", frames)
	mustRun(t, "convert", "flat.raw", "flat.jlx", "--size", "16x16", "--fps", "1000")
	writeFile(t, "r.json", fmt.Appendf(nil, `{"version": 1, "recording": "flat.jlx", "filters": ["bin=2"], "marks": {
		"calibration": {"from": {}, "to": {"x": 100}, "metres": 0.1},
		"measurements": [
			{"kind": "distance", "name": "=A1", "points": [{}, {"x": 3, "y": 4}]},
			{"kind": "angle", "name": "corner", "points": [{"x": 9}, {}, {"y": 9}]},
			{"kind": "speed", "name": "tip", "points": [{"frame": 5}, {"frame": 9, "x": 8}]},
			{"kind": "line", "name": "../line", "points": [{"x": 2.5, "y": 2.5}, {"x": 6.5, "y": 2.5}]},
			{"kind": "region", "name": "Line", "points": [{"x": 2, "y": 2}, {"x": 9, "y": 9}]}],
		"tracks": [
			{"name": "drop", "size": 21, "fit": {"of": "acceleration", "first": 0, "last": 99}, "fixes": %s},
			{"name": "plate", "size": 21, "edge": true, "fixes": %s},
			{"name": "unfitted", "size": 21, "fixes": %[1]s}]}}`, falling, shaking))
	return "measure flat.jlx --recipe r.json"
}

type entry struct {
	Name, Kind, Text string
	Value            *float64
	Uncertainty      *float64
	Unit             string
	Problem, CSV     string
	Details          []entry
}

func TestMeasurePrintsEveryKindOfAVersion1Recipe(t *testing.T) {
	got := measuredJSON[[]entry](t, everyKind(t)+" --csv out")
	want := []struct {
		kind       string
		value      float64
		unit, text string
		csv, head  string
	}{
		{"distance", 0.005, "m", "5.00 ± 0.71 mm", "", ""},
		{"angle", 90, "°", "90.0 ± 6.4°", "", ""},
		{"speed", 2, "m/s", "2.00 ± 0.18 m/s", "", ""},
		{"line", 0.004, "m", "4.00 ± 0.71 mm", "line.csv", "frame,time_s,value_at_0_m,value_at_0.002_m,value_at_0.004_m\n0,0,0,0,0\n1,0.001,0,0,0\n2,0.002,1,1,1\n"},
		{"region", 49.5, "counts", "49.5 counts", "line_2.csv", "frame,time_s,mean\n0,0,0\n"},
		{"track", 9.81, "m/s²", "9.810 ± 0.069 m/s²", "drop.csv", "frame,time_s,x,y,vx,vy,ax,ay,quality,lost,track,angle_deg,angular_rate_deg_s,speed\n0,0,0.003,0,"},
		{"spectrum", 125, "Hz", "125.0 Hz, 0.25 mm", "plate.csv", "frame,time_s,x,y,"},
		{"track", math.NaN(), "", "200 frames", "unfitted.csv", "frame,time_s,x,y,"},
	}
	if len(got) != len(want) {
		t.Fatalf("got %+v", got)
	}
	seen := map[string]bool{}
	for i, w := range want {
		e := got[i]
		seen[e.Kind] = true
		if e.Kind != w.kind || e.Unit != w.unit || e.Text != w.text || e.Problem != "" || (e.Value == nil) != math.IsNaN(w.value) ||
			e.Value != nil && math.Abs(*e.Value/w.value-1) > 1e-4 {
			t.Errorf("got %+v, want %+v", e, w)
		}
		if text, _ := os.ReadFile(e.CSV); w.csv != "" && e.CSV != filepath.Join("out", w.csv) || !strings.HasPrefix(string(text), w.head) {
			t.Errorf("%s has the file %q with %.120q", e.Name, e.CSV, text)
		}
	}
	// The shapes need a scene, and are tried in measureshapes_test.go.
	for _, kind := range analyses.Kinds {
		if !seen[string(kind.Name)] && kind.Group != analysis.Shapes && (kind.Shape.IsPoints() || kind.Shape.IsTracked()) {
			t.Errorf("the kind %s is not tried", kind.Name)
		}
	}
}

func TestMeasureGivesQuantitiesBetweenTracks(t *testing.T) {
	command := everyKind(t)
	r, err := recipe.Read("r.json")
	if err != nil {
		t.Fatal(err)
	}
	still := r.Marks.Tracks[0].Clone()
	still.Name = "still"
	for i := range still.Fixes {
		still.Fixes[i].Point = marks.Point{X: 8, Y: 38}
	}
	r.Marks.Tracks, r.Marks.Measurements = append(r.Marks.Tracks, still), nil
	for _, kind := range analyses.Kinds {
		if kind.Shape == analysis.Tracks {
			tracks := marks.Derived{Tracks: []string{"plate", "still", "drop"}[:len(kind.Hints)]}
			r.Marks.Measurements = append(r.Marks.Measurements, marks.Measurement{Kind: kind.Name, Name: kind.Title, Derived: tracks})
		}
	}
	if err := r.Write("r.json", atomicfile.Policy{Force: true}); err != nil {
		t.Fatal(err)
	}
	got := measuredJSON[[]entry](t, command+" --csv out")
	for i, want := range []struct{ text, head string }{
		{"Mean 30.00 ± 0.21 mm", "frame,time_s,distance,strain,separation_speed,lost\n0,0,0.03,0,"},
		{"Mean 90.0", "frame,time_s,angle_deg,angular_rate_deg_s,lost\n0,0,90,"},
		{"Mean ", "frame,time_s,angle_deg,angular_rate_deg_s,lost\n0,0,7.495"},
		{"Peak ", "frame,time_s,x,y,vx,vy,ax,ay,quality,lost,track,angle_deg,angular_rate_deg_s,speed\n0,0,0,-0.03,"},
	} {
		if text, _ := os.ReadFile(got[i].CSV); !strings.HasPrefix(got[i].Text, want.text) || !strings.HasPrefix(string(text), want.head) {
			t.Errorf("%s is %q, with %.120q", got[i].Name, got[i].Text, text)
		}
	}

	// The plate swings by 0.25 mm at 125 Hz, of which CFC 60 passes half.
	measured(t, command+" --csv filtered --cfc 60")
	if text, _ := os.ReadFile("filtered/relative.csv"); !strings.Contains(string(text), "\n98,0.098,0.000125") && !strings.Contains(string(text), "\n98,0.098,0.00012499") {
		t.Errorf("filtered, it is %.300s", text)
	}
	if status, says := runCommand(t, new(strings.Builder), strings.Fields(command+" --cfc 600")...); status != statusDone || !strings.Contains(says, "Relative: CFC 600 needs at least 3000") {
		t.Errorf("status %d, %s", status, says)
	}
}

func TestTrackTakesTheFilterClassOfARecipe(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := (recipe.Recipe{Marks: marks.Set{CFC: 180}}).Write("r.json", atomicfile.Policy{}); err != nil {
		t.Fatal(err)
	}
	const track = "track gen:demo,size=256x192 --at 128,17.5 --frames -55:-35"
	with := func(flags string) string { return string(measured(t, track+flags)) }
	plain, filtered := with(""), with(" --cfc 180")
	if plain == filtered || with(" --recipe r.json") != filtered || with(" --recipe r.json --smooth 15") != plain {
		t.Error("the class must hold unless --smooth is given")
	}
	if status, says := runCommand(t, new(strings.Builder), strings.Fields(track+" --cfc 180 --smooth 5")...); status != statusUsage {
		t.Errorf("with both, the status is %d: %s", status, says)
	}
}

func TestMeasureSaysThatARangeLeavesTracksWhole(t *testing.T) {
	if _, says := runCommand(t, new(strings.Builder), strings.Fields(everyKind(t)+" --frames 0:30")...); !strings.Contains(says, "does not shorten saved tracks") {
		t.Error(says)
	}
}

func TestMeasureSaysWhatItCannotDo(t *testing.T) {
	command := everyKind(t)
	measured(t, command+" --csv out")
	r, err := recipe.Read("r.json")
	r.Origin.Content = "00000000-000000000000000000000000"
	if err != nil || r.Write("foreign.json", atomicfile.Policy{}) != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]struct {
		status int
		says   string
	}{
		"measure flat.jlx":                                       {statusUsage, "flat.jlx.recipe.json"},
		command + " --csv out":                                   {statusFailed, "--force"},
		command + " --csv out --force":                           {statusDone, ""},
		"measure flat.jlx --recipe foreign.json":                 {statusFailed, "other frames of that name than flat.jlx has: name that recording"},
		"measure gen:noise,size=16x16 --recipe r.json":           {statusFailed, "whose frames are not those of"},
		"measure flat.raw --size 16x16 --recipe r.json":          {statusDone, "tip: the capture rate is unknown: supply it with --fps"},
		"measure flat.jlx --recipe r.json --filter crop=0,0,1,1": {statusDone, "Line: the region is outside"},
	} {
		if status, messages := runCommand(t, new(strings.Builder), strings.Fields(line)...); status != want.status || !strings.Contains(messages, want.says) {
			t.Errorf("%s: status %d, %s", line, status, messages)
		}
	}
}

func TestSpectrumTakesTheRecipesCalibration(t *testing.T) {
	fixture.SkipUnderRace(t)
	t.Chdir(t.TempDir())
	source := scene.Vibrating(64, 32, 500)
	if _, err := archive.Convert(t.Context(), archive.Input{Source: source, Stream: scene.Open(t, source), Frames: source.Info().All()}, "v.jlx", archive.Options{}); err != nil {
		t.Fatal(err)
	}
	writeFile(t, "r.json", []byte(`{"version": 1, "marks": {"calibration": {"from": {}, "to": {"x": 10}, "metres": 0.2}}}`))
	type peaks struct {
		Peaks []struct {
			Amplitude float64
			Metres    *float64 `json:"amplitude_m"`
		}
	}
	for command, pixel := range map[string]float64{"spectrum v.jlx --at 16,16": 0.02, "spectrum v.jlx --at 8,8 --filter bin=2": 0.04} {
		plain, calibrated := measuredJSON[peaks](t, command).Peaks[0], measuredJSON[peaks](t, command+" --recipe r.json").Peaks[0]
		if plain.Metres != nil || math.Abs(calibrated.Amplitude/plain.Amplitude-1) > 1e-9 || math.Abs(*calibrated.Metres/plain.Amplitude/pixel-1) > 1e-9 {
			t.Errorf("%s: %+v became %+v", command, plain, calibrated)
		}
		if text := string(measured(t, command+" --recipe r.json")); !strings.Contains(text, " mm\n") {
			t.Errorf("%s says %s", command, text)
		}
	}
}
