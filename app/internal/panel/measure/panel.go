//go:build !nogui

package measure

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/itemlist"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/marks"
)

// The panel offers the tools by name, and lists their results.
type panel struct {
	*measurer
	tab *sidepanel.Tab
	// hidden keeps the marks off the picture.
	hidden bool

	scale, empty        *ui.Paragraph
	results             *itemlist.List
	names               []string
	resultRow, trackRow *fyne.Container
}

func newPanel(m *measurer) *panel {
	t := m.tracker
	p := &panel{measurer: m, scale: ui.Note(""), empty: ui.Note("Choose a tool. It says what to click.")}
	p.results = itemlist.New(sidepanel.Width, func(i int) { m.visit(p.names[i]) })
	reset := m.Actions.Add(action.Action{Label: "Remove the calibration and axes", Group: action.MeasureScale, Icon: look.Delete,
		Enabled: func() bool { return m.ws.Leader.Scale().IsSet() },
		Run: func() {
			m.ws.Leader.EditMarks("Remove the scale", func(s *marks.Set) { s.Calibration, s.Axes = marks.Calibration{}, nil })
		}})
	isChosen := func() bool { return m.chosen != "" }
	rename := m.Actions.Add(action.Action{Label: "Rename the result…", Group: action.MeasureResult, Enabled: isChosen, Run: m.askName})
	remove := m.Actions.Add(action.Action{Label: "Delete the result", Group: action.MeasureResult, Keys: []string{"Delete"}, Icon: look.Delete, Enabled: isChosen, Run: m.remove})
	m.Actions.Add(action.Action{Label: "Measurements on the picture", Group: action.ViewMarks, Checked: func() bool { return !p.hidden }, Run: func() {
		p.hidden = !p.hidden
		m.Picture.Redraw()
	}})
	save := m.Actions.Add(action.Action{Label: "Save all results of this kind as CSV…", Group: action.MeasureSave, Enabled: p.canSave, Run: p.saveAll})

	tools := container.NewGridWithColumns(2)
	for _, kind := range analyses.Kinds {
		button := m.Actions.PanelButton(m.starters[kind], cmp.Or(kind.Button, kind.Title))
		button.Leading = true
		tools.Add(button)
	}
	axes := m.Actions.PanelButton(m.axes.Action, "Axes")
	axes.Icon = look.Axes
	p.resultRow = container.NewBorder(nil, nil, nil, m.Actions.PanelButton(remove, ""),
		container.NewGridWithColumns(2, m.Actions.PanelButton(rename, "Rename…"), m.Actions.PanelButton(save, "Save CSV…")))
	p.trackRow = container.NewGridWithColumns(3, m.Actions.PanelButton(t.back, "Back"), m.Actions.PanelButton(t.correct.Action, "Correct"), m.Actions.PanelButton(t.onwards, "On"))
	p.tab = m.Tabs.Add(sidepanel.Tab{Title: "Results", Order: sidepanel.Results, OnShow: m.refresh, OnHide: m.Picture.Redraw, Content: ui.Column(
		ui.Heading("Scale"), p.scale,
		container.NewBorder(nil, nil, nil, m.Actions.PanelButton(reset, ""), container.NewGridWithColumns(2, m.Actions.PanelButton(m.calibrate.Action, "Calibrate"), axes)),
		ui.Heading("Tools"), tools, m.mapper.section,
		ui.Heading("Results"), p.empty, p.results.Container, p.resultRow,
		ui.Heading("Tracking"), p.trackRow, p.trackingForm())})
	return p
}

func (p *panel) trackingForm() fyne.CanvasObject {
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

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	set := p.marks()
	p.scale.SetText("Not calibrated: lengths are in pixels.")
	if !set.Calibration.IsZero() {
		p.scale.SetText(p.ws.Leader.Scale().String() + ".")
	}
	var items []itemlist.Item
	for i, m := range set.Measurements {
		items = append(items, itemlist.Item{Name: m.Name, Value: p.readings[i], Colour: measurementColour})
	}
	for i, t := range set.Tracks {
		items = append(items, itemlist.Item{Name: t.Name, Value: analyses.Extent(t), Colour: trackColour(i)})
	}
	p.names = p.names[:0]
	for i, item := range items {
		p.names, items[i].Chosen = append(p.names, item.Name), item.Name == p.chosen
	}
	p.results.Set(items)
	ui.SetVisible(p.empty, len(items) == 0)
	ui.SetVisible(p.resultRow, len(items) > 0)
	ui.SetVisible(p.trackRow, set.Track(p.chosen) != nil)
	p.tab.Content.Refresh()
}

// canSave is false for a result whose numbers are those of a plot that is not there.
func (p *panel) canSave() bool {
	kind := p.chosenMark().Kind
	return kind != nil && (kind.Shape.IsTracked() || len(kind.Views) == 0 || p.plot.figure.Table != nil)
}

// saveAll writes all tracks together, and likewise all plain values. Other results
// have the numbers of their plot.
func (p *panel) saveAll() {
	chosen, set := p.chosenMark(), p.marks()
	switch {
	case chosen.Kind.Shape.IsTracked():
		p.save("tracks", ".csv", chosen, csvWriter(func(ctx context.Context, in analysis.Input) (*table.Table, error) {
			return analyses.Series(ctx, analyses.In(marks.Set{Tracks: set.Tracks}), in)
		}))
	case len(chosen.Kind.Views) == 0:
		p.save("measurements", ".csv", chosen, csvWriter(func(_ context.Context, in analysis.Input) (*table.Table, error) {
			return analyses.Values(analyses.In(set), in), nil
		}))
	default:
		p.save(p.chosen, ".csv", chosen, csvWriter(p.plot.figure.Table))
	}
}
