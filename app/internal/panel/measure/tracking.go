//go:build !nogui

package measure

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// The trackingSection is the part of the panel that says how features are followed.
type trackingSection struct {
	*tracker
	content, row *fyne.Container
}

func newTrackingSection(t *tracker) *trackingSection {
	s := &trackingSection{tracker: t}
	s.row = container.NewGridWithColumns(3, t.Actions.PanelButton(t.back, "Back"), t.Actions.PanelButton(t.correct.Action, "Correct"), t.Actions.PanelButton(t.onwards, "On"))
	s.content = ui.Column(ui.Heading("Tracking"), s.row, s.form())
	return s
}

func (s *trackingSection) form() fyne.CanvasObject {
	next := &s.next
	ways := []string{"Both ways", "Forwards", "Backwards"}
	way := ui.NewSelect(ways, func(choice string) { next.Forwards, next.Backwards = choice != ways[2], choice != ways[1] })
	sides, names := []int{0, 9, 15, 21, 31, 45, 63, 91, 127}, []string{"Automatic"}
	for _, side := range sides[1:] {
		names = append(names, fmt.Sprintf("%d × %d pixels", side, side))
	}
	size := ui.NewSelect(names, func(choice string) { next.Size = sides[slices.Index(names, choice)] })
	// These are in the order of marks.Models.
	features := []string{"Automatic", "Only shifts", "Shifts and turns", "Turns and deforms", "Blob, by its centroid", "Quadrant marker"}
	feature := ui.NewSelect(features, func(choice string) { next.Model = marks.Models[slices.Index(features, choice)] })
	return ui.Form(ui.Label("Direction"), way, ui.Label("Feature"), feature, ui.Label("Patch"), size)
}

// show keeps the section for when there is a track to go on with, or a tool that makes one.
func (s *trackingSection) show() {
	hasTrack, kind := s.marks().Track(s.chosen) != nil, s.kindInUse()
	ui.SetVisible(s.row, hasTrack)
	ui.SetVisible(s.content, hasTrack || s.Picture.Tool() == s.clicker.tool || analyses.Mark{Kind: kind}.FollowsTracks())
}
