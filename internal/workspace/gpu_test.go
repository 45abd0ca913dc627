package workspace

import (
	"strings"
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
