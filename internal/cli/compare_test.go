package cli

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
)

const cameraSide = 64

// countingCameras writes 1.cine to 4.cine. Each frame is as bright as 50 times the camera's number plus its index.
func countingCameras(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(name, t.TempDir())
	}
	for i, rate := range []float64{1000, 500, 2000, 250} {
		count := func(index int, f *frame.Frame) {
			for at := range f.Pix {
				f.Pix[at] = uint8(50*(i+1) + index)
			}
		}
		layout := frame.Layout{Width: cameraSide, Height: cameraSide, Bits: 8, Pixel: frame.Grey}
		camerafile.Save(t, fmt.Sprint(i+1, ".cine"), camerafile.Cine{Recording: camerafile.Recording{Layout: layout, Frames: 40, Rate: rate, Paint: count}})
	}
}

// cellShades exports frame 4, and returns the shade near the bottom of each cell, in rows of so many.
func cellShades(t *testing.T, arguments string, columns int) (shades []int) {
	t.Helper()
	pixels, width := measured(t, "export "+arguments+" - --frames 4:4"), columns*cameraSide
	for y := cameraSide - 2; y*width < len(pixels); y += cameraSide {
		for x := cameraSide / 2; x < width; x += cameraSide {
			shades = append(shades, int(pixels[y*width+x]))
		}
	}
	return shades
}

func TestUpToFourCamerasExportLockedByTime(t *testing.T) {
	countingCameras(t)
	const three = "1.cine --compare 2.cine --compare 3.cine"
	for _, c := range []struct {
		arguments string
		columns   int
		want      []int
	}{
		{three + " --compare 4.cine", 2, []int{54, 102, 158, 201}},
		{three, 2, []int{54, 102, 158, 0}},
		{three + " --layout row", 3, []int{54, 102, 158}},
		{three + " --layout column --offset 1ms", 1, []int{54, 102, 160}},
		{three + " --layout row --offset 2ms --offset -1ms", 3, []int{54, 103, 156}},
		{"1.cine --compare 2.cine --compare-fps 3000 --compare 3.cine --layout row", 3, []int{54, 112, 158}},
		{"1.cine --compare 2.cine --mix 0.25", 1, []int{66}},
		{"1.cine --compare 2.cine --difference 2", 1, []int{96}},
	} {
		if got := cellShades(t, c.arguments, c.columns); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.arguments, got, c.want)
		}
	}
	for arguments, says := range map[string]string{
		three + " --compare 4.cine --compare 4.cine":          "4 cameras are the most",
		three + " --mix 0.5":                                  "of two cameras",
		three + " --compare 4.cine --offset 1ms --offset 2ms": "put each after its --compare",
		"1.cine --compare 2.cine --wipe 0.5 --mix 0.5":        "choose one",
		"1.cine --layout row":                                 "needs --compare",
		"a.cameras.json --compare 2.cine":                     "names its own cameras",
	} {
		wantSaid(t, "export "+arguments+" x.gif", statusUsage, says)
	}
	wantSaid(t, "play 1.cine 2.cine 3.cine 4.cine 1.cine", statusUsage, "4 cameras are the most")
}

func TestOneInstantIsStampedAlikeInEveryCell(t *testing.T) {
	countingCameras(t)
	// All is white but the labels, and the names are at the bottom.
	pixels := measured(t, "export 1.cine - --frames 4:4 --levels 0:1 --zoom 4 --overlay time --layout column --compare 3.cine --offset 3ms")
	const side = 4 * cameraSide
	first, second := pixels[side:side*side/2], pixels[side*side+side:side*side*3/2]
	if !slices.Equal(first, second) || slices.Min(first) == 255 {
		t.Error("the two cells' times differ, or there are none")
	}
}

func TestArrangementExportsAsOneAndNamesAMissingCamera(t *testing.T) {
	countingCameras(t)
	writeFile(t, "a.cameras.json", []byte(`{"version": 1, "layout": {"mode": "row"},
		"cameras": [{"path": "1.cine"}, {"path": "2.cine", "offset_s": 0.002}, {"path": "3.cine", "offset_s": -0.001}]}`))
	if got, want := cellShades(t, "a.cameras.json", 3), []int{54, 103, 156}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if err := os.Remove("2.cine"); err != nil {
		t.Fatal(err)
	}
	if got, want := cellShades(t, "a.cameras.json", 3), []int{54, 0, 156}; !slices.Equal(got, want) {
		t.Errorf("without the second: got %v, want %v", got, want)
	}
	// A blend that lacks one of its two is a grid, and the other still sets the pace.
	writeFile(t, "b.cameras.json", []byte(`{"version": 1, "layout": {"mode": "blend"}, "pair": [2, 3],
		"cameras": [{"path": "1.cine"}, {"path": "3.cine"}, {"path": "2.cine"}]}`))
	if got, want := cellShades(t, "b.cameras.json", 2), []int{52, 154, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("half a blend: got %v, want %v", got, want)
	}
	wantSaid(t, "export a.cameras.json a.gif", statusDone, "2.cine is missing")
	wantSaid(t, "info a.cameras.json", statusFailed, "is an arrangement of cameras")
}
