//go:build !nogui

package measure

import (
	"context"
	"io"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/analysis"
)

// controls are the row above the plot: what is plotted, how much of it, and saving.
type controls struct {
	plot    *plot
	views   *ui.Select
	row     []fyne.CanvasObject
	content *fyne.Container

	zoomIn, zoomOut, home, all, table *action.Action
	saves                             []*action.Action
}

func newControls(p *plot) *controls {
	c := &controls{plot: p, views: ui.NewSelect(nil, p.chooseView)}
	c.views.MinWidth, c.views.Tip = 124, "What is plotted"
	c.addViewing()
	c.addSaving()
	curves := ui.NewMenuButton("Curves", p.curvesMenu)
	curves.Tip = "Add results and sensor channels to the plot, or take them out"
	in := p.Actions.BarButton(c.zoomIn, "")
	in.Tip += ". The wheel zooms too, and a double click goes back."
	c.row = []fyne.CanvasObject{c.views, curves, layout.NewSpacer(), ui.Bar(p.Actions.BarButton(c.zoomOut, ""), in),
		p.Actions.PanelButton(c.table, "Table"), ui.NewMenuButton("Save", func() []ui.MenuItem { return p.Actions.Items(c.saves...) })}
	p.table.Hide()
	p.view.Offers, p.table.Offers = p.offers, func() []ui.MenuItem { return p.Actions.Items(append([]*action.Action{c.table, nil}, c.saves...)...) }
	c.content = container.NewBorder(nil, nil, nil, p.answer.side, ui.Inset(0, 2, container.NewStack(p.view, p.table)))
	return c
}

func (c *controls) addViewing() {
	p := c.plot
	add := func(label string, icon look.Icon, enabled func() bool, run func(), keys ...string) *action.Action {
		return p.Actions.Add(action.Action{Label: label, Group: action.MeasureFits, Unlisted: true, Icon: icon, Keys: keys, Run: run,
			Enabled: func() bool { return p.view.Plot() != nil && p.view.Visible() && enabled() }})
	}
	c.zoomOut = add("Zoom out of the plot", look.Remove, p.view.IsPartial, func() { p.view.ZoomBy(0.5) }, "Ctrl+-")
	c.zoomIn = add("Zoom into the plot", look.Add, func() bool { return true }, func() { p.view.ZoomBy(2) }, "Ctrl+=")
	c.all = add("Show the whole curves", "", p.view.IsPartial, p.view.ShowAll)
	c.home = add("Undo the plot's zoom", "", func() bool { return p.view.IsZoomed() && p.view.Plot().Home() != p.view.Plot().Extent() }, p.view.ShowHome)
	c.table = p.Actions.Add(action.Action{Label: "The plot as a table", Group: action.MeasureFits, Unlisted: true,
		Enabled: func() bool {
			return p.page != nil && (p.table.Visible() || p.view.Plot() != nil && !p.view.Plot().IsPicture())
		},
		Checked: p.table.Visible, Run: func() { c.showTable(!p.table.Visible()) }})
}

func (c *controls) showTable(shown bool) {
	ui.SetVisible(c.plot.table, shown)
	ui.SetVisible(c.plot.view, !shown)
	c.content.Refresh()
}

func (c *controls) addSaving() {
	p := c.plot
	add := func(label, ending string, enabled func() bool, write func() writer) {
		c.saves = append(c.saves, p.Actions.Add(action.Action{Label: label, Group: action.MeasureSave, Unlisted: true, Enabled: enabled,
			Run: func() { p.save(p.subject(), ending, p.first().Mark, write()) }}))
	}
	hasPlot := func() bool { return p.view.Plot() != nil }
	add("Save the plot's numbers as CSV…", ".csv", func() bool { return p.isShared() || p.figure.Table != nil }, p.numbers)
	for _, format := range []struct{ name, ending string }{{"PNG", ".png"}, {"SVG", ".svg"}} {
		add("Save the plot as "+format.name+"…", format.ending, hasPlot, func() writer {
			shown := *p.view.Plot()
			return func(_ context.Context, _ analysis.Input, out io.Writer) error { return shown.Write(out, format.ending) }
		})
	}
	add("Save the picture's values as PNG…", ".png", func() bool { return p.figure.Image != nil }, func() writer { return p.figure.Image })
	isExported := func() bool { return p.ws.Leader.Overlays().Plot }
	c.saves = append(c.saves, p.Actions.Add(action.Action{Label: "Put the plot under exported and copied pictures", Group: action.MeasureSave, Unlisted: true,
		Enabled: hasPlot, Checked: isExported, Run: func() { p.ws.Leader.ExportPlot(!isExported()) }}))
}

// isShared reports whether the plot has other curves than the first result's own.
func (p *plot) isShared() bool {
	shown := p.view.Plot()
	return shown != nil && (shown.HasSignals() || p.figure.Curves > 1 || p.figure.Err != nil)
}

// subject is what the plot's files are named after.
func (p *plot) subject() string {
	if s := p.first(); s.View != nil {
		return s.Mark.Name + " " + s.View.Name
	}
	return "sensors"
}

func (p *plot) numbers() writer {
	if !p.isShared() {
		return csvWriter(p.figure.Table)
	}
	shown := *p.view.Plot()
	if shown.HasSignals() && p.view.IsPartial() {
		p.ws.Notify("Sensor channels are saved for the time that is in view. For all of them, zoom out first.")
	}
	return func(ctx context.Context, in analysis.Input, out io.Writer) error {
		return shown.WriteCSV(ctx, out, in.Info, in.Progress)
	}
}

func (c *controls) page(title string) *dock.Page {
	return &dock.Page{Title: title, Controls: c.row, Content: c.content}
}

func (c *controls) show() {
	c.views.Options = nil
	if s := c.plot.first(); s.View != nil {
		for _, view := range s.Mark.Kind.Views {
			c.views.Options = append(c.views.Options, view.Name)
		}
		c.views.SetSelected(s.View.Name)
	}
	ui.SetVisible(c.views, len(c.views.Options) > 1)
	if shown := c.plot.view.Plot(); shown != nil && shown.IsPicture() {
		c.showTable(false)
	}
	c.plot.Dock.Refresh()
	c.plot.Actions.Sync()
}
