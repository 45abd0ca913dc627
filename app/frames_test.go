//go:build !nogui

package app

import (
	"testing"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
)

// Fyne's own Refresh allocates in the real driver, but not in this one.
func TestShowingAFrameAllocatesNothing(t *testing.T) {
	r := newRig(t, smallDemo, smallDemo)
	r.press("Shift+Right", "I", "Ctrl+1", "R", "Space")
	r.settle()
	r.doc.player.Pause()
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
	// The count is the whole program's, so it is taken when prefetching has ended.
	r.wait("a full cache", func() bool { return r.timeline.polls < 9 })
	allocations := testing.AllocsPerRun(20, func() {
		r.doc.shown.serial++
		r.doc.present()
		for _, raster := range rasters {
			pixelsOf(raster)
		}
	})
	if allocations > 0 || len(rasters) < 8 {
		t.Errorf("%v allocations for each frame, in %d rasters", allocations, len(rasters))
	}
}
