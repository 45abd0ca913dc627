package gpu

import (
	"bytes"
	"os"
	"slices"
	"testing"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/cli/speed"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/scheduler"
)

func TestSeekIsServedWhileTheDeviceIsBusy(t *testing.T) {
	fixture.Watchdog(t)
	d := startUsable(t, Options{})
	src := must(container.Open(fixture.Root(t, "testdata", "vectors", "scene.jlx")))
	defer src.Close()
	raw := must(os.ReadFile(fixture.Root(t, "testdata", "vectors", "scene.raw")))
	s := scheduler.New(scheduler.Config{Threads: 2, GPU: d})
	defer s.Close()
	st := s.Open(must(speed.Repeat(src)))
	c, size := st.NewCursor(scheduler.Interactive), src.Info().Size()
	expect := func(first, last int) {
		var frames []int
		for index := first; index <= last; index++ {
			frames = append(frames, index)
		}
		c.Hint(scheduler.Hint{Frames: frames})
	}
	want := func(index int) {
		lease := must(c.Get(t.Context(), index))
		defer lease.Release()
		if !bytes.Equal(lease.Frame().Pix, raw[index%src.Info().Frames*size:][:size]) {
			t.Fatalf("frame %d differs", index)
		}
	}

	expect(0, 999)
	for !slices.Equal(st.Cached(), []frame.Range{{First: 0, Last: 999}}) {
		<-c.Ready()
	}
	for index := range 1000 {
		want(index)
	}
	decoded := d.Decoded()
	if decoded == 0 {
		t.Error("the device decoded none of the frames ahead")
	}

	// The device's jobs have the farthest frames, and will never end.
	d.freeze(t)
	expect(2000, 2999)
	for len(d.free) > 0 {
		time.Sleep(time.Millisecond)
	}
	want(2999)
	want(2980)
	if !d.isUsable() || d.Decoded() != decoded {
		t.Error("the device was not busy throughout")
	}
}
