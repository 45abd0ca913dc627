//go:build !nogui

package app

import (
	"runtime"
	"testing"
	"time"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/mainloop"
)

// Fyne's own Refresh allocates in the real driver, but not in this one.
func TestShowingAFrameAllocatesNothing(t *testing.T) {
	const short = "gen:demo,size=64x48,frames=30"
	r := newRig(t, short, short)
	r.press("Shift+Right", "I", "Ctrl+1", "R", "Space")
	r.settle()
	hover := &desktop.MouseEvent{}
	hover.Position.X, hover.Position.Y = 200, 150
	r.picture.MouseIn(hover)
	var rasters []*canvas.Raster
	for _, o := range r.visible() {
		if raster, ok := o.(*canvas.Raster); ok {
			rasters = append(rasters, raster)
		}
	}
	showFrame := func() {
		before := r.ws.Leader.Shown.Index
		for deadline := time.Now().Add(30 * time.Second); r.ws.Leader.Shown.Index == before; runtime.Gosched() {
			if time.Now().After(deadline) {
				t.Fatal("the frame did not come")
			}
			mainloop.Turn()
		}
		for _, raster := range rasters {
			pixelsOf(raster)
		}
	}
	// The count is the whole program's, so it includes any prefetching that goes on.
	allocations := testing.AllocsPerRun(5, showFrame)
	for deadline := time.Now().Add(10 * time.Second); allocations > 0 && time.Now().Before(deadline); {
		allocations = testing.AllocsPerRun(5, showFrame)
	}
	if allocations > 0 || len(rasters) < 8 {
		t.Errorf("%v allocations for each frame, in %d rasters", allocations, len(rasters))
	}
}
