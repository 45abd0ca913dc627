package cli

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/testkit/scene"
)

// twoDiscs saves s.jlx. A disc of 20 pixels moves right at 4 a frame, and one of 10 rests.
func twoDiscs(t *testing.T) {
	t.Chdir(t.TempDir())
	source := scene.Grey(96, 56, 8).Film(func(i int) scene.Light { return scene.Flat(200).Disc(20+4*float64(i), 20, 10, 30).Disc(76, 42, 5, 30) })
	if _, err := archive.Convert(t.Context(), archive.Input{Source: source, Stream: scene.Open(t, source), Frames: source.Info().All()}, "s.jlx", archive.Options{}); err != nil {
		t.Fatal(err)
	}
}

func TestShapesArePrintedInTheScalesUnit(t *testing.T) {
	twoDiscs(t)
	const outlines, fronts = "frame,time_s,object,x,y,area,diameter,width,height,angle_deg,at_border", "frame,time_s,position,speed"
	free := math.NaN()
	for _, c := range []struct {
		command, head string
		rows          int
		last          []float64
	}{
		{"outline s.jlx --at 20,20", outlines, 8, []float64{7, 0.007, 1, 48, 20, 100 * math.Pi, 20, 20, 20, free, 0}},
		{"outline s.jlx --at 10,10 --filter bin=2 --scale 2", outlines, 8, []float64{7, 0.007, 1, 0.095, 0.039, 4e-4 * math.Pi, 0.04, 0.04, 0.04, free, 0}},
		{"outline s.jlx --at 20,20 --plane 0,0,90,0,90,50,0,50,180x50", outlines, 8, []float64{7, 0.007, 1, 0.096, 0.02, 2e-4 * math.Pi, free, 0.04, 0.02, free, 0}},
		{"outline s.jlx", outlines, 16, []float64{7, 0.007, 2, 76, 42, 25 * math.Pi, 10, 10, 10, free, 0}},
		{"outline s.jlx --moving", outlines, 8, []float64{7, 0.007, 1, 48}},
		{"outline s.jlx --within 62,30,95,55 --frames 2:4", outlines, 3, []float64{4, 0.004, 1, 76}},
		{"front s.jlx --line 5,20,90,20 --look rising --plot k.png", fronts, 8, []float64{7, 0.007, 53, 4000}},
		{"front s.jlx --line 90,20,5,20 --look falling --scale 2", fronts, 8, []float64{7, 0.007, 0.064, -8}},
	} {
		rows, err := csv.NewReader(bytes.NewReader(measured(t, c.command))).ReadAll()
		if err != nil || strings.Join(rows[0], ",") != c.head || len(rows) != c.rows+1 {
			t.Errorf("%s: %v, %v", c.command, rows, err)
			continue
		}
		for i, want := range c.last {
			if got, err := strconv.ParseFloat(rows[c.rows][i], 64); err != nil || math.Abs(got-want) > 0.02*math.Abs(want) {
				t.Errorf("%s: %s is %s, want %g", c.command, rows[0][i], rows[c.rows][i], want)
			}
		}
	}
	if _, err := os.Stat("k.png"); err != nil {
		t.Error(err)
	}
}

func TestShapeCommandsSayWhatIsWrong(t *testing.T) {
	twoDiscs(t)
	for line, want := range map[string]struct {
		status int
		says   string
	}{
		"outline s.jlx --at 200,3":                  {statusUsage, "s.jlx: the point 200,3 is outside"},
		"outline s.jlx --at 20,20 --moving":         {statusUsage, "choose among all objects"},
		"outline s.jlx --at 3,52 --objects dark":    {statusFailed, "s.jlx: at 3,52 in frame 0, no object"},
		"outline s.jlx --within 1,1,2,2":            {statusFailed, "at least 4×4"},
		"outline s.jlx --within 0,40,40,55":         {statusDone, "no object stands out"},
		"front s.jlx":                               {statusUsage, "--line X0,Y0,X1,Y1"},
		"front s.jlx --line 0,52,50,52":             {statusFailed, "s.jlx: no edge or ridge"},
		"front s.jlx --line 60,42,76,42":            {statusDone, "nothing moves"},
		"front s.jlx --line 5,20,9,20 --plot k.gif": {statusUsage, ".png or .svg"},
	} {
		if status, messages := runCommand(t, new(strings.Builder), strings.Fields(line)...); status != want.status || !strings.Contains(messages, want.says) {
			t.Errorf("%s: status %d, %s", line, status, messages)
		}
	}
}
