//go:build !nogui

package app

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// greyFolder writes images without a rate, in which frame n is all of value 40+n.
func greyFolder(t testing.TB, frames int) string {
	t.Helper()
	folder := t.TempDir()
	for n := range frames {
		image := append([]byte("P5 16 12 255\n"), bytes.Repeat([]byte{byte(40 + n)}, 16*12)...)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("f%03d.pgm", n)), image, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// colourAt returns the picture's colour at a fraction of its width, above the middle.
func (r *rig) colourAt(across float64) color.RGBA {
	size := r.picture.Size()
	return r.screenPixels().RGBAAt(int(across*float64(size.Width)), int(size.Height/3))
}

func (r *rig) readings() string {
	return strings.Join(r.transport.Readings(), "; ")
}

func (r *rig) expectReading(want string) {
	r.t.Helper()
	r.wait(want, func() bool { return strings.Contains(r.readings(), want) })
}

func (r *rig) setFilters(texts ...string) {
	r.t.Helper()
	var filters []recipe.Filter
	for _, text := range texts {
		filters = append(filters, recipe.Filter{Spec: mustParse(r.t, text)})
	}
	r.ws.Leader.Edit("Filters", func(next *recipe.Recipe) { next.Filters = filters })
}

func TestSuppliedRateGivesTimesAndIsRemembered(t *testing.T) {
	folder := greyFolder(t, 30)
	r := newRig(t, folder)
	r.press("End")
	r.expectReading("Frame 29; Time unknown")
	r.press("Ctrl+R")
	r.answer("10 000")
	r.expectReading("Frame 29; Time 2.900 ms")
	r.expectReading("333× slower")
	r.end()

	r = startRig(t)
	r.click(filepath.Base(folder))
	r.settle()
	r.press("Right")
	r.expectReading("Frame 1; Time 0.100 ms")
}

func TestViewingWritesNothingBesideTheRecording(t *testing.T) {
	folder := greyFolder(t, 5)
	r := newRig(t, folder)
	r.press("Right", "Space", "1", "Ctrl+1", "Z")
	r.end()
	if _, err := os.Stat(folder + recipe.Suffix); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a recipe was written: %v", err)
	}
}

func TestRawFileAsksForItsLayoutOnceAndDarkDataIsLevelled(t *testing.T) {
	// 12-bit frames of 16×12, whose halves have the values 100 and 200.
	row := append(bytes.Repeat([]byte{100, 0}, 8), bytes.Repeat([]byte{200, 0}, 8)...)
	r := newRig(t, writeFile(t, "sensor.raw", bytes.Repeat(row, 12*3)))
	for _, text := range []string{"16", "12"} {
		r.typeText(text)
		r.canvas.FocusNext()
	}
	r.typeText("12")
	r.waitForText("exactly 3 frames")
	r.press("Enter")
	r.expectFrame(0)
	r.press("Ctrl+W")
	r.click("sensor.raw")
	r.expectFrame(0)
	if dark, bright := r.colourAt(0.4), r.colourAt(0.6); dark.R != 0 || bright.R != 255 || r.ws.Leader.Shown.Frame.Sample(15, 0, 0) != 200 {
		t.Errorf("100 is shown as %v and 200 as %v", dark, bright)
	}
}

func TestBadFileIsExplainedAndTheOpenOneStays(t *testing.T) {
	r := newRig(t, smallDemo)
	for name, path := range map[string]string{
		"empty":        writeFile(t, "nothing.cine", nil),
		"JPEG XL":      writeFile(t, "photo.jxl", []byte("\xff\x0a and then a codestream")),
		"Open as raw…": writeFile(t, "notes.txt", bytes.Repeat([]byte("not a recording\n"), 100)),
		"gone.cine":    filepath.Join(t.TempDir(), "gone.cine"),
	} {
		r.press("Escape", "Ctrl+L")
		r.answer(path)
		r.expectFrame(-55)
		if !strings.Contains(r.screenText(), name) || !strings.Contains(r.noticeText(), filepath.Base(path)) || strings.Contains(r.noticeText(), "--") {
			t.Errorf("%s: the window says %q", name, r.noticeText())
		}
	}
}

func TestDamagedFrameIsMarkedAndTheRestPlays(t *testing.T) {
	folder := greyFolder(t, 12)
	if err := os.Truncate(filepath.Join(folder, "f005.pgm"), 30); err != nil {
		t.Fatal(err)
	}
	r := newRig(t, folder)
	r.ws.GoTo(5)
	r.expectFrame(5)
	r.expectReading("Damaged 5")
	if c := r.colourAt(0.5); c.R <= c.G+16 {
		t.Errorf("the picture is %v", c)
	}
	r.press("Home", "Up", "Space")
	r.wait("the end", func() bool { return r.ws.Leader.Shown.Index == 11 })
	r.expectFrame(11)
	r.wait("a mark on the timeline", func() bool {
		return pixelsOf(r.rasterOf(r.timeline)).RGBAAt(int(r.timeline.Span().X(5)), onTrack) == color.RGBA(look.Danger)
	})
}

func TestFilterThatFailsIsTakenBack(t *testing.T) {
	r := newRig(t, smallDemo)
	r.setFilters("bin=2")
	r.settle()
	r.setFilters("bin=2", "crop=0,0,900,900")
	r.expectFrame(-55)
	if leader := r.ws.Leader; len(leader.Recipe().Filters) != 1 || leader.Shown.Frame.Width != 32 || !strings.Contains(r.noticeText(), "crop") {
		t.Errorf("filters %v give %v, with the notice %q", leader.Recipe().Filters, leader.Shown.Frame.Layout, r.noticeText())
	}
}

func TestQueuedJobsTakeTurnsAndOutliveTheDocument(t *testing.T) {
	r := newRig(t, greyFolder(t, 4))
	proceed := make(chan struct{})
	var results []string
	read := func(index int) *workspace.Job {
		var value uint16
		return r.ws.QueueJob(workspace.Job{Title: "Reading",
			Run: func(ctx context.Context, s *workspace.Streams, _ progress.Func) error {
				<-proceed
				return s.Filtered.Each(ctx, frame.Range{First: index, Last: index}, func(_ int, f *frame.Frame) error {
					value = f.Sample(0, 0, 0)
					return nil
				})
			},
			Done: func(err error) { results = append(results, fmt.Sprint(value, " ", err)) }})
	}
	read(1)
	read(2).Cancel()
	read(3)
	r.press("Ctrl+W", "Ctrl+Q")
	r.wait("the cancelled job", func() bool { return len(results) == 1 })
	if !strings.Contains(r.screenText(), "3 jobs are not finished") {
		t.Errorf("quitting says %q", r.screenText())
	}
	r.press("Escape")
	close(proceed)
	r.settle()
	if got := strings.Join(results, "; "); got != "0 context canceled; 41 <nil>; 43 <nil>" {
		t.Errorf("the jobs ended with %s", got)
	}
}

func TestDroppedFilesOpenOrAreCompared(t *testing.T) {
	r, folder := newRig(t), greyFolder(t, 7)
	for _, c := range []struct {
		names    []string
		compared bool
	}{{[]string{"."}, false}, {[]string{".", "."}, true}, {[]string{"f000.pgm", "f001.pgm", "f002.pgm"}, false}} {
		var files []fyne.URI
		for _, name := range c.names {
			files = append(files, storage.NewFileURI(filepath.Join(folder, name)))
		}
		r.dropped(fyne.Position{}, files)
		r.expectFrame(0)
		if r.ws.Leader.Info().Frames != 7 || (len(r.ws.Followers) > 0) != c.compared {
			t.Errorf("%v gave %d frames, compared with %d", c.names, r.ws.Leader.Info().Frames, len(r.ws.Followers))
		}
	}
}

func TestFilesFromTheFinderOpenUnlessADialogIsUp(t *testing.T) {
	r := newRig(t)
	send := func(path string) {
		opened := make(chan []string, 1)
		opened <- []string{path}
		close(opened)
		r.takeFromFinder(opened)
	}
	send(greyFolder(t, 7))
	r.expectFrame(0)
	r.press("Ctrl+G")
	send(greyFolder(t, 3))
	r.settle()
	expectWords(t, r.noticeText(), "Close the dialog")
	if frames := r.ws.Leader.Info().Frames; frames != 7 {
		t.Errorf("the open recording has %d frames, want 7", frames)
	}
}

func TestWrongHeaderRateIsShownBesideTheTrueOne(t *testing.T) {
	r := newRig(t, fixture.Shared(t, "formats", "cine", "cine_781.cine"))
	r.expectFrame(-5417)
	if text := r.noticeText(); !strings.Contains(text, "90000 fps") || !strings.Contains(text, "9003.") {
		t.Errorf("the window says %q", text)
	}
}

func TestEscapeCancelsOpening(t *testing.T) {
	r := newRig(t, smallDemo)
	r.opener.Open(workspace.Request{Name: "gen:noise,frames=100000", Filters: filter.Specs{mustParse(t, "background=0:99999")}}, nil)
	r.press("Escape")
	r.expectFrame(-55)
	if r.noticeText() != "" {
		t.Errorf("cancelling says %q", r.noticeText())
	}
}

func mustParse(t testing.TB, text string) filter.Spec {
	t.Helper()
	spec, err := filter.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func TestHistogramHandlesSetTheLevels(t *testing.T) {
	r := newRig(t, greyFolder(t, 2))
	r.press("Ctrl+1")
	type dragged interface {
		fyne.Widget
		draggable
	}
	histogram := findOnScreen(r, func(o dragged) bool { return o != dragged(r.picture) && o != dragged(r.timeline) })
	pixelsOf(r.rasterOf(histogram))
	at := func(value float32) fyne.Position {
		const side = 7
		return fyne.NewPos(side+value/255*(histogram.Size().Width-2*side-1), 50)
	}
	r.drag(histogram, at(255), at(70))
	r.drag(histogram, at(0), at(20))
	if s, c := r.ws.Leader.Recipe().Display, r.colourAt(0.5); s.Black != 20 || s.White != 70 || c.R != 102 {
		t.Errorf("levels %d to %d show 40 as %v", s.Black, s.White, c)
	}
}

func TestTimelineDragsSeekAndMark(t *testing.T) {
	r := newRig(t, smallDemo)
	at := func(index int) fyne.Position { return fyne.NewPos(r.timeline.Span().X(index), onTrack) }
	r.drag(r.timeline, at(400), at(10), at(155))
	r.expectFrame(100)
	r.driver.modifiers = fyne.KeyModifierShift
	r.drag(r.timeline, at(90), at(55))
	r.driver.modifiers = 0
	r.expectReading("0 to 35  (36)")
	r.press("Z")
	r.drag(r.timeline, fyne.NewPos(r.timeline.Span().Edge(91)+1, onTrack), at(70))
	r.expectReading("0 to 15  (16)")
	r.drag(r.timeline, fyne.NewPos(r.timeline.Span().Edge(55)-1, onTrack))
	r.expectFrame(0)
	r.expectReading("0 to 15  (16)")
}

func TestZoomKeepsThePixelUnderThePointer(t *testing.T) {
	r := newRig(t, "gen:noise")
	event := &fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(300, 100)}, Scrolled: fyne.NewDelta(0, 3*ui.WheelNotch)}
	r.picture.MouseIn(&desktop.MouseEvent{PointEvent: event.PointEvent})
	before, scale := r.picture.Pointer().At, r.picture.Zoom().Scale
	for range 3 {
		r.picture.Scrolled(event)
		r.turn()
	}
	if moved := r.picture.Pointer().At.Sub(before).Length(); moved > 1 || r.picture.Zoom().Scale != 8*scale {
		t.Errorf("the point moved by %.2f pixels, at a scale of %v", moved, r.picture.Zoom().Scale)
	}
}

func TestToolsWorkByKeyboardAlone(t *testing.T) {
	r := newRig(t, smallDemo)
	var events []string
	note := func(name string) func(picture.Pointer) {
		return func(p picture.Pointer) { events = append(events, fmt.Sprint(name, p.At)) }
	}
	r.press("1")
	r.picture.UseTool(&picture.Tool{Press: note("press"), Drag: note("drag"), Release: note("release"), Holds: func() bool { return true }})
	r.press("Alt+Shift+Left", "Alt+Shift+Left", "Alt+Shift+Up", "Alt+Shift+Up", "Alt+Right", "Enter", "Alt+Shift+Down", "Enter", "Escape")
	if got := strings.Join(events, " "); got != "press{1 0} drag{1 24} release{1 24}" || r.picture.Tool() != nil {
		t.Errorf("the tool heard %s", got)
	}
}

type concealingSource struct{ frame.Source }

func (concealingSource) Concealed() string { return "error while decoding" }

func TestDamageThatTheDecoderHidesIsReportedOnce(t *testing.T) {
	r := newRig(t)
	source := fixture.NewSource(frame.Layout{Width: 16, Height: 16, Bits: 8, Pixel: frame.Grey}, 4, 100, func(int, *frame.Frame) error { return nil })
	r.opener.Open(workspace.Request{Name: "video", Source: concealingSource{source}}, nil)
	r.wait("the warning", func() bool { return strings.Contains(r.noticeText(), "made up pixels") })
	r.press("Escape")
	r.ws.Leader.WarnOfConcealment()
	if r.noticeText() != "" {
		t.Errorf("said again: %s", r.noticeText())
	}
}
