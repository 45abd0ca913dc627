package cli

import (
	"image/color"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/scene"
)

// markedSpot writes a.cine, where a spot goes from 20,20 to the right, and r.json with its track and a red line.
func markedSpot(t *testing.T) {
	filmCine(t, "a.cine", scene.Grey(96, 64, 3).Film(func(i int) scene.Light { return scene.Flat(40).Disc(20+20*float64(i), 20, 4, 200) }))
	writeFile(t, "r.json", []byte(`{"version": 4, "recording": "a.cine", "marks": {"style": {"no_names": true},
		"tracks": [{"name": "Spot", "size": 11, "fixes": [{"frame": -10, "x": 20, "y": 20}, {"frame": -9, "x": 40, "y": 20}, {"frame": -8, "x": 60, "y": 20}]}],
		"annotations": [{"name": "Line 1", "figure": "line", "from": {"x": 10, "y": 50}, "to": {"x": 80, "y": 50}, "colour": "#ff0000", "size": 4}]}}`))
}

func TestMarksAreDrawnOnlyWhenAskedFor(t *testing.T) {
	markedSpot(t)
	const still = "export a.cine s.png --force --frames=-9 --display "
	for flags, want := range map[string]bool{
		"--recipe r.json": false, "--recipe r.json --overlay marks": true, "--recipe r.json --overlay marks --filter flip=v --filter rotate=180": true,
	} {
		mustRun(t, strings.Fields(still+flags)...)
		if got := color.RGBAModel.Convert(readPNG(t, "s.png").At(45, 50)); (got == color.RGBA{R: 0xff, A: 0xff}) != want {
			t.Errorf("%s: the line's middle is %v", flags, got)
		}
	}
	wantSaid(t, "export a.cine m.png --frames=-9 --recipe r.json --overlay marks", 0, "as displayed")
	wantSaid(t, still+"--overlay marks", 0, "no tracks, measurements or annotations to draw")
	wantSaid(t, still+"--caption \ufdd0", 0, "U+FDD0")
}

func TestStrobeTakesItsTrackFromTheRecipe(t *testing.T) {
	markedSpot(t)
	mustRun(t, strings.Fields("export a.cine s.png --recipe r.json --strobe Spot --strobe-every 2 --strobe-radius 8")...)
	for x, lit := range map[int]bool{20: true, 40: false, 60: true} {
		if got := color.GrayModel.Convert(readPNG(t, "s.png").At(x, 20)).(color.Gray); (got.Y > 150) != lit {
			t.Errorf("at x = %d it is %d", x, got.Y)
		}
	}
	wantSaid(t, "export a.cine t.png --strobe Spot", 2, "needs a track")
	wantSaid(t, "export a.cine t.png --recipe r.json --strobe-every 2", 2, "needs --strobe")
}
