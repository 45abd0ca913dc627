package pairing

import (
	"testing"

	"example.org/jlx/frame"
)

func camera(rate frame.Rate, first frame.Number, frames int) *frame.Info {
	return &frame.Info{Frames: frames, Rate: rate, Timeline: frame.Steady{First: first, Rate: rate}}
}

func TestFramesArePairedByTimeFromTheTrigger(t *testing.T) {
	cameras := Pairing{First: camera(10000, -300, 1000), Second: camera(4000, -40, 200)}
	untimed := Pairing{First: cameras.First, Second: camera(0, 0, 200)}
	for name, c := range map[string]struct {
		pairing       Pairing
		first, second frame.Number
		covered       bool
	}{
		"12.5 ms":               {cameras, 125, 50, true},
		"nearer the same frame": {cameras, 126, 50, true},
		"nearer the next frame": {cameras, 127, 51, true},
		"before the trigger":    {cameras, -25, -10, true},
		"within half a frame":   {cameras, -101, -40, true},
		"before the second":     {cameras, -102, -40, false},
		"after the second":      {cameras, 400, 159, false},
		"moved":                 {cameras.Moved(3), 125, 53, true},
		"by number":             {untimed.Moved(-2), 125, 123, true},
		"by number, before":     {untimed, -1, 0, false},
		"by number, after":      {untimed, 200, 199, false},
	} {
		first, _ := c.pairing.First.Index(c.first)
		second, covered := c.pairing.Index(first)
		if got := c.pairing.Second.Number(second); got != c.second || covered != c.covered {
			t.Errorf("%s: frame %d goes with %d, covered %v", name, c.first, got, covered)
		}
	}
}
