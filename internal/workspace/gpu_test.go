package workspace

import (
	"strings"
	"sync/atomic"
	"testing"

	"example.org/jlx/internal/gpu"
	"example.org/jlx/internal/testkit/fixture"
)

func TestFailureOfTheGPUIsToldOnceAfterARecordingHasOpened(t *testing.T) {
	fixture.Watchdog(t)
	// With no memory it fails at once.
	device := gpu.Start(gpu.Options{})
	defer device.Close()
	w := New(Config{GPU: device})
	defer w.Close()
	var events []string
	w.Opened.Add(func(*Recording) { events = append(events, "opened") })
	w.Noticed.Add(func(n Notice) { events = append(events, n.Text) })
	for range 2 {
		opened := false
		w.Open(Request{Name: "gen:demo,size=64x48"}, func(_ *Recording, err error) {
			w.Fail(err)
			w.Post(func() { opened = true })
		})
		if err := w.RunUntil(t.Context(), func() bool { return opened }); err != nil {
			t.Fatal(err)
		}
	}
	if len(events) != 3 || !strings.HasPrefix(events[1], "The GPU is not used") {
		t.Errorf("the events are %q", events)
	}
}

func TestPausedGPUStartsAfterTheFirstPicture(t *testing.T) {
	fixture.Watchdog(t)
	device := gpu.Start(gpu.Options{Paused: true})
	defer device.Close()
	w := New(Config{GPU: device})
	defer w.Close()
	var shown atomic.Bool
	w.Shown.Add(func(*Recording) { shown.Store(true) })
	device.OnFailure(func(error) {
		if !shown.Load() {
			t.Error("it started before the picture")
		}
	})
	told := false
	w.Noticed.Add(func(Notice) { told = true })
	w.Open(Request{Name: "gen:demo,size=64x48"}, func(_ *Recording, err error) { w.Fail(err) })
	if err := w.RunUntil(t.Context(), func() bool { return told }); err != nil || !shown.Load() {
		t.Errorf("a notice came before the picture, or none: %v", err)
	}
}
