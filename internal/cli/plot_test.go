package cli

import (
	"image"
	"io"
	"strings"
	"testing"

	"example.org/jlx/internal/measure/chart"
)

// cursorOf returns the column of a picture's lower half that has the most light grey pixels.
func cursorOf(picture image.Image) (column int) {
	most, bounds := 0, picture.Bounds()
	for x := range bounds.Dx() {
		count := 0
		for y := bounds.Dy() / 2; y < bounds.Dy(); y++ {
			if r, _, b, _ := picture.At(x, y).RGBA(); min(r, b)>>8 > uint32(chart.Screen.Ink.R) {
				count++
			}
		}
		if count > most {
			most, column = count, x
		}
	}
	return column
}

func TestPlotOverlayHasTheRecipesTracksWithAMovingCursor(t *testing.T) {
	everyKind(t)
	measured(t, "export flat.jlx out/f_%d.png --recipe r.json --display --overlay plot --frames 20:180:80")
	var columns []int
	for _, name := range []string{"out/f_20.png", "out/f_100.png", "out/f_180.png"} {
		columns = append(columns, cursorOf(readPNG(t, name)))
	}
	if first, second := columns[1]-columns[0], columns[2]-columns[1]; first < 90 || max(first-second, second-first) > 1 {
		t.Errorf("the cursor is in the columns %v", columns)
	}
	wantSaid(t, "export flat.jlx one.png --frames 0 --display --overlay plot", statusUsage, "flat.jlx has nothing to plot")

	writeFile(t, "bare.json", []byte(`{"version": 4, "overlays": {"plot": true}}`))
	measured(t, "export flat.jlx one.png --frames 0 --display --recipe bare.json")
	if size := readPNG(t, "one.png").Bounds().Size(); size != image.Pt(16, 16) {
		t.Errorf("with nothing to plot, the picture is %v", size)
	}
}

func TestPlotSaysWhatItCannotVouchFor(t *testing.T) {
	src := spotAt(func(int) (x, y float64) { return 16, 20 })
	src.Facts.PlaybackRate = true
	exportFrames(t, src)
	// No font has this code point, which is for private use.
	writeFile(t, "load.csv", []byte("Time (ms),F\U0010fff0 (N)\n0,1\n20,2\n"))
	_, says := runCommand(t, io.Discard, strings.Fields("export shot one.png --frames 0 --display --signal load.csv")...)
	if !strings.Contains(says, "only its playback speed") || !strings.Contains(says, "no font on this computer") {
		t.Error(says)
	}
}

func TestMeasureNamesTheFilterClassOnlyOfWhatItFilters(t *testing.T) {
	text := string(measured(t, everyKind(t)+" --cfc 60"))
	if strings.Count(text, "(CFC 60)") != 1 || !strings.Contains(text, "200 frames (CFC 60)") {
		t.Errorf("a fit and a spectrum are not filtered, and a plain track is:\n%s", text)
	}
}
