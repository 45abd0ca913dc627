//go:build window

package e2e

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/windowtest"
)

// Places in a window of 1280×720.
var (
	upperPicture, lowerPicture = image.Pt(660, 120), image.Pt(660, 500)
	stepOnButton               = image.Pt(713, 668)
	gammaSlider                = image.Pt(1160, 328)
)

// timelineAt returns a place on the timeline's track, as a fraction of its length.
func timelineAt(fraction float64) image.Point { return image.Pt(14+int(1252*fraction), 630) }

// countingFolder writes images in which the upper and lower halves spell the
// frame's number in their grey values.
func countingFolder(t *testing.T, frames int) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "count é 100%")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	for n := range frames {
		file := append([]byte("P5 64 48 255\n"), bytes.Repeat([]byte{byte(100 + n/100)}, 64*24)...)
		file = append(file, bytes.Repeat([]byte{byte(100 + n%100)}, 64*24)...)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("f%d.pgm", n)), file, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func colourAt(screen image.Image, p image.Point) color.RGBA { return screen.At(p.X, p.Y).(color.RGBA) }

// countedAt reads the number that the pixels of a column spell.
func countedAt(screen image.Image, x int) int {
	digit := func(y int) int { return int(colourAt(screen, image.Pt(x, y)).G) - 100 }
	return 100*digit(upperPicture.Y) + digit(lowerPicture.Y)
}

func expectCounted(t *testing.T, w *windowtest.Window, want int) {
	t.Helper()
	w.WaitFrame(want)
	if shown := countedAt(w.Screenshot(), upperPicture.X); shown != want {
		t.Fatalf("the title names frame %d, and frame %d is on screen", want, shown)
	}
}

func TestPictureIsTheFrameThatTheTitleNames(t *testing.T) {
	w := windowtest.Start(t, countingFolder(t, 1000))
	w.WaitTitle("count é 100% · frame 0 · JLX Player")
	keys := strings.Fields("Right Left period comma shift+Right shift+Left ctrl+Right ctrl+Left shift+period Home End space j l Up Down")
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 8 {
		var burst []string
		for range 25 {
			burst = append(burst, keys[random.IntN(len(keys))])
		}
		w.Keys(append(burst, "k")...)
		if round%2 == 1 {
			w.Drag(timelineAt(random.Float64()), timelineAt(random.Float64()), timelineAt(random.Float64()), timelineAt(random.Float64()))
		}
		n := w.Settle()
		expectCounted(t, w, n)
		w.Keys("Left")
		expectCounted(t, w, max(0, n-1))
	}
	w.Quit()
}

func TestActualSizeShowsEachPixelOnce(t *testing.T) {
	const noise, width, height = "gen:noise,size=301x203,frames=1", 301, 203
	want := windowtest.Run(t, "export", noise, "-")
	for _, scale := range []string{"1", "1.3"} {
		screen := windowtest.NewScreen(t)
		screen.Env = append(screen.Env, "FYNE_SCALE="+scale)
		w := screen.Start(noise)
		w.WaitFrame(0)
		w.Keys("shift+a", "1")
		w.Wait("the exact picture at scale "+scale, func() bool {
			shot := w.Screenshot()
			grey := image.NewGray(shot.Bounds())
			draw.Draw(grey, grey.Rect, shot, image.Point{}, draw.Src)
			corner := bytes.Index(grey.Pix, want[:width])
			for y := range height {
				if corner < 0 || !bytes.HasPrefix(grey.Pix[corner+y*grey.Stride:], want[y*width:][:width]) {
					return false
				}
			}
			return true
		})
	}
}

func TestKeysStepByExactCounts(t *testing.T) {
	w := windowtest.Start(t, countingFolder(t, 400))
	w.WaitFrame(0)
	w.Keys("ctrl+Right", "ctrl+period", "shift+Right", "shift+period", "Right", "period", "Right", "shift+comma", "comma")
	expectCounted(t, w, 212)
	w.Keys("ctrl+g", "3", "1", "1", "Return", "Left")
	expectCounted(t, w, 310)
	w.WaitAsleep()
	w.Click(timelineAt(0.2512))
	expectCounted(t, w, 100)
}

func TestSpaceAfterAClickOnlyPlaysOrPauses(t *testing.T) {
	w := windowtest.Start(t, countingFolder(t, 2000))
	w.WaitFrame(0)
	playAndPause := func() {
		w.Keys("space")
		w.WaitTitle("count é 100% · JLX Player")
		w.Keys("space")
		w.Settle()
	}
	w.Click(stepOnButton)
	expectCounted(t, w, 1)
	playAndPause()

	w.Keys("Home", "ctrl+1")
	expectCounted(t, w, 0)
	w.Click(gammaSlider)
	w.Wait("a brighter picture", func() bool { return colourAt(w.Screenshot(), upperPicture).G > 110 })
	bright := colourAt(w.Screenshot(), upperPicture)
	playAndPause()
	w.Keys("Home", "Right", "Right", "Left")
	w.WaitFrame(1)
	if now := colourAt(w.Screenshot(), upperPicture); now != bright {
		t.Errorf("keys moved the slider: %v became %v", bright, now)
	}
}

func TestDamagedFrameIsMarkedAndTheRestPlays(t *testing.T) {
	folder := countingFolder(t, 20)
	if err := os.Truncate(filepath.Join(folder, "f10.pgm"), 100); err != nil {
		t.Fatal(err)
	}
	w := windowtest.Start(t, "play", folder)
	expectCounted(t, w, 19)
	isRed := func(p image.Point) bool {
		c := colourAt(w.Screenshot(), p)
		return int(c.R) > int(c.G)+16
	}
	w.Wait("a mark on the timeline", func() bool { return isRed(timelineAt(10.5 / 20)) })
	w.Keys("shift+Left", "Right")
	w.WaitFrame(10)
	if !isRed(upperPicture) {
		t.Error("the damaged frame is not marked")
	}
	w.Keys("Right")
	expectCounted(t, w, 11)
}

func TestTwoCamerasShowTheSameMoment(t *testing.T) {
	fast, slow := filepath.Join(t.TempDir(), "fast.jlx"), filepath.Join(t.TempDir(), "slow.jlx")
	frames := countingFolder(t, 200)
	windowtest.Run(t, "convert", frames, fast, "--fps", "10000")
	windowtest.Run(t, "convert", frames, slow, "--fps", "4000")
	w := windowtest.Start(t, "play", fast, slow)
	w.WaitTitle("fast.jlx · JLX Player")
	w.Keys("ctrl+g")
	w.Type("12.5 ms")
	w.Keys("Return")
	for _, c := range []struct {
		key           string
		first, second int
	}{{"k", 125, 50}, {"shift+Right", 135, 54}, {"Left", 134, 54}, {"Left", 133, 53}, {"shift+Left", 123, 49}} {
		w.Keys(c.key)
		w.WaitFrame(c.first)
		if screen := w.Screenshot(); countedAt(screen, 350) != c.first || countedAt(screen, 970) != c.second {
			t.Fatalf("frames %d and %d are on screen, want %d and %d", countedAt(screen, 350), countedAt(screen, 970), c.first, c.second)
		}
	}
}

func TestMissingDisplayIsExplained(t *testing.T) {
	screen := windowtest.NewScreen(t)
	// The server has no screen 7.
	for _, setting := range []string{"DISPLAY=", "DISPLAY=" + screen.Display + ".7", windowtest.NoOpenGL} {
		cmd := screen.For(t, setting).Command(windowtest.Program(t), "gen:demo")
		output, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != 1 || !bytes.Contains(output, []byte("DISPLAY")) || bytes.Contains(output, []byte("goroutine")) {
			t.Errorf("%s: %v\n%s", setting, cmd.ProcessState, output)
		}
	}
}
