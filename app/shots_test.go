//go:build !nogui

package app

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

// morning returns a folder of dark shots, numbered from 1, with a stray picture.
func morning(t *testing.T, shots int, misfires ...int) string {
	dir := t.TempDir()
	for n := 1; n <= shots; n++ {
		event := 12 + n%3
		if slices.Contains(misfires, n) {
			event = 1000
		}
		first := frame.Number(-8 - n)
		path := camerafile.Save(t, filepath.Join(dir, fmt.Sprint("shot", n, ".cine")), camerafile.Cine{First: first, Recording: camerafile.Recording{
			Layout: frame.Layout{Width: 64, Height: 48, Bits: 12, Pixel: frame.Grey}, Frames: 40, Rate: 1000, Paint: camerafile.Shot(n, event),
			Stamp: func(index int) float64 { return float64(int(first)+index) / 1000 }}})
		if err := os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "logo.png"), must(os.ReadFile("../assets/icon.png")), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

// under returns the nearest of some controls below another, in the same card.
func under(top control.Point, all control.List) (nearest control.Point) {
	for _, c := range all {
		if c.Y > top.Y && c.Y < top.Y+100 && c.X > top.X-50 && c.X < top.X+150 {
			nearest = c.Point
		}
	}
	return nearest
}

func TestMorningsShotsAreSortedSetUpOnceAndExportedWithTheMouse(t *testing.T) {
	fixture.SkipUnderRace(t)
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("needs ffmpeg")
	}
	dir := morning(t, 12, 4, 11)
	r := newRig(t)
	m := r.useMouse()
	m.Click("Shots", "Open a folder of shots…")
	r.answer(dir)
	r.wait("all to be searched", func() bool {
		text := r.screenText()
		return strings.Count(text, "Event at") == 10 && strings.Count(text, "Nothing happens") == 2
	})
	for _, misfire := range m.Find("Nothing happens") {
		m.ClickAt(under(misfire.Point, m.Find("Reject")))
	}

	name := m.Find("shot1.cine")[0].Point
	m.ClickAt(control.Point{X: name.X + 80, Y: name.Y - 80})
	r.settle()
	if index := r.ws.Leader.Shown.Index; index < 13 || index > 21 {
		t.Errorf("the shot opens at index %d, outside its event", index)
	}
	m.Click("Crop")
	r.paintAll()
	m.Drag(m.onPicture(marks.Point{X: 7.5, Y: 3.5}), m.onPicture(marks.Point{X: 55.5, Y: 35.5}))
	r.settle()
	m.Click("Display")
	m.Fill("White", "200")
	m.Click("Calibrate by a length")
	r.paintAll()
	m.ClickAt(m.onPicture(marks.Point{X: 4, Y: 10}))
	m.ClickAt(m.onPicture(marks.Point{X: 44, Y: 10}))
	r.waitForText("How long is it really?")
	m.Replace("20 mm")
	m.Click("Calibrate")
	m.Click("Apply to all…", "Apply")
	r.settle()
	expectWords(t, r.noticeText(), "applied to 11 shots")
	model, cropped := r.ws.Leader.Recipe(), r.ws.Leader.Info().Layout
	if cropped.Width != 48 {
		t.Errorf("the crop gives %v", cropped)
	}

	m.Click("Next shot", "All shots")
	r.waitForText("2 rejected, 10 unmarked")
	m.Click("Export 10 shots…")
	r.settle()
	m.Click("Export")
	r.settle()
	for n := 1; n <= 12; n++ {
		saved := must(recipe.Read(filepath.Join(dir, fmt.Sprint("shot", n, ".cine.recipe.json"))))
		rejected := saved.Review.Flag == review.Reject
		if rejected != (n == 4 || n == 11) || saved.Display.White != 200 || !saved.Marks.IsCalibrated() || saved.Marks.Calibration != model.Marks.Calibration {
			t.Errorf("shot %d has %+v", n, saved)
		}
		path := filepath.Join(dir, "exports", fmt.Sprint("shot", n, ".mp4"))
		if _, err := os.Stat(path); rejected != (err != nil) {
			t.Errorf("shot %d: %v; %s", n, err, r.noticeText())
		}
	}
	clip := must(container.Open(filepath.Join(dir, "exports", "shot12.mp4")))
	defer clip.Close()
	if info := clip.Info(); info.Frames != 40 || info.Width != cropped.Width || info.Height != cropped.Height+cropped.Height%2 {
		t.Errorf("the last clip has %d frames of %v", info.Frames, info.Layout)
	}
}

func TestKeysLeadFromShotToShotAtTheSameTimeAndZoom(t *testing.T) {
	r := newRig(t, filepath.Join(morning(t, 3), "shot1.cine"))
	if text := r.screenText(); strings.Contains(text, "All shots") {
		t.Errorf("one recording opens with %q", text)
	}
	r.ws.GoToNumber(7)
	r.press("+", "+")
	r.settle()
	zoom := r.picture.Zoom()
	r.press("Shift+PageDown")
	r.expectFrame(7)
	if name := r.ws.Leader.Info().Name; name != "shot2.cine" || r.picture.Zoom().Scale != zoom.Scale {
		t.Errorf("%s is at %+v, after %+v", name, r.picture.Zoom(), zoom)
	}
	r.press("Shift+K", "Shift+L")
	r.answer("the best")
	r.press("Ctrl+B", "Left", "Shift+J")
	r.wait("the marks", func() bool { return strings.Contains(r.screenText(), "3 shots: 1 marked Keep, 1 rejected, 1 unmarked") })
	r.waitForText("the best")
	r.run("Archive all kept shots…")
	r.settle()
	r.click("Only the 1 marked Keep")
	r.waitForText("Convert 1 recording to JLX")
	r.press("Escape", "End", "Enter")
	r.settle()
	r.waitForText("3 of 3")
	r.press("Shift+PageUp", "Shift+PageUp")
	r.waitForText("1 of 3")
	r.open("gen:demo,size=64x48")
	r.settle()
	if text := r.screenText(); strings.Contains(text, "All shots") {
		t.Errorf("a recording from elsewhere opens with %q", text)
	}
}

func TestDroppedFolderBuildsOnlyTheCardsInViewAndShowsNewShots(t *testing.T) {
	dir := morning(t, 1)
	whole := must(os.ReadFile(filepath.Join(dir, "shot1.cine")))
	write := func(n int, data []byte) {
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint("shot", n, ".cine")), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for n := 2; n <= 100; n++ {
		write(n, nil)
	}
	r := newRig(t)
	m := r.useMouse()
	r.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(dir)})
	r.waitForText("100 shots")
	if cards := strings.Count(r.screenText(), ".cine"); cards != 18 {
		t.Errorf("%d cards are built for three rows of six", cards)
	}
	write(101, whole)
	r.waitForText("101 shots")
	r.press("End")
	r.waitForText("Event at")
	m.RightClick(m.Find("shot101.cine")[0].Point, "Details of this shot…")
	r.waitForText("64×48, 12-bit grey · 1000 fps · 40 ms · 40 frames")
}

func TestJoinedStacksCanBeShownAsShots(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"run1.tif", "run2.tif"} {
		camerafile.Save(t, filepath.Join(dir, name), camerafile.TIFF{Recording: camerafile.Recording{
			Layout: frame.Layout{Width: 32, Height: 16, Bits: 8, Pixel: frame.Grey}, Frames: 3}})
	}
	r := newRig(t, dir)
	r.useMouse().Click("Show each as a shot")
	r.waitForText("2 shots: 2 unmarked")
}

func TestRateGivenForAFolderGoesIntoItsExportsAndArchives(t *testing.T) {
	dir := morning(t, 2)
	r := newRig(t)
	m := r.useMouse()
	r.opener.Open(workspace.Request{Name: dir, Reading: workspace.Reading{Rate: 250}}, nil)
	r.waitForText("2 unmarked")
	m.Click("Export 2 shots…")
	r.settle()
	r.selectOption("TIFF stack")
	m.Click("Export")
	r.settle()
	m.Click("Archive…")
	r.settle()
	m.Click("Convert")
	r.settle()
	for _, name := range []string{"exports/shot2.tif", "shot2.jlx"} {
		if info := openExported(t, filepath.Join(dir, name)).Info(); info.Rate != 250 || info.Bits != 12 {
			t.Errorf("%s has %d bits at %v", name, info.Bits, info.Rate)
		}
	}
}

func TestNewsLeavesRoomForABatchsProgress(t *testing.T) {
	r := newRig(t)
	r.useMouse()
	r.dropFiles(hiding(t, 1000))
	r.wait("the recording", func() bool { return r.ws.Leader != nil })
	job := r.ws.QueueJob(workspace.Job{Title: "Exporting 4 recordings", Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
		report.Of(2, 4)(progress.Report{Doing: "Exporting", Done: 1, Total: 5})
		<-ctx.Done()
		return ctx.Err()
	}})
	defer job.Cancel()
	r.ws.Tell(workspace.Notice{Text: "Your last range and filters are in force.", Offer: "Show all, unfiltered", Accept: func() {}})
	r.waitForText("Exporting 3 of 4  ·  55%")
}
