//go:build !nogui

package app

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/sheet"
	"example.org/jlx/internal/workspace/marks"
)

// The measurePanel offers the tools by name, and lists their results.
type measurePanel struct {
	*measurer
	tab *tab
	// hidden keeps the marks off the picture.
	hidden bool

	scale, empty        *ui.Paragraph
	results             *itemlist.List
	names               []string
	resultRow, trackRow *fyne.Container
}

func newMeasurePanel(m *measurer) *measurePanel {
	w, t := m.w, m.tracker
	p := &measurePanel{measurer: m, scale: ui.Note(""), empty: ui.Note("Choose a tool. It says what to click.")}
	p.results = itemlist.New(panelWidth, func(i int) { m.visit(p.names[i]) })
	reset := w.addAction(action{label: "Remove the calibration and axes", group: measureScale, icon: look.Delete,
		enabled: func() bool { return gauge.ScaleOf(m.marks()) != gauge.Scale{} },
		run: func() {
			m.edit("Remove the scale", func(s *marks.Set) { s.Calibration, s.Axes = marks.Calibration{}, nil })
		}})
	isChosen := func() bool { return m.chosen != "" }
	rename := w.addAction(action{label: "Rename the result…", group: measureResult, enabled: isChosen, run: m.askName})
	remove := w.addAction(action{label: "Delete the result", group: measureResult, keys: []string{"Delete"}, icon: look.Delete, enabled: isChosen, run: m.remove})
	w.addAction(action{label: "Measurements on the picture", group: viewMarks, checked: func() bool { return !p.hidden }, run: func() {
		p.hidden = !p.hidden
		w.picture.redraw()
	}})
	save := w.addAction(action{label: "Save all results of this kind as CSV…", group: measureSave, enabled: p.canSave, run: p.save})

	tools := container.NewGridWithColumns(2)
	for _, offer := range []struct {
		text   string
		action *action
	}{
		{"Distance", m.placers[marks.Distance].action}, {"Angle", m.placers[marks.Angle].action},
		{"Speed", m.placers[marks.Speed].action}, {"Track", t.follow.action},
		{"Line", m.placers[marks.Line].action}, {"Region", m.placers[marks.Region].action},
		{"Spectrum", t.spectrum.action}, {"Vibration map", m.mapper.toggle},
	} {
		button := w.panelButton(offer.action, offer.text)
		button.Leading = true
		tools.Add(button)
	}
	axes := w.panelButton(m.axes.action, "Axes")
	axes.Icon = look.Axes
	p.resultRow = container.NewBorder(nil, nil, nil, w.panelButton(remove, ""),
		container.NewGridWithColumns(2, w.panelButton(rename, "Rename…"), w.panelButton(save, "Save CSV…")))
	p.trackRow = container.NewGridWithColumns(3, w.panelButton(t.back, "Back"), w.panelButton(t.correct.action, "Correct"), w.panelButton(t.onwards, "On"))
	p.tab = w.addTab(tab{title: "Results", order: resultsTab, onShow: m.refresh, onHide: w.picture.redraw, content: ui.Column(
		ui.Heading("Scale"), p.scale,
		container.NewBorder(nil, nil, nil, w.panelButton(reset, ""), container.NewGridWithColumns(2, w.panelButton(m.calibrate.action, "Calibrate"), axes)),
		ui.Heading("Tools"), tools, m.mapper.section,
		ui.Heading("Results"), p.empty, p.results.Container, p.resultRow,
		ui.Heading("Tracking"), p.trackRow, p.trackingForm())})
	return p
}

func (p *measurePanel) trackingForm() fyne.CanvasObject {
	next := &p.tracker.next
	ways := []string{"Both ways", "Forwards", "Backwards"}
	way := ui.NewSelect(ways, func(choice string) { next.Forwards, next.Backwards = choice != ways[2], choice != ways[1] })
	sides, names := []int{0, 9, 15, 21, 31, 45, 63, 91, 127}, []string{"Automatic"}
	for _, side := range sides[1:] {
		names = append(names, fmt.Sprintf("%d × %d pixels", side, side))
	}
	size := ui.NewSelect(names, func(choice string) { next.Size = sides[slices.Index(names, choice)] })
	return ui.Form(ui.Label("Direction"), way, ui.Label("Patch"), size)
}

func (p *measurePanel) show() {
	if !p.w.isShowing(p.tab) {
		return
	}
	set := p.marks()
	p.scale.SetText("Not calibrated: lengths are in pixels.")
	if !set.Calibration.IsZero() {
		p.scale.SetText(gauge.ScaleOf(set).String() + ".")
	}
	var items []itemlist.Item
	for i, m := range set.Measurements {
		items = append(items, itemlist.Item{Name: m.Name, Value: p.readings[i], Colour: measurementColour})
	}
	for i, t := range set.Tracks {
		value := units.Count(len(t.Fixes), "frame")
		if len(t.Lost) > 0 {
			value += ", then lost"
		}
		items = append(items, itemlist.Item{Name: t.Name, Value: value, Colour: trackColour(i)})
	}
	p.names = p.names[:0]
	for i, item := range items {
		p.names, items[i].Chosen = append(p.names, item.Name), item.Name == p.chosen
	}
	p.results.Set(items)
	ui.SetVisible(p.empty, len(items) == 0)
	ui.SetVisible(p.resultRow, len(items) > 0)
	ui.SetVisible(p.trackRow, set.Track(p.chosen) != nil)
	p.tab.content.Refresh()
}

// isPlotOnly says that the chosen result is a line or a region, whose numbers
// are those of its plot.
func (p *measurePanel) isPlotOnly() bool { return p.plot.suits() && p.marks().Track(p.chosen) == nil }

func (p *measurePanel) canSave() bool {
	return p.chosen != "" && (!p.isPlotOnly() || p.plot.figure.sheet != nil)
}

// save writes all tracks together, and likewise all distances, angles and speeds.
func (p *measurePanel) save() {
	d, set := p.w.doc, p.marks()
	if p.isPlotOnly() {
		d.saveResult(p.chosen, ".csv", writeSheet(p.plot.figure.sheet))
		return
	}
	info, scale := d.info(), gauge.ScaleOf(set)
	if set.Track(p.chosen) == nil {
		d.saveResult("measurements", ".csv", writeSheet(func() *sheet.Sheet { return scale.Sheet(info, set.Measurements) }))
		return
	}
	var motions []*motion.Motion
	for _, t := range set.Tracks {
		m, err := motion.Of(info, t, scale)
		if err != nil {
			p.complain(err)
			return
		}
		motions = append(motions, m)
	}
	d.saveResult("tracks", ".csv", writeSheet(func() *sheet.Sheet {
		var smoothed []*motion.Motion
		for i, m := range motions {
			smoothed = append(smoothed, m.Smoothed(set.Tracks[i].Smoothing))
		}
		return motion.Sheet(smoothed...)
	}))
}
