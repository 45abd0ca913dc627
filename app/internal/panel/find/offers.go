//go:build !nogui

package find

import (
	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/workspace"
)

// addOffers fills the menus of a right click on an event or a marker, in their lists and on the timeline.
func (p *panel) addOffers() {
	p.events.Offers = func(i int) []ui.MenuItem {
		e := p.strongest[i]
		return append([]ui.MenuItem{p.Actions.Item("Go to its peak", func() { p.ws.GoTo(e.Peak) })}, p.eventItems(e)...)
	}
	p.markers.Offers = func(i int) []ui.MenuItem {
		m := p.ws.Leader.Markers()[i]
		return append([]ui.MenuItem{p.Actions.Item("Go to this marker", func() { p.ws.GoTo(m.Index) })}, p.markerItems(m)...)
	}
	p.faults.Offers = func(i int) []ui.MenuItem {
		f := p.findings[i]
		return []ui.MenuItem{p.Actions.Item("Go to this fault", func() { p.goToFinding(f) })}
	}
	p.Timeline.Offer(action.TimelineMark, func(index int, near frame.Range) (items []ui.MenuItem) {
		for _, m := range p.ws.Leader.Markers() {
			if m.Index >= near.First && m.Index <= near.Last && (items == nil || m.Index <= index) {
				items = p.markerItems(m)
			}
		}
		if e, found := p.survey.Result.Nearest(index); found && e.First <= near.Last && e.Last >= near.First {
			items = append(items, p.eventItems(e)...)
		}
		return items
	})
}

func (f *finder) eventItems(e activity.Event) []ui.MenuItem {
	return []ui.MenuItem{f.Actions.Item("Trim to this event", func() {
		f.ws.GoTo(e.Peak)
		f.trimToEvent()
	})}
}

func (f *finder) markerItems(m workspace.PlacedMarker) []ui.MenuItem {
	leader := f.ws.Leader
	return []ui.MenuItem{f.Actions.Item("Name this marker…", func() { f.askMarkerName(leader, m.Marker) }),
		f.Actions.Item("Remove this marker", func() { leader.RemoveMarker(m.Index) })}
}
