//go:build window

package e2e

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/windowtest"
	"example.org/jlx/internal/workspace/recipe"
)

const markedWidth, markedHeight = 601, 403

// markedRecording has a dark disc that crosses grey noise, and a recipe with every kind of drawing.
func markedRecording(t *testing.T, filters string) string {
	const frames = 8
	place := func(index int) (x, y float64) { return 230.3 + 17*float64(index), 160.6 + 2*float64(index*index) }
	in := filepath.Join(t.TempDir(), "disc.cine")
	l := frame.Layout{Width: markedWidth, Height: markedHeight, Bits: 8, Pixel: frame.Grey}
	camerafile.Save(t, in, camerafile.Cine{Recording: camerafile.Recording{Layout: l, Frames: frames, Rate: 1000, Paint: func(index int, f *frame.Frame) {
		random := rand.New(rand.NewPCG(1, uint64(index)))
		x, y := place(index)
		for i := range f.Pix {
			f.Pix[i] = byte(180 + random.IntN(24))
			if math.Hypot(float64(i%l.Width)-x, float64(i/l.Width)-y) < 12 {
				f.Pix[i] -= 160
			}
		}
	}}})
	var moving, resting []string
	for index := range frames {
		x, y := place(index)
		moving = append(moving, fmt.Sprintf(`{"frame": %d, "x": %v, "y": %v, "quality": 1}`, index, x, y))
		resting = append(resting, fmt.Sprintf(`{"frame": %d, "x": 390.5, "y": %d, "quality": 1}`, index, 130+index))
	}
	text := fmt.Sprintf(`{"version": 4, "recording": "disc.cine", "filters": [%s], "marks": {
		"calibration": {"from": {"x": 200, "y": 290}, "to": {"x": 400, "y": 295}, "metres": 0.1},
		"measurements": [
			{"kind": "angle", "name": "Angle 1", "points": [{"frame": 0, "x": 60, "y": 60}, {"frame": 0, "x": 150, "y": 120}, {"frame": 0, "x": 180, "y": 50}]},
			{"kind": "outline", "name": "Outline 1", "points": [{"frame": 0, "x": 230, "y": 160}]},
			{"kind": "separation", "name": "Gap", "tracks": ["Disc", "Post"]}],
		"tracks": [{"name": "Disc", "kind": "track", "size": 31, "fixes": [%s]}, {"name": "Post", "kind": "track", "size": 15, "fixes": [%s]}],
		"annotations": [
			{"name": "Arrow 1", "figure": "arrow", "from": {"x": 180, "y": 215}, "to": {"x": 220, "y": 172}, "text": "Ø 12 mm", "track": "Disc", "anchor": {"x": 230.3, "y": 160.6}},
			{"name": "Text 1", "figure": "text", "from": {"x": 300, "y": 100}, "text": "Σ שלום", "colour": "#000000", "frames": "2:"},
			{"name": "Line 1", "figure": "line", "from": {"x": 20, "y": 380}, "to": {"x": 580, "y": 240}, "colour": "#32d74b", "size": 0.5},
			{"name": "Box 1", "figure": "box", "from": {"x": 420, "y": 60}, "to": {"x": 640, "y": 200}, "colour": "#ff453a"},
			{"name": "Circle 1", "figure": "circle", "from": {"x": 330, "y": 240}, "to": {"x": 360, "y": 250}, "size": 2.2}]}}`,
		filters, strings.Join(moving, ","), strings.Join(resting, ","))
	if err := os.WriteFile(in+recipe.Suffix, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return in
}

func decodePNG(t *testing.T, file []byte) *image.RGBA {
	t.Helper()
	decoded, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	pixels := image.NewRGBA(decoded.Bounds())
	draw.Draw(pixels, pixels.Rect, decoded, image.Point{}, draw.Src)
	return pixels
}

func exportStill(t *testing.T, in string, number int, zoom float64, overlay string) *image.RGBA {
	t.Helper()
	out := filepath.Join(t.TempDir(), "still.png")
	windowtest.Run(t, "export", in, out, "--recipe", in+recipe.Suffix, "--display", "--overlay", overlay, "--frames", fmt.Sprint(number), "--zoom", fmt.Sprint(zoom))
	file, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	return decodePNG(t, file)
}

// noiseIn returns the extent of the recording's noise: long runs of light grey.
func noiseIn(shot *image.RGBA) (area image.Rectangle) {
	const long = 40
	for y := range shot.Rect.Dy() {
		run := 0
		for x := range shot.Rect.Dx() {
			run++
			if c := shot.RGBAAt(x, y); c.R != c.G || c.R != c.B || c.R < 170 || c.R > 215 {
				run = 0
			}
			if run >= long {
				area = area.Union(image.Rect(x+1-run, y, x+1, y+1))
			}
		}
	}
	return area
}

func rowOf(pixels *image.RGBA, area image.Rectangle, y int) []byte {
	return pixels.Pix[pixels.PixOffset(area.Min.X, area.Min.Y+y):][:4*area.Dx()]
}

// holds reports whether a still has an area of the screen somewhere in it, pixel for pixel.
func holds(still, shot *image.RGBA, area image.Rectangle) bool {
	for top := 0; top+area.Dy() <= still.Rect.Dy() && !area.Empty(); top++ {
		left := bytes.Index(rowOf(still, still.Rect, top), rowOf(shot, area, 0))
		same := left >= 0
		for y := 0; y < area.Dy() && same; y++ {
			same = bytes.Equal(rowOf(still, area.Sub(area.Min).Add(image.Pt(left/4, top)), y), rowOf(shot, area, y))
		}
		if same {
			return true
		}
	}
	return false
}

func TestStillWithMarksEqualsTheWindowsPicture(t *testing.T) {
	const number = 3
	for name, c := range map[string]struct {
		window  image.Point
		scale   string
		filters string
		height  int
	}{
		"as recorded":               {image.Pt(1280, 720), "1", "", markedHeight},
		"turned, on a finer screen": {image.Pt(1700, 1100), "1.5", `"rotate=90"`, markedWidth},
	} {
		t.Run(name, func(t *testing.T) {
			in := markedRecording(t, c.filters)
			screen := windowtest.NewScreenOf(t, c.window)
			screen.Env = append(screen.Env, "FYNE_SCALE="+c.scale)
			w := screen.Start(in)
			w.WaitFrame(0)
			w.Resize(c.window)
			w.Keys("Right", "Right", "Right")
			w.WaitFrame(number)

			stills := map[float64]*image.RGBA{}
			// A zoom of 0 is that which fits.
			expect := func(what string, zoom float64, suits func(seen image.Point) bool) {
				w.Wait("the exported still "+what, func() bool {
					shot, z := w.Screenshot().(*image.RGBA), zoom
					area := noiseIn(shot)
					if !suits(area.Size()) {
						return false
					}
					if z == 0 {
						z = float64(area.Dy()) / float64(c.height)
					}
					if stills[z] == nil {
						stills[z] = exportStill(t, in, number, z, "marks")
					}
					// An export's sides are rounded down, and the screen's to the nearest.
					area.Max.X -= min(1, max(0, area.Dx()-stills[z].Rect.Dx()))
					return holds(stills[z], shot, area)
				})
			}
			expect("at the zoom that fits", 0, func(seen image.Point) bool { return seen.Y > c.window.Y*2/3 })
			w.Keys("1")
			expect("at 100%", 1, func(seen image.Point) bool { return seen.X*seen.Y == markedWidth*markedHeight })
			w.Keys("plus")
			expect("at 200%, of which a part is in view", 2, func(seen image.Point) bool { return seen.Y > c.window.Y*2/3 && seen.Y < 2*c.height })

			if bytes.Equal(stills[1].Pix, exportStill(t, in, number, 1, "none").Pix) {
				t.Error("the still has no marks")
			}
		})
	}
}

func TestCopiedPictureHasTheMarks(t *testing.T) {
	in := markedRecording(t, "")
	w := windowtest.Start(t, in)
	w.WaitFrame(0)
	w.Keys("ctrl+c")
	var file []byte
	w.Wait("a picture on the clipboard", func() bool {
		file, _ = w.Command("xclip", "-selection", "clipboard", "-out", "-target", "image/png").Output()
		return len(file) > 0
	})
	if !bytes.Equal(decodePNG(t, file).Pix, exportStill(t, in, 0, 1, "marks").Pix) {
		t.Error("the clipboard's picture is not the still with marks")
	}
}
