//go:build !nogui

package app

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

const exportScene = "gen:noise,size=64x48,frames=20"

// newExportRig runs in an empty folder, where a generator's exports go.
func newExportRig(t *testing.T, inputs ...string) *rig {
	t.Chdir(t.TempDir())
	return newRig(t, inputs...)
}

func openExported(t *testing.T, path string) frame.Source {
	t.Helper()
	src, err := container.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = src.Close() })
	return src
}

// chooseExportKind goes from the name to the list of kinds, and down it.
func (r *rig) chooseExportKind(steps int) {
	for range 3 {
		r.canvas.FocusNext()
	}
	for range steps {
		r.press("Down")
	}
}

func TestEnterExportsThisFrameOrTheMarkedRange(t *testing.T) {
	r := newExportRig(t, exportScene)
	for _, c := range []struct {
		keys   []string
		path   string
		frames int
	}{
		{[]string{"Right", "Right"}, "noise_frame_2_displayed.png", 1},
		{nil, "noise_frame_2_displayed_2.png", 1},
		{[]string{"I", "Shift+Right", "O"}, "noise_png_data", 11},
	} {
		for _, key := range c.keys {
			r.press(key)
			r.settle()
		}
		r.press("Ctrl+E", "Enter")
		r.settle()
		src := openExported(t, c.path)
		got, _ := frame.Read(t.Context(), src, 0)
		want, _ := frame.Read(t.Context(), r.ws.Leader.Streams().Source, 2)
		if info := src.Info(); info.Frames != c.frames || info.Number(0) != 2 || !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("%s has %d frames from %d, or other samples", c.path, info.Frames, info.Number(0))
		}
	}
}

func TestExportOfAnImageSequenceGoesBesideItsFolder(t *testing.T) {
	r := newExportRig(t, exportScene)
	r.press("Ctrl+E")
	r.chooseExportKind(2)
	r.press("Up", "Up", "Enter")
	r.settle()
	for _, name := range []string{"noise_png_data", "noise_png_data/*.png"} {
		r.open(name)
		r.settle()
		if working, _ := os.Getwd(); len(r.ws.Leader.Inputs()) != 20 || r.ws.Leader.OutputFolder != working {
			t.Errorf("%s would be exported to %s", name, r.ws.Leader.OutputFolder)
		}
	}
}

func TestExportAsksBeforeReplacing(t *testing.T) {
	r := newExportRig(t, exportScene)
	if err := os.WriteFile("taken.tif", []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	r.press("Ctrl+E")
	r.answer("taken.tif")
	r.press("Escape")
	r.settle()
	if text, _ := os.ReadFile("taken.tif"); string(text) != "old" || r.dialogs.Top() == nil {
		t.Fatalf("after declining, the file holds %.9q", text)
	}
	r.press("Enter")
	r.click("Replace")
	r.settle()
	if frames := openExported(t, "taken.tif").Info().Frames; frames != 20 || r.dialogs.Top() != nil {
		t.Errorf("the stack has %d frames", frames)
	}
}

func TestTypedNameOverridesTheLastExportsStrip(t *testing.T) {
	r := newExportRig(t, exportScene)
	r.press("Ctrl+E")
	r.chooseExportKind(6)
	for range 3 {
		r.canvas.FocusPrevious()
	}
	r.typeText("strip.tif")
	r.press("Enter")
	r.settle()
	r.press("Ctrl+E")
	r.answer("folder/")
	expectWords(t, r.screenText(), "This is one file")
	r.answer("stack.tif")
	r.settle()
	for name, frames := range map[string]int{"strip.tif": 1, "stack.tif": 20} {
		if got := openExported(t, name).Info().Frames; got != frames {
			t.Errorf("%s has %d frames, want %d", name, got, frames)
		}
	}
}

func TestExportDialogSaysWhichKindItWrites(t *testing.T) {
	r := newExportRig(t, exportScene)
	r.press("Ctrl+E")
	r.chooseExportKind(0)
	for i, want := range []string{
		"As displayed 1 picture", "As displayed 1 picture", "Recorded values 20 pictures", "Recorded values 20 pictures",
		"As displayed 20 frames", "As displayed 20 frames", "As displayed 1 picture", "As displayed 1 picture",
	} {
		if text := r.screenText(); !strings.Contains(text, want) {
			t.Errorf("for %s the dialog says %s", fmt.Sprint("kind ", i), text)
		}
		r.press("Down")
	}
}

func TestQueuedExportOutlivesItsRecordingAndCanBeCancelled(t *testing.T) {
	r := newExportRig(t, exportScene)
	gate := make(chan struct{})
	r.ws.QueueJob(workspace.Job{Run: func(context.Context, *workspace.Streams, progress.Func) error { <-gate; return nil }})
	for _, name := range []string{"kept.tif", "cancelled.tif"} {
		r.press("Ctrl+E")
		r.answer(name)
	}
	r.ws.Jobs[2].Cancel()
	r.press("Ctrl+W")
	close(gate)
	r.settle()
	if files, _ := filepath.Glob("*"); len(files) != 1 || openExported(t, "kept.tif").Info().Frames != 20 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestDropIsExportedAsACroppedClipAndAStrip(t *testing.T) {
	if _, err := exec.LookPath("ffprobe"); err != nil {
		t.Skip("needs ffmpeg")
	}
	r := newExportRig(t, "gen:noise,size=400x240,frames=40")
	r.ws.Leader.Edit("Calibration", func(next *recipe.Recipe) {
		next.Rate, next.Marks.Calibration = 5000, marks.Calibration{To: marks.Point{X: 100}, Metres: 0.01}
	})
	r.ws.Leader.Mark(frame.Range{First: 5, Last: 34})
	r.settle()
	r.press("C")
	r.dragOnPicture(marks.Point{X: 20, Y: 10}, marks.Point{X: 352, Y: 210})
	r.press("Shift+T")
	r.settle()
	r.press("Ctrl+E")
	r.answer("drop.mp4")
	r.press("Ctrl+E")
	r.chooseExportKind(2)
	r.press("Enter")
	r.settle()
	facts, err := exec.Command("ffprobe", "-v", "error", "-count_frames", "-of", "csv=p=0", "-show_entries", "stream=width,height,nb_read_frames", "drop.mp4").Output()
	if got := strings.TrimSpace(string(facts)); err != nil || got != "334,202,30" {
		t.Errorf("ffprobe finds %s: %v", got, err)
	}
	if l := openExported(t, "noise_strip.png").Info().Layout; l.Height != 201 || l.Width != 6*333+5*3 {
		t.Errorf("the strip is %v", l)
	}
}

func TestComparedRecordingsExportAsOneClip(t *testing.T) {
	r := newExportRig(t, exportScene, exportScene+",seed=2")
	r.wait("the comparison", func() bool { return len(r.ws.Followers) > 0 })
	r.press("Ctrl+E")
	r.answer("both.tif")
	r.settle()
	if info := openExported(t, "both.tif").Info(); info.Width != 128 || info.Frames != 20 {
		t.Errorf("%d frames of %v", info.Frames, info.Layout)
	}
}

func TestHiddenCaptionStaysWithItsRecording(t *testing.T) {
	r := newRig(t, exportScene)
	r.ws.Leader.Edit("Overlays", func(next *recipe.Recipe) { next.Overlays.Caption = "Water" })
	r.press("Shift+T")
	r.open(smallDemo)
	r.settle()
	r.press("Shift+T")
	if r.ws.Leader.Recipe().Overlays.Caption != "" {
		t.Errorf("the next recording has the caption %q", r.ws.Leader.Recipe().Overlays.Caption)
	}
}

func TestStillOfDarkDataIsNotBlackUnlessItsValuesAreChosen(t *testing.T) {
	t.Chdir(t.TempDir())
	dark := camerafile.Recording{Layout: frame.Layout{Width: 64, Height: 8, Bits: 12, Pixel: frame.Grey}, Frames: 3, Rate: 1000, Paint: func(_ int, f *frame.Frame) {
		for i := range f.Pix16() {
			f.Pix16()[i] = uint16(i % 64)
		}
	}}
	r := newRig(t, camerafile.Save(t, "dark.cine", camerafile.Cine{Recording: dark}))
	r.ws.Leader.Edit("Levels", func(next *recipe.Recipe) { next.Display.White = 63 })
	r.press("Ctrl+E", "Enter")
	r.settle()
	shown, _ := frame.Read(t.Context(), openExported(t, "dark_frame_0_displayed.png"), 0)
	if shown.Bits != 8 || shown.Pix[63] != 255 {
		t.Errorf("the brightest pixel is %d of %d bits", shown.Pix[63], shown.Bits)
	}
	r.press("Ctrl+E")
	r.selectOption("Recorded values, for analysis")
	r.press("Enter")
	r.settle()
	data, _ := frame.Read(t.Context(), openExported(t, "dark_frame_0_data.png"), 0)
	if data.Bits != 12 || data.Pix16()[63] != 63 {
		t.Errorf("the brightest sample is %d of %d bits", data.Pix16()[63], data.Bits)
	}
}

func TestFilesFromBeforeTheTriggerAreNamedInOrderOfTime(t *testing.T) {
	t.Chdir(t.TempDir())
	shot := camerafile.Recording{Layout: frame.Layout{Width: 16, Height: 8, Bits: 8, Pixel: frame.Grey}, Frames: 6, Rate: 1000, Paint: camerafile.Scene}
	r := newRig(t, camerafile.Save(t, "shot.cine", camerafile.Cine{Recording: shot, First: -3}))
	for _, c := range []struct {
		marked frame.Range
		folder string
		first  string
		number frame.Number
	}{
		{frame.Range{First: 1, Last: 4}, "before/", "frame_00000.png", -2},
		{frame.Range{First: 4, Last: 5}, "after/", "frame_00001.png", 1},
	} {
		r.ws.Leader.Mark(c.marked)
		r.press("Ctrl+E")
		r.answer(c.folder)
		r.settle()
		files, _ := filepath.Glob(c.folder + "*")
		if len(files) != c.marked.Len() || filepath.Base(files[0]) != c.first || openExported(t, files[0]).Info().Number(0) != c.number {
			t.Errorf("%s holds %v, want %s first, as frame %d", c.folder, files, c.first, c.number)
		}
	}
}
