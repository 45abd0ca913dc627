//go:build !nogui

package annotate

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/workspace/marks"
)

var sizes = []struct {
	name   string
	factor float64
}{{"Tiny", 0.5}, {"Small", 0.7}, {"Medium", 1}, {"Large", 1.5}, {"Huge", 2.2}}

// offer returns the menu of a right click on the picture.
func (a *annotator) offer(at picture.Pointer) []ui.MenuItem {
	if found, _ := a.under(at); found != nil && a.ws.ShowsMarks() {
		return a.menuOf(found.Name)
	}
	var items []ui.MenuItem
	if at.Inside {
		items = append(items, ui.MenuItem{Label: title, Items: a.Actions.Items(a.starters...)})
	}
	if len(a.ws.Leader.Marks().Tracks) > 0 && a.ws.ShowsMarks() {
		items = append(items, ui.MenuItem{Label: "Trails", Items: slices.Concat(a.trailItems(), []ui.MenuItem{{}}, a.lengthItems())})
	}
	return items
}

// menuOf chooses an annotation, and returns what can be done to it.
func (a *annotator) menuOf(name string) []ui.MenuItem {
	a.choose(name)
	items := a.Actions.Items(a.retype)
	if !a.pen.isUp() {
		items = append(items, a.Actions.Item("Move or reshape it", a.pen.takeUp))
	}
	items = append(items, ui.MenuItem{Label: "Colour", Items: a.colourItems()}, ui.MenuItem{Label: "Size", Items: a.sizeItems()},
		ui.MenuItem{Label: "Frames", Items: a.Actions.Items(a.begin, a.end, a.always)}, ui.MenuItem{Label: "Follow a track", Items: a.trackItems()})
	return append(items, a.Actions.Items(a.copy, a.erase)...)
}

func (a *annotator) choice(label string, checked bool, run func()) ui.MenuItem {
	item := a.Actions.Item(label, run)
	item.Checked = checked
	return item
}

func (a *annotator) colourItems() (items []ui.MenuItem) {
	for _, swatch := range marks.Palette {
		items = append(items, a.choice(swatch.Name, swatch.Colour.NRGBA() == a.looks().Colour.NRGBA(), func() { a.setColour(swatch.Colour) }))
	}
	return items
}

func (a *annotator) sizeItems() (items []ui.MenuItem) {
	for _, size := range sizes {
		items = append(items, a.choice(size.name, size.factor == cmp.Or(a.looks().Size, 1), func() { a.setSize(size.factor) }))
	}
	return items
}

const noTrack = "No track"

// trackItems offers the tracks nearest to the annotation, if there are many.
func (a *annotator) trackItems() []ui.MenuItem {
	const mostListed = 14
	r, chosen := a.ws.Leader, *a.current()
	tracks := r.TracksNear(chosen, mostListed)
	slices.SortFunc(tracks, natural.Compare)
	items := []ui.MenuItem{a.choice(noTrack, chosen.Track == "", func() { a.follow("") })}
	for _, name := range tracks {
		items = append(items, a.choice(ui.Shorten(name, 240), chosen.Track == name, func() { a.follow(name) }))
	}
	return items
}

func (a *annotator) editStyle(change func(*marks.Style)) {
	a.ws.Leader.EditMarks("Drawing of tracks", func(s *marks.Set) { change(&s.Style) })
}

var trailNames = map[marks.Trail]string{marks.TrailBoth: "Behind and ahead", marks.TrailBehind: "The path so far", marks.TrailNone: "No trail"}

func (a *annotator) trailItems() (items []ui.MenuItem) {
	for _, trail := range []marks.Trail{marks.TrailBoth, marks.TrailBehind, marks.TrailNone} {
		items = append(items, a.choice(trailNames[trail], trail == a.ws.Leader.Marks().Style.Trail, func() {
			a.editStyle(func(s *marks.Style) { s.Trail = trail })
		}))
	}
	return items
}

func lengthName(frames int) string {
	if frames == marks.MaxTrail {
		return "The whole path"
	}
	return fmt.Sprint(frames, " frames")
}

func (a *annotator) lengthItems() (items []ui.MenuItem) {
	for _, frames := range []int{5, 10, 25, 50, 100, marks.DefaultTrail, 2000, marks.MaxTrail} {
		items = append(items, a.choice(lengthName(frames), frames == a.ws.Leader.Marks().Style.TrailLength(), func() {
			a.editStyle(func(s *marks.Style) { s.TrailFrames = frames })
		}))
	}
	return items
}
