//go:build !nogui

package app

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/scene"
)

// eventful has a flash in frames 100 and 200, and lacks frame 250.
func eventful(t *testing.T) string {
	return sceneFile(t, scene.Without(scene.Grey(48, 32, 300).Film(func(i int) scene.Light {
		return scene.Flat(60).Spot(24, 16, 4, map[int]float64{100: 90, 200: 180}[i])
	}), func(i int) bool { return i == 250 }))
}

func TestKeysJumpBetweenEventsAndFaults(t *testing.T) {
	r := newRig(t, eventful(t))
	r.run("Events panel")
	r.waitForText("Gap before frame 251")
	for _, step := range []struct {
		key  string
		want frame.Number
	}{{"]", 100}, {"]", 200}, {"]", 200}, {"H", 251}, {"[", 200}} {
		r.press(step.key)
		r.expectFrame(step.want)
	}
	r.press("Y")
	if r.ws.Leader.Recipe().Frames.String() != "195:205" || !strings.Contains(r.noticeText(), "no later event") {
		t.Errorf("trimmed to %v, with the notices %q", r.ws.Leader.Recipe().Frames, r.noticeText())
	}

	r.timeline.MouseIn(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(r.timeline.Span().X(200), onTrack)}})
	card := r.timeline.Card
	r.wait("the thumbnail of the flash", func() bool {
		middle := card.Thumbnail.Rect.Size().Div(2)
		return card.Thumbnail.RGBAAt(middle.X, middle.Y).G > 200
	})
	if got := card.Lines[len(card.Lines)-1].Text; got != "Event · Frame 200" {
		t.Errorf("the card says %q", got)
	}
}

func TestMarkersAreNamedVisitedAndRemoved(t *testing.T) {
	r := newRig(t, "gen:noise,size=32x32,frames=20")
	r.press("Right", "M", "M")
	r.answer("impact")
	r.press("End", "M", "PageUp")
	r.expectFrame(1)
	if markers := r.ws.Leader.Markers(); len(markers) != 2 || markers[0].Name != "impact" {
		t.Errorf("got %+v", markers)
	}
	r.press("Shift+M")
	if len(r.ws.Leader.Markers()) != 1 {
		t.Errorf("left %+v", r.ws.Leader.Markers())
	}
}
