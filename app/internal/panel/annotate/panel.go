//go:build !nogui

package annotate

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/workspace/marks"
)

// The panel has the figures, the chosen annotation's settings, the list of all, and the drawing of tracks.
type panel struct {
	*annotator
	tab *sidepanel.Tab

	swatches                   []*ui.Button
	size, track, trail, length *ui.Button
	text, first, last          *ui.Entry
	patches, names, scale      *ui.Check
	// hidden says why the chosen annotation is not on the picture.
	hidden *ui.Paragraph
	// empty says how to begin.
	empty  *ui.Paragraph
	reason hiding

	list   *itemlist.List
	listed []marks.Annotation
	// These sections come and go.
	ofChosen, ofAll, ofTracks *fyne.Container
}

func newPanel(a *annotator) *panel {
	p := &panel{annotator: a, hidden: ui.NewParagraph("", look.Warning),
		empty: ui.Note("Choose a shape above, and draw it on the picture. It can show for some frames only, and follow a track. Exports as displayed carry it.")}
	figures := container.NewGridWithColumns(len(a.starters))
	for _, starter := range a.starters {
		figures.Add(a.Actions.PanelButton(starter, ""))
	}
	p.size, p.track, p.trail, p.length = ui.NewMenuButton("", a.sizeItems), ui.NewMenuButton("", a.trackItems), ui.NewMenuButton("", a.trailItems), ui.NewMenuButton("", a.lengthItems)

	p.list = itemlist.New(sidepanel.Width, func(i int) {
		a.ws.VisitAnnotation(p.listed[i])
		a.pen.takeUp()
		a.choose(p.listed[i].Name)
	})
	p.list.Offers = func(i int) []ui.MenuItem { return a.menuOf(p.listed[i].Name) }
	p.ofAll = ui.Column(ui.Heading("Annotations"), p.list.Container)

	p.patches = ui.NewCheck("Patches", func(on bool) { a.editStyle(func(s *marks.Style) { s.NoPatches = !on }) })
	p.names = ui.NewCheck("Names", func(on bool) { a.editStyle(func(s *marks.Style) { s.NoNames = !on }) })
	p.scale = ui.NewCheck("Draw the calibration", func(on bool) { a.editStyle(func(s *marks.Style) { s.NoCalibration = !on }) })
	p.ofTracks = ui.Column(ui.Heading("Tracks"), ui.Form(label("Trail"), p.trail, label("Length"), p.length), container.NewGridWithColumns(2, p.patches, p.names))

	p.tab = a.Tabs.Add(sidepanel.Tab{Title: title, StoredAs: "Draw", Order: sidepanel.Annotations, OnShow: p.show, Content: ui.Column(
		ui.Heading("Figure"), figures, p.palette(), ui.Form(label("Size"), p.size), p.empty, p.chosenSection(), p.ofAll, p.hidden, p.ofTracks, p.scale)})
	return p
}

// label lines up the fields of the panel's several forms.
func label(text string) fyne.CanvasObject { return ui.Wide(52, ui.Label(text)) }

func (p *panel) palette() fyne.CanvasObject {
	const side = 16
	row := container.NewGridWithColumns(len(marks.Palette))
	for _, swatch := range marks.Palette {
		button := ui.NewButton("", func() { p.setColour(swatch.Colour) })
		button.Kind, button.Tip = ui.Flat, swatch.Name
		dot := &canvas.Circle{FillColor: swatch.Colour.NRGBA(), StrokeColor: look.Faint, StrokeWidth: 1}
		p.swatches = append(p.swatches, button)
		row.Add(ui.Arrange(fyne.NewSize(side, ui.ControlHeight), func(size fyne.Size) {
			button.Resize(size)
			ui.Place(dot, (size.Width-side)/2, (size.Height-side)/2, side, side)
		}, button, dot))
	}
	return row
}

func (p *panel) chosenSection() fyne.CanvasObject {
	p.text = ui.NewEntry("none", func(text string) { p.report(p.setText(text)) })
	bound := func(placeholder string, set func(marks.Span, marks.Bound) marks.Span) *ui.Entry {
		return ui.NewEntry(placeholder, func(text string) {
			b, err := marks.ParseBound(text)
			if chosen := p.current(); err == nil && chosen != nil {
				p.setFrames(set(chosen.Frames, b))
			}
			p.report(err)
		})
	}
	p.first, p.last = bound("the first frame", marks.Span.From), bound("the last frame", marks.Span.Until)
	beside := func(o, button fyne.CanvasObject) fyne.CanvasObject {
		return container.NewBorder(nil, nil, nil, button, o)
	}
	p.ofChosen = ui.Column(ui.Form(label("Text"), p.text,
		label("From"), beside(p.first, p.Actions.PanelButton(p.begin, "This frame")),
		label("Until"), beside(p.last, p.Actions.PanelButton(p.end, "This frame")),
		label("Follows"), p.track),
		beside(container.NewGridWithColumns(2, p.Actions.PanelButton(p.always, "All frames"), p.Actions.PanelButton(p.copy, "Duplicate")), p.Actions.PanelButton(p.erase, "")))
	return p.ofChosen
}

// showChoice writes the ticked item on a button, or else another text.
func showChoice(button *ui.Button, items []ui.MenuItem, other string) {
	if i := slices.IndexFunc(items, func(item ui.MenuItem) bool { return item.Checked }); i >= 0 {
		other = items[i].Label
	}
	button.SetText(other)
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	set := p.ws.Leader.Marks()
	for i, item := range p.colourItems() {
		p.swatches[i].SetOn(item.Checked)
	}
	showChoice(p.size, p.sizeItems(), fmt.Sprint(p.looks().Size, "×"))
	p.showChosen()
	p.showList(set)
	p.trail.SetText(trailNames[set.Style.Trail])
	p.length.SetText(lengthName(set.Style.TrailLength()))
	p.length.SetEnabled(set.Style.Trail != marks.TrailNone)
	p.patches.Set(!set.Style.NoPatches)
	p.names.Set(!set.Style.NoNames)
	p.scale.Set(!set.Style.NoCalibration)
	// It stays while none is chosen, so that a click does not move the list under the pointer.
	ui.SetVisible(p.ofChosen, len(set.Annotations) > 0)
	ui.SetVisible(p.empty, len(set.Annotations) == 0)
	ui.SetVisible(p.ofAll, len(set.Annotations) > 0)
	ui.SetVisible(p.ofTracks, len(set.Tracks) > 0)
	ui.SetVisible(p.scale, set.IsCalibrated() || set.Axes != nil)
	p.explain()
	p.tab.Content.Refresh()
}

func (p *panel) showChosen() {
	chosen := cmp.Or(p.current(), new(marks.Annotation))
	p.text.Set(chosen.Text)
	p.first.Set(chosen.Frames.First.String())
	p.last.Set(chosen.Frames.Last.String())
	p.track.SetText(ui.Shorten(cmp.Or(chosen.Track, noTrack), 170))
	p.track.SetEnabled(p.chosen != "")
	for _, e := range []*ui.Entry{p.text, p.first, p.last} {
		ui.SetEnabled(e, p.chosen != "")
	}
}

func (p *panel) showList(set marks.Set) {
	p.listed = slices.SortedFunc(slices.Values(set.Annotations), func(a, b marks.Annotation) int { return natural.Compare(a.Name, b.Name) })
	var items []itemlist.Item
	for _, a := range p.listed {
		item := itemlist.Item{Name: a.Name, Value: describe(a.Frames), Colour: a.Colour.NRGBA(), Chosen: a.Name == p.chosen}
		if a.Text != "" {
			item.Name += ": " + a.Text
		}
		items = append(items, item)
	}
	p.list.Set(items)
}

func describe(s marks.Span) string {
	switch {
	case s.First.IsSet && s.Last.IsSet:
		return fmt.Sprint(s.First, " to ", s.Last)
	case s.First.IsSet:
		return fmt.Sprint("from ", s.First)
	case s.Last.IsSet:
		return fmt.Sprint("until ", s.Last)
	}
	return "all frames"
}

// A hiding is why an annotation is not on the picture.
type hiding string

const (
	outsideItsFrames hiding = "The chosen one does not show in this frame."
	withoutItsTrack  hiding = "The chosen one is hidden, since its track has no position in this frame."
)

// explain follows every frame.
func (p *panel) explain() {
	if !p.Tabs.IsShowing(p.tab) || p.ws.Leader == nil || !p.ws.Leader.Shown.Exists() {
		return
	}
	var reason hiding
	var chosen marks.Annotation
	r := p.ws.Leader
	if p.current() != nil {
		chosen = *p.current()
	}
	if _, found := r.Marks().Shift(chosen, r.Shown.Number(), r.Streams().Chain.Map.Stabilized()); !found {
		reason = withoutItsTrack
	}
	if !chosen.Frames.Has(r.Shown.Number()) {
		reason = outsideItsFrames
	}
	if reason != p.reason {
		p.reason = reason
		p.hidden.SetText(string(reason))
		p.tab.Content.Refresh()
	}
}
