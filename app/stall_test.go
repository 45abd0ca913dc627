//go:build !nogui

package app

import (
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
)

// A farDrive holds a stamped recording. It is slow, so that opening reads few of the
// stamps, and it can stall.
type farDrive struct {
	frame.Steady
	stalled atomic.Bool
	back    chan struct{}
}

func (d *farDrive) wait() {
	if d.stalled.Load() {
		<-d.back
	}
}

func (d *farDrive) Time(index int) (frame.Time, bool) {
	d.wait()
	time.Sleep(200 * time.Microsecond)
	return d.Steady.Time(index)
}

func openOnFarDrive(t *testing.T) (*rig, *farDrive) {
	r, drive := newExportRig(t), &farDrive{Steady: frame.Steady{Rate: 1000}, back: make(chan struct{})}
	source := fixture.NewSource(frame.Layout{Width: 32, Height: 32, Bits: 8, Pixel: frame.Grey}, 100_000, 1000, func(int, *frame.Frame) error {
		drive.wait()
		return nil
	})
	source.Facts.Stamped, source.Facts.Timeline = true, drive
	r.opener.Open(workspace.Request{Name: "far", Source: source}, nil)
	r.expectFrame(0)
	drive.stalled.Store(true)
	return r, drive
}

func (r *rig) paintAll() {
	r.turn()
	for _, o := range r.visible() {
		if raster, ok := o.(*canvas.Raster); ok {
			pixelsOf(raster)
		}
	}
}

func TestWindowStaysAliveWhileTheDriveStalls(t *testing.T) {
	// A call that waited for the drive would never return.
	fixture.Watchdog(t)
	r, drive := openOnFarDrive(t)
	r.ws.Leader.EditMarks("Speed", func(s *marks.Set) {
		s.Measurements = []marks.Measurement{{Kind: "speed", Name: "far", Points: []marks.Spot{{Frame: 30_000}, {Frame: 60_000, Point: marks.Point{X: 30}}}}}
	})
	at := func(index int) fyne.Position { return fyne.NewPos(r.timeline.Span().X(index), onTrack) }
	for _, keys := range []string{"Shift+T", "Space", "Space", "Ctrl+Right I", "Z", "Z X", "T", "M", "Ctrl+6", "Ctrl+3", "Ctrl+4", "Ctrl+E", "Escape", "Ctrl+Shift+C", "Escape"} {
		r.press(strings.Fields(keys)...)
		r.paintAll()
		if r.dialogs.Top() == nil {
			r.drag(r.timeline, at(20_000), at(50_000))
			r.timeline.MouseIn(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: at(70_000)}})
			r.paintAll()
		}
	}
	expectWords(t, r.screenText(), "far …")
	r.press("Ctrl+G")
	r.answer("77.777 s")
	r.expectReading("Frame 0; Time 0.00000 s")

	close(drive.back)
	r.expectFrame(77_777)
	r.expectReading("Frame 77777; Time 77.77700 s")
	r.waitForText("1.000 ± 0.024 px/s")
}

func TestQuittingSavesAndEndsWhileTheDriveStalls(t *testing.T) {
	fixture.Watchdog(t)
	r, drive := openOnFarDrive(t)
	r.press("M", "End")
	r.turn()
	_, _ = r.finish()
	saved, _ := filepath.Glob(filepath.Join(recipe.UserStore().Dir, "*"+recipe.Suffix))
	if len(saved) != 1 || len(must(recipe.Read(saved[0])).Marks.Markers) != 1 {
		t.Errorf("saved %v", saved)
	}
	close(drive.back)
	r.ws.Scheduler().Close()
}
