//go:build !nogui

package timeline

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
)

// Offer adds to the menu of a right click on a frame. Near says which frames lie within a few pixels of it.
func (t *Timeline) Offer(s action.Section, items func(index int, near frame.Range) []ui.MenuItem) {
	t.actions.Offer(s, func() []ui.MenuItem { return items(t.Span().Index(t.scrub.at.X), t.near()) })
}

// TappedSecondary implements fyne.SecondaryTappable.
func (t *Timeline) TappedSecondary(e *fyne.PointEvent) {
	if t.ws.Leader == nil {
		return
	}
	t.scrub.at = e.Position
	t.MouseOut()
	t.actions.ShowOffers(e.AbsolutePosition, action.TimelineMark, action.TimelineGeneral)
}

func (t *Timeline) near() frame.Range {
	const reach = 4
	s := t.Span()
	return frame.Range{First: s.Index(t.scrub.at.X - reach), Last: s.Index(t.scrub.at.X + reach)}
}
