//go:build !nogui

package app

import (
	"testing"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/testkit/control"
	"example.org/jlx/internal/workspace/marks"
)

func TestFullScreenShowsThePictureAloneUntilThePointerMoves(t *testing.T) {
	r := newRig(t, smallDemo+",frames=100")
	m := r.useMouse()
	screen, pointerShows := r.layout.screen, true
	screen.showPointer = func(show bool) { pointerShows = show }
	m.Click("Display", "Full screen")
	expect := func(when string, controls bool) {
		t.Helper()
		if r.picture.Size() != r.canvas.Size() || m.Sees("File") || m.Sees("Gamma") || m.Sees("Fit") {
			t.Fatalf("%s, the picture has %v beside %v", when, r.picture.Size(), m.Controls())
		}
		if all := m.Controls(); (len(all) > 0) != controls || pointerShows != controls {
			t.Fatalf("%s, the controls are %v, and the pointer shows: %v", when, all, pointerShows)
		}
	}
	expect("at first", true)
	screen.rest()
	expect("at rest", false)
	m.Move(control.Point{X: 600, Y: 300})
	expect("after a move", true)
	for _, c := range m.Controls() {
		if c.Y < ui.PositionOf(r.timeline).Y {
			t.Errorf("%q lies above the timeline, on the picture's own labels", c.Label)
		}
	}

	m.Drag(m.onTimeline(10), m.onTimeline(60))
	r.expectFrame(r.ws.Leader.Info().Number(60))
	screen.rest()
	expect("with the pointer on the timeline", true)
	m.RightClick(m.onPicture(marks.Point{X: 30, Y: 20}), "Actual size")
	screen.rest()
	expect("after a menu", false)

	m.Move(control.Point{X: 610, Y: 300})
	m.Click("Leave full screen")
	if r.host.FullScreen() || !m.Sees("File") || !m.Sees("Gamma") || !pointerShows {
		t.Errorf("after leaving there are %v", m.Controls())
	}
	m.Click("Full screen", "Next frame")
	r.press("Ctrl+W")
	if !m.Sees("File") {
		t.Errorf("with no picture there are %v", m.Controls())
	}
}
