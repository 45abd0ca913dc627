//go:build !nogui

package measure

import (
	"cmp"
	"context"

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

	scale     *scaleSection
	tools     *toolbox
	empty     *ui.Paragraph
	results   *itemlist.List
	names     []string
	resultRow *fyne.Container
	tracking  *trackingSection
}

func newPanel(m *measurer) *panel {
	p := &panel{measurer: m, scale: newScaleSection(m), empty: ui.Note("Choose a tool. It says what to click.")}
	p.results = itemlist.New(sidepanel.Width, func(i int) { m.visit(p.names[i]) })
	isChosen := func() bool { return m.chosen != "" }
	rename := m.Actions.Add(action.Action{Label: "Rename the result…", Group: action.MeasureResult, Unlisted: true, Enabled: isChosen, Run: m.askName})
	remove := m.Actions.Add(action.Action{Label: "Delete the result", Group: action.MeasureResult, Keys: []string{"Delete"}, Icon: look.Delete, Enabled: isChosen, Run: m.remove})
	m.Actions.Add(action.Action{Label: "Measurements on the picture", Group: action.ViewMarks, Checked: func() bool { return !p.hidden }, Run: func() {
		p.hidden = !p.hidden
		m.Picture.Redraw()
	}})
	save := m.Actions.Add(action.Action{Label: "Save all results of this kind as CSV…", Group: action.MeasureSave, Unlisted: true, Enabled: p.canSave, Run: p.saveAll})

	p.tools = newToolbox(m)
	p.resultRow = container.NewBorder(nil, nil, nil, m.Actions.PanelButton(remove, ""),
		container.NewGridWithColumns(2, m.Actions.PanelButton(rename, "Rename…"), m.Actions.PanelButton(save, "Save CSV…")))
	p.tracking = newTrackingSection(m.tracker)
	p.tab = m.Tabs.Add(sidepanel.Tab{Title: "Results", Order: sidepanel.Results, OnShow: m.refresh, OnHide: m.Picture.Redraw, Content: ui.Column(
		p.scale.content,
		ui.Heading("Tools"), p.tools.grid, m.mapper.section,
		ui.Heading("Results"), p.empty, p.results.Container, p.resultRow,
		p.tracking.content)})
	return p
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	set := p.marks()
	p.scale.show()
	var items []itemlist.Item
	for i, m := range set.Measurements {
		items = append(items, itemlist.Item{Name: m.Name, Value: p.readings[i], Colour: measurementColour})
	}
	for i, t := range set.Tracks {
		items = append(items, itemlist.Item{Name: t.Name, Value: cmp.Or(p.live.results[t.Name].headline, analyses.Extent(t)), Colour: trackColour(i)})
	}
	p.names = p.names[:0]
	for i, item := range items {
		p.names, items[i].Chosen = append(p.names, item.Name), item.Name == p.chosen
	}
	p.results.Set(items)
	ui.SetVisible(p.empty, len(items) == 0)
	ui.SetVisible(p.resultRow, len(items) > 0)
	p.tracking.show()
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
			return analyses.Series(ctx, analyses.In(marks.Set{Tracks: set.Tracks, CFC: set.CFC}), in)
		}))
	case len(chosen.Kind.Views) == 0:
		p.save("measurements", ".csv", chosen, csvWriter(func(_ context.Context, in analysis.Input) (*table.Table, error) {
			return analyses.Values(analyses.In(set), in), nil
		}))
	default:
		p.save(p.chosen, ".csv", chosen, csvWriter(p.plot.figure.Table))
	}
}
