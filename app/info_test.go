//go:build !nogui

package app

import "testing"

func TestInfoGivesASingleFrameNoRange(t *testing.T) {
	r := newRig(t, smallDemo+",frames=1")
	m := r.useMouse()
	m.Click("Info")
	if !m.Sees("1, numbered 0") || !m.Sees("0 ms") {
		t.Errorf("in view are %v", m.Controls())
	}
}
