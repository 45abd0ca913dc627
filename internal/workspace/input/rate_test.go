package input

import (
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func TestSuppliedRateSpacesFramesAndKeepsTheTrigger(t *testing.T) {
	for _, c := range []struct {
		name        string
		timeline    frame.Steady
		triggered   bool
		first, last float64
	}{
		{"no rate", frame.Steady{First: 7}, false, 0, 0.1},
		{"no rate but a trigger", frame.Steady{First: -4}, true, -0.04, 0.06},
		{"a wrong rate", frame.Steady{First: -4, Rate: 30}, true, -0.04, 0.06},
		{"every fifth frame saved", frame.Steady{First: -10, Step: 5, Rate: 150}, true, -0.02, 0.08},
	} {
		src := fixture.NewSource(frame.Layout{}, 11, c.timeline.Rate/frame.Rate(max(c.timeline.Step, 1)), nil)
		src.Facts.Timeline, src.Facts.Triggered = c.timeline, c.triggered
		retimed := WithRate(WithRate(src, 7), 100)
		info := retimed.Info()
		first, _ := info.Time(0)
		last, known := info.Time(10)
		if off := max(first-frame.Seconds(c.first), frame.Seconds(c.first)-first, last-frame.Seconds(c.last), frame.Seconds(c.last)-last); !known || off > 1 {
			t.Errorf("%s: from %v to %v s, want %v to %v", c.name, first.Seconds(), last.Seconds(), c.first, c.last)
		}
		if info.Rate != 100 || info.Number(0) != c.timeline.First || WithRate(retimed, 0) != frame.Source(src) {
			t.Errorf("%s: %+v", c.name, info)
		}
	}
}
