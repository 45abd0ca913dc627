//go:build !nogui

package app

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/activity"
)

// The findPanel lists events, markers and faults.
type findPanel struct {
	*finder
	tab                              *tab
	events, markers, faults          *itemlist.List
	eventNote, markerNote, faultNote *ui.Paragraph
	// strongest are the events as they are listed.
	strongest []activity.Event
}

func newFindPanel(f *finder) *findPanel {
	w := f.w
	p := &findPanel{finder: f, eventNote: ui.Note(""), markerNote: ui.Note(""), faultNote: ui.Note("")}
	p.events = itemlist.New(panelWidth, func(i int) { w.doc.goTo(p.strongest[i].Peak) })
	p.markers = itemlist.New(panelWidth, func(i int) { w.doc.goTo(w.doc.markers()[i].index) })
	p.faults = itemlist.New(panelWidth, func(i int) { f.goToFinding(f.result.Findings[i]) })

	next, previous := f.addPair("event", findEvents, "]", "[", f.jumpToEvent)
	trim := w.addAction(action{label: "Trim to the nearest event", group: findEvents, keys: []string{"Y"},
		enabled: func() bool { return len(f.result.Events) > 0 }, run: f.trimToEvent})
	add := w.addAction(action{label: "Add or name a marker", group: findMarkers, keys: []string{"M"}, icon: look.Flag, run: func() { w.doc.addMarker() }})
	remove := w.addAction(action{label: "Remove this frame's marker", group: findMarkers, keys: []string{"Shift+M"}, icon: look.Delete,
		enabled: func() bool { _, found := w.doc.markerAt(w.doc.playhead()); return found },
		run:     func() { w.doc.removeMarker(w.doc.info().Number(w.doc.playhead())) }})
	f.addPair("marker", findMarkers, "PageDown", "PageUp", f.jumpToMarker)
	f.addPair("fault", findFaults, "H", "Shift+H", f.jumpToFinding)
	w.addAction(action{label: "List events, markers and faults", group: findList, run: func() { w.showTab(p.tab) }})

	p.tab = w.addTab(tab{title: "Events", order: eventsTab, onShow: p.show, content: ui.Column(
		// The buttons come first, since the lists grow while the pointer is on its way.
		ui.Heading("Events"),
		container.NewBorder(nil, nil, ui.Row(w.panelButton(previous, ""), w.panelButton(next, "")), nil, w.panelButton(trim, "Trim to event")),
		p.eventNote, p.events.Container,
		ui.Heading("Markers"), container.NewBorder(nil, nil, nil, w.panelButton(remove, ""), w.panelButton(add, "Add or name")),
		p.markerNote, p.markers.Container,
		ui.Heading("Health"), p.faultNote, p.faults.Container)})
	return p
}

func (p *findPanel) show() {
	p.w.syncButtons()
	if !p.w.isShowing(p.tab) {
		return
	}
	d := p.w.doc
	var events, markers, faults []itemlist.Item
	p.strongest = slices.SortedStableFunc(slices.Values(p.result.Events), func(a, b activity.Event) int { return cmp.Compare(b.Score, a.Score) })
	for _, e := range p.strongest {
		events = append(events, itemlist.Item{Name: eventTitle(d.info(), e), Value: "score " + units.Significant(e.Score, 2), Colour: activityColour})
	}
	for _, m := range d.markers() {
		markers = append(markers, itemlist.Item{Name: m.Name, Value: fmt.Sprint("frame ", m.Frame), Colour: markerColour})
	}
	for _, f := range p.result.Findings {
		faults = append(faults, itemlist.Item{Name: f.Title(d.info()), Colour: faultColour(f)})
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
	eventNote, faultNote := note(events, "Nothing stands out from noise and flicker."), note(faults, "No gaps in time, no repeated, blank or saturated frames, and no flicker.")
	switch {
	case p.failure != nil:
		eventNote, faultNote = "The search stopped. "+sentence(p.failure), "Not checked."
	case !p.result.Final:
		eventNote, faultNote = "Searching whenever the picture rests…", "Faults are listed when the search ends."
	}
	p.eventNote.SetText(eventNote)
	p.markerNote.SetText(note(markers, "Press M to mark the frame on screen, even while playing."))
	p.faultNote.SetText(faultNote)
	p.tab.content.Refresh()
}
