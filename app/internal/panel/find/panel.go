//go:build !nogui

package find

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
)

// The panel lists events, markers and faults.
type panel struct {
	*finder
	tab                              *sidepanel.Tab
	events, markers, faults          *itemlist.List
	eventNote, markerNote, faultNote *ui.Paragraph
	// strongest are the events as they are listed, and findings the faults.
	strongest []activity.Event
	findings  []health.Finding
}

func newPanel(f *finder) *panel {
	ws := f.ws
	p := &panel{finder: f, eventNote: ui.Note(""), markerNote: ui.Note(""), faultNote: ui.Note("")}
	p.events = itemlist.New(sidepanel.Width, func(i int) { ws.GoTo(p.strongest[i].Peak) })
	p.markers = itemlist.New(sidepanel.Width, func(i int) { ws.GoTo(ws.Leader.Markers()[i].Index) })
	p.faults = itemlist.New(sidepanel.Width, func(i int) { f.goToFinding(p.findings[i]) })
	p.addOffers()

	next, previous := f.addPair("event", "]", "[", f.jumpToEvent)
	trim := f.Actions.Add(action.Action{Label: "Trim to the nearest event", Group: action.EditRange, Keys: []string{"Y"},
		Enabled: func() bool { return len(f.survey.Result.Events) > 0 }, Run: f.trimToEvent})
	add := f.Actions.Add(action.Action{Label: "Add or name a marker", Group: action.EditMarkers, Keys: []string{"M"}, Icon: look.Flag, Run: f.addMarker})
	remove := f.Actions.Add(action.Action{Label: "Remove this frame's marker", Group: action.EditMarkers, Keys: []string{"Shift+M"}, Icon: look.Delete,
		Enabled: func() bool { _, found := ws.Leader.MarkerAt(ws.Playhead()); return found },
		Run:     func() { ws.Leader.RemoveMarker(ws.Playhead()) }})
	f.addPair("marker", "PageDown", "PageUp", f.jumpToMarker)
	f.addPair("fault", "H", "Shift+H", f.jumpToFinding)

	p.tab = f.Tabs.Add(sidepanel.Tab{Title: "Events", Order: sidepanel.Events, OnShow: p.show, Content: ui.Column(
		// The buttons come first, since the lists grow while the pointer is on its way.
		ui.Heading("Events"),
		container.NewBorder(nil, nil, ui.Row(f.Actions.PanelButton(previous, ""), f.Actions.PanelButton(next, "")), nil, f.Actions.PanelButton(trim, "Trim to event")),
		p.eventNote, p.events.Container,
		ui.Heading("Markers"), container.NewBorder(nil, nil, nil, f.Actions.PanelButton(remove, ""), f.Actions.PanelButton(add, "Add or name")),
		p.markerNote, p.markers.Container,
		ui.Heading("Health"), p.faultNote, p.faults.Container)})
	return p
}

func (p *panel) show() {
	p.Actions.Sync()
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	leader := p.ws.Leader
	var events, markers, faults []itemlist.Item
	p.strongest = slices.SortedStableFunc(slices.Values(p.survey.Result.Events), func(a, b activity.Event) int { return cmp.Compare(b.Score, a.Score) })
	for _, e := range p.strongest {
		events = append(events, itemlist.Item{Name: eventTitle(leader.Info(), e), Value: "score " + units.Significant(e.Score, 2), Colour: activityColour})
	}
	for _, m := range leader.Markers() {
		markers = append(markers, itemlist.Item{Name: m.Name, Value: fmt.Sprint("frame ", m.Frame), Colour: markerColour})
	}
	p.findings = health.Condensed(p.survey.Result.Findings, leader.Info().All())
	for _, f := range p.findings {
		faults = append(faults, itemlist.Item{Name: f.Title(leader.Info()), Colour: faultColour(f)})
	}
	p.events.Set(events)
	p.markers.Set(markers)
	p.faults.Set(faults)

	note := func(items []itemlist.Item, none string) string {
		if len(items) > 0 {
			return ""
		}
		return none
	}
	eventNote, faultNote := note(events, "Nothing stands out from noise and flicker."), note(faults, "No gaps in time, no repeated, blank, dark or saturated frames, and no flicker.")
	doubt := activity.Doubt(leader.Info().Frames)
	switch {
	case p.survey.Failure != nil:
		eventNote, faultNote = "The search stopped. "+printable.Sentence(p.survey.Failure), "Not checked."
	case !p.survey.Result.Final:
		eventNote, faultNote = "Searching whenever the picture rests…", "Faults are listed when the search ends."
	case len(events) == 0 && doubt != "":
		eventNote = doubt + "."
	}
	p.eventNote.SetText(eventNote)
	p.markerNote.SetText(note(markers, "Press M to mark the frame on screen, even while playing."))
	p.faultNote.SetText(faultNote)
	p.tab.Content.Refresh()
}
