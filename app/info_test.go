//go:build !nogui

package app

import "testing"

func TestInfoGivesASingleFrameNoRange(t *testing.T) {
	r := newRig(t, "gen:noise,size=32x32,frames=1")
	r.useMouse().Click("Info")
	start, _ := r.ws.Leader.Info().Time(0)
	expectWords(t, r.screenText(), "Frames 1, numbered 0")
	expectWords(t, r.screenText(), "Time "+r.ws.Leader.Clock().Format(start)+" Time zero")
}
