//go:build !nogui

package measure

import (
	"cmp"
	"context"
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

// The panel lists the results, and says all that is known of the chosen one. The tools and
// the scale take one row of it.
type panel struct {
	*measurer
	tab *sidepanel.Tab

	scale *scaleSection
	empty *ui.Paragraph
	list  *itemlist.List
	names []string

	rename, saveCSV, discard *action.Action
	// section is about the chosen result.
	section, title *fyne.Container
	doubt          *ui.Paragraph
	tracking       *trackingSection
}

func newPanel(m *measurer) *panel {
	p := &panel{measurer: m, scale: newScaleSection(m), title: container.NewStack(), doubt: ui.NewParagraph("", look.Warning),
		empty: ui.Note("Nothing is measured yet. Choose a tool above, or at the left of the picture. It says what to click.")}
	p.list = itemlist.New(sidepanel.Width, func(i int) { m.visit(p.names[i]) })
	p.list.Page, p.list.Offers = 8, func(i int) []ui.MenuItem { return p.offers(p.names[i]) }
	isChosen := func() bool { return m.chosen != "" }
	p.rename = m.Actions.Add(action.Action{Label: "Rename the result…", Group: action.MeasureResult, Unlisted: true, Enabled: isChosen, Run: m.askName})
	p.discard = m.Actions.Add(action.Action{Label: "Delete the result", Group: action.MeasureResult, Keys: []string{"Delete"}, Icon: look.Delete, Enabled: isChosen, Run: m.remove})
	p.saveCSV = m.Actions.Add(action.Action{Label: "Save all results of this kind as CSV…", Group: action.MeasureSave, Unlisted: true, Enabled: p.canSave, Run: p.saveAll})

	buttons := ui.Bar(m.Actions.BarButton(p.rename, "Rename…"), m.Actions.BarButton(p.saveCSV, "CSV…"), m.Actions.BarButton(p.discard, ""))
	p.section = ui.Column(ui.NewRule(), container.NewBorder(nil, nil, nil, buttons, p.title), p.doubt, m.plot.answer.inPanel)
	p.tracking = newTrackingSection(m.tracker)
	p.tab = m.Tabs.Add(sidepanel.Tab{Title: "Results", Order: sidepanel.Results, OnShow: p.onShow, OnHide: p.onHide, Content: ui.Column(
		container.NewGridWithColumns(3, m.actionsButton("Tools", m.tools()...), p.scale.calibrate, p.scale.zero), p.scale.note,
		m.mapper.section, p.empty, p.list.Container, p.section, p.tracking.content)})
	return p
}

// showEmpty says that nothing is measured, unless there is a result or a map.
func (p *panel) showEmpty() { ui.SetVisible(p.empty, len(p.names) == 0 && p.mapper.result.Map == nil) }

func (p *panel) onShow() {
	p.refresh()
	p.plot.answer.place(true)
}

func (p *panel) onHide() {
	if p.ws.Leader != nil {
		p.plot.answer.place(false)
	}
	p.Picture.Redraw()
}

// tools returns the action that begins each kind, with nil between their groups.
func (m *measurer) tools() (actions []*action.Action) {
	for i, kind := range analyses.Kinds {
		if i > 0 && kind.Group != analyses.Kinds[i-1].Group {
			actions = append(actions, nil)
		}
		actions = append(actions, m.starters[kind])
		if kind == analyses.OfTrack(marks.Track{}) {
			actions = append(actions, m.tracker.clicker.tool.Action)
		}
	}
	return actions
}

// actionsButton returns a button that opens a menu of actions, with a line for each nil.
func (m *measurer) actionsButton(text string, actions ...*action.Action) *ui.Button {
	return ui.NewMenuButton(text, func() []ui.MenuItem {
		items := make([]ui.MenuItem, len(actions))
		for i, a := range actions {
			if a != nil {
				items[i] = m.Actions.MenuItem(a)
			}
		}
		return items
	})
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	p.scale.show()
	var items []itemlist.Item
	p.names = p.names[:0]
	for _, mark := range p.results() {
		item := itemlist.Item{Name: mark.Name, Colour: p.ws.Leader.ColourOf(mark.Name), Chosen: mark.Name == p.chosen}
		if mark.Kind.Shape.IsTracked() {
			item.Value = cmp.Or(p.live.results[mark.Name].headline, analyses.Extent(mark.Track))
		} else {
			item.Value = p.readings[slices.IndexFunc(p.marks().Measurements, func(m marks.Measurement) bool { return m.Name == mark.Name })]
		}
		items, p.names = append(items, item), append(p.names, mark.Name)
	}
	p.list.Set(items)
	p.showEmpty()
	ui.SetVisible(p.section, p.chosen != "")
	title := ui.NewText(ui.Shorten(p.chosen, 120), look.Text)
	title.TextStyle.Bold = true
	p.title.Objects = []fyne.CanvasObject{title}
	p.doubt.SetText(analyses.PointsDoubt(p.chosenMark().Measurement))
	p.tracking.show()
	p.showAnswer()
}

// showAnswer leaves out that of a plot which is not the chosen result's.
func (p *panel) showAnswer() {
	ui.SetVisible(p.plot.answer.inPanel, p.chosen != "" && p.plot.first().Mark.Name == p.chosen)
	p.tab.Content.Refresh()
}

// offers is the menu of a right click on a result. It chooses the result, but leaves the plot as it is.
func (p *panel) offers(name string) []ui.MenuItem {
	p.chosen = name
	p.refresh()
	items := []ui.MenuItem{p.Actions.Item("Show "+menuLabel(name), func() { p.visit(name) })}
	if views := p.plot.viewItems(p.chosenMark()); len(views) > 0 {
		items = append(items, ui.MenuItem{Label: "In the plot", Items: views})
	}
	t := p.tracker
	return append(items, p.Actions.Items(nil, t.correct.Action, t.onwards, t.back, nil, p.rename, p.saveCSV, p.discard)...)
}

// canSave is false for a result whose numbers are those of a plot that is not there.
func (p *panel) canSave() bool {
	kind := p.chosenMark().Kind
	return kind != nil && (kind.Shape.IsTracked() || len(kind.Views) == 0 || p.plot.first().Mark.Name == p.chosen && p.plot.figure.Table != nil)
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
