//go:build !nogui

package app

import (
	"strings"
	"testing"

	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/workspace/marks"
)

func TestStabilizeIsRefusedOnNoiseAndStillTakesADraggedRectangle(t *testing.T) {
	fixture.SkipUnderRace(t)
	r := newRig(t, "gen:noise,size=64x48,frames=5")
	r.press("Shift+F", "S", "S", "Enter")
	r.expectFilters("")
	r.notices.Clear()
	r.dragOnPicture(marks.Point{X: 10, Y: 10}, marks.Point{X: 29, Y: 29})
	r.expectFilters("")
	if text := r.noticeText(); !strings.Contains(text, "stabilize=10,10,20,20") || !strings.Contains(text, "nothing to follow") {
		t.Errorf("the notice is %q", text)
	}
}
