package workspace

import (
	"bytes"
	"slices"
	"sync/atomic"
	"testing"
	"time"
)

// A copyingDrawing keeps the leader's samples. While its gate is set, each Draw
// reports that it has begun and then waits to be let through.
type copyingDrawing struct {
	*drawingLog
	samples []byte
	playing bool
}

type drawingLog struct {
	gated        atomic.Bool
	begun, leave chan struct{}
	draws        atomic.Int32
}

func (d *copyingDrawing) Draw(pictures []Content, playing bool) {
	if d.gated.Load() {
		d.begun <- struct{}{}
		<-d.leave
	}
	if len(pictures) > 0 {
		d.samples, d.playing = append(d.samples[:0], pictures[0].Frame.Pix...), playing
		d.draws.Add(1)
	}
}

// viewDrawn checks that every picture shown comes with its own drawing.
func viewDrawn(t *testing.T) (*client, *drawingLog) {
	newUser(t)
	c, log := newClient(t), &drawingLog{begun: make(chan struct{}), leave: make(chan struct{})}
	c.NewDrawing = func() Drawing { return &copyingDrawing{drawingLog: log} }
	c.Shown.Add(func(r *Recording) {
		if d := c.Drawing().(*copyingDrawing); !bytes.Equal(d.samples, r.Shown.Frame.Pix) || d.playing != c.State.Playing {
			t.Errorf("frame %d is shown with another's drawing", r.Shown.Index)
		}
	})
	c.open(c.Open, Request{Name: "gen:noise,size=32x24,frames=5000"})
	c.await("the first picture", c.Leader.Shown.Exists)
	return c, log
}

func TestANumberWaitsForItsDrawingAndTheNewestFrameWins(t *testing.T) {
	c, log := viewDrawn(t)
	var shown []int
	c.Shown.Add(func(r *Recording) { shown = append(shown, r.Shown.Index) })
	log.gated.Store(true)
	c.GoTo(10)
	<-log.begun
	log.gated.Store(false)
	for _, index := range []int{20, 30} {
		c.GoTo(index)
		for c.Player.State().Index != index {
			c.present()
		}
	}
	if c.Leader.Shown.Index != 0 {
		t.Errorf("frame %d is named while frame 10 is being drawn", c.Leader.Shown.Index)
	}
	log.leave <- struct{}{}
	c.await("frame 30", func() bool { return c.Leader.Shown.Index == 30 })
	if slices.Contains(shown, 20) {
		t.Errorf("the frames shown were %v", slices.Compact(shown))
	}
}

func TestPlayDrawsNoMoreThanIsShown(t *testing.T) {
	c, log := viewDrawn(t)
	c.Player.SetRate(60)
	c.Player.Play()
	c.await("play", func() bool { return c.Leader.Shown.Index > 2 })
	before, from := log.draws.Load(), c.Player.State().Index
	for c.Player.State().Index < from+12 {
		time.Sleep(time.Millisecond)
	}
	if draws := log.draws.Load() - before; draws > 1 {
		t.Errorf("%d pictures were drawn for a screen that showed none", draws)
	}
	c.Player.Pause()
	c.await("the last picture", func() bool { return !c.State.Playing && c.Leader.Shown.Index == c.Player.State().Target })
}

func TestClosingWaitsForTheDrawingThatHoldsAFrame(t *testing.T) {
	c, log := viewDrawn(t)
	before := log.draws.Load()
	log.gated.Store(true)
	c.GoTo(10)
	<-log.begun
	log.gated.Store(false)
	time.AfterFunc(20*time.Millisecond, func() { close(log.leave) })
	c.Close()
	if draws, leases := log.draws.Load()-before, c.Scheduler().Usage().Leases; draws == 0 || leases != 0 {
		t.Errorf("%d drawings had ended at closing, and %d frames were leased", draws, leases)
	}
}
