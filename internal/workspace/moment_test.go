package workspace

import (
	"testing"

	"example.org/jlx/frame"
)

func TestCameraThatWasNotRecordingSaysSoUntilTheNextPicturesCome(t *testing.T) {
	c, _ := fourCameras(t)
	late := c.camera(2)
	c.SetLock(late, Lock{Offset: -frame.Second})
	c.await("the camera to be outside", func() bool { return late.Shown.Outside })
	c.Promote(late)
	c.await("its picture as the leader", func() bool { return c.isOfOpenStreams(c.pipeline.shown.moment.Pictures) && late.Shown.Outside })

	c.GoTo(3)
	c.present()
	if shown := late.Shown; shown.Outside != (shown.Index == 0) {
		t.Errorf("at index %d, outside is %v", shown.Index, shown.Outside)
	}
	c.await("the next picture", func() bool { return late.Shown.Index == 3 && !late.Shown.Outside })
}

func TestTimedCamerasAreInStepOnceOneOfThemTakesOverFromOneWithoutTimes(t *testing.T) {
	c, _ := fourCameras(t)
	c.Remove(c.Cameras()[3])
	c.open(c.Add, Request{Name: "gen:noise,size=40x30,frames=60"})
	c.Promote(c.camera(4))
	c.GoTo(4)
	c.expectFrames(4, 4, 4, 4)
	c.Promote(c.camera(1))
	c.expectFrames(4, 2, 8, 4)
}
