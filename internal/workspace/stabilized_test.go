package workspace

import (
	"testing"

	"example.org/jlx/internal/base/flaw"
	"example.org/jlx/internal/workspace/marks"
)

func TestAStabilizedTrackIsRememberedAndTakesNoClickWithoutItsFilter(t *testing.T) {
	newUser(t)
	name := shot(t, 1, 1000)
	c := view(t, name)
	at := marks.Spot{Frame: c.Leader.Info().Number(0), Point: marks.Point{X: 2, Y: 2}}
	held := marks.Track{Name: "Held", Kind: "track", Size: 15, Stabilized: "0,0,8,8", Flaws: flaw.Spans{{Cause: flaw.Unsteady, First: at.Frame, Last: at.Frame}}}.Correct(at)
	c.Leader.EditMarks("Track", func(s *marks.Set) { s.Tracks = append(s.Tracks, held) })
	c.Close()

	c = view(t, name)
	at.X++
	c.PlaceByHand("Held", at, false)
	c.expectNotice("0,0,8,8 stabilized")
	var outcome Tracked
	c.CorrectTrack("Held", at, 0, func(done Tracked) { outcome = done })
	if got := c.Leader.Marks().Track("Held"); outcome.Err == nil || !got.Equal(held) {
		t.Errorf("the track is now %+v (%v)", got, outcome.Err)
	}
}
