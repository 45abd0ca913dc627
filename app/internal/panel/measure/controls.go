//go:build !nogui

package measure

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/workspace/marks"
)

// answerWidth is that of the text beside a plot.
const answerWidth = 236

// controls surround the plot in the dock.
type controls struct {
	plot                  *plot
	views, filter         *ui.Select
	smoothing             *ui.Slider
	frames                *canvas.Text
	save, others, magnify *ui.Button
	// tools are those for any chart.
	tools *fyne.Container
	saves []*action.Action

	smoothingRow, fitRow, content *fyne.Container
	headline                      *canvas.Text
	details, doubt                *ui.Paragraph
}

func newControls(p *plot) *controls {
	c := &controls{plot: p, frames: ui.NewText("", look.Text), details: ui.Note(""), doubt: ui.NewParagraph("", look.Warning)}
	c.headline = &canvas.Text{Color: look.Text, TextSize: look.HeadingSize, TextStyle: fyne.TextStyle{Bold: true}}
	c.views = ui.NewSelect(nil, func(string) {
		p.views[p.chosenMark().Kind] = c.views.SelectedIndex()
		p.update()
	})
	c.views.MinWidth, c.views.Tip = 124, "What is plotted"
	c.smoothing = ui.NewSlider(motion.MinSmoothing, motion.MaxSmoothing, 2, func(frames float64) {
		p.smoothing = int(frames) | 1
		p.update()
	})
	c.smoothing.OnChangeEnded = func(frames float64) {
		p.smoothing = 0
		p.ws.Leader.SetSmoothing(p.chosen, int(frames)|1)
	}
	c.smoothingRow = ui.Bar(ui.Wide(100, c.smoothing), ui.Wide(70, c.frames))
	c.addFilter()
	c.addTools()
	c.fitRow = container.NewGridWithColumns(2, c.fitButton(marks.FitSpeed), c.fitButton(marks.FitAcceleration))
	p.Actions.Add(action.Action{Label: "Fit from the in point to the out point", Group: action.MeasureFits,
		Enabled: func() bool { return p.fitted() != "" }, Run: func() { p.fitOver(p.ws.Leader.Marked()) }})
	c.addSaving()
	magnify := p.Actions.Add(action.Action{Label: "Play the vibration magnified", Group: action.MeasureFits, Unlisted: true,
		Enabled: func() bool { return len(p.figure.Vibrations) > 0 }, Checked: p.hasMagnifier, Run: p.toggleMagnifying})
	c.magnify = p.Actions.PanelButton(magnify, "Play magnified")
	c.magnify.Tip = "Magnify the strongest vibration. For another, click its peak."

	answer := ui.Inset(look.Margin, 2, ui.Column(c.fitRow, c.magnify, c.headline, c.doubt, c.details))
	c.content = container.NewBorder(nil, nil, nil, ui.Wide(answerWidth+2*look.Margin, container.NewVScroll(answer)), ui.Inset(0, 2, container.NewStack(p.view, p.table)))
	return c
}

const smoothingOption = "Smoothing"

func (c *controls) addFilter() {
	classes, options := append([]cfc.Class{cfc.None}, cfc.Classes...), []string{smoothingOption}
	for _, class := range cfc.Classes {
		options = append(options, class.String())
	}
	c.filter = ui.NewSelect(options, func(string) { c.plot.ws.Leader.SetCFC(classes[c.filter.SelectedIndex()]) })
	c.filter.MinWidth, c.filter.Tip = 104, "Smooth by parabolas, or filter all tracks to a channel frequency class of SAE J211"
}

func (c *controls) addTools() {
	p := c.plot
	hasPlot := func() bool { return p.figure.chart != nil && p.view.Visible() }
	zoom := func(label string, icon look.Icon, enabled func() bool, factor float64, keys ...string) *ui.BarButton {
		return p.Actions.BarButton(p.Actions.Add(action.Action{Label: label, Group: action.MeasureFits, Unlisted: true, Icon: icon, Keys: keys,
			Enabled: enabled, Run: func() { p.view.ZoomBy(factor) }}), "")
	}
	out := zoom("Zoom out of the plot", look.Remove, func() bool { return hasPlot() && p.view.IsZoomed() }, 0.5, "Ctrl+-")
	in := zoom("Zoom into the plot", look.Add, hasPlot, 2, "Ctrl+=")
	in.Tip += ". The wheel zooms too, and a double click shows all."
	p.view.OnZoom = p.Actions.Sync
	p.table.Hide()
	table := p.Actions.Add(action.Action{Label: "The plot as a table", Group: action.MeasureFits, Unlisted: true,
		Enabled: func() bool {
			return p.page != nil && (p.table.Visible() || p.figure.chart != nil && p.figure.chart.Picture == nil)
		},
		Checked: p.table.Visible, Run: func() { c.showTable(!p.table.Visible()) }})
	c.others = ui.NewButton("Add curves", func() { ui.ShowMenu(c.others, p.companionMenu()) })
	c.others.Drops, c.others.Tip = true, "Plot other results of this quantity too"
	c.tools = ui.Row(c.others, p.Actions.PanelButton(table, "Table"), ui.Bar(out, in))
}

func (c *controls) showTable(shown bool) {
	ui.SetVisible(c.plot.table, shown)
	ui.SetVisible(c.plot.view, !shown)
	c.content.Refresh()
}

func (c *controls) fitButton(of marks.Fitted) *ui.Button {
	p := c.plot
	a := p.Actions.Add(action.Action{Label: "Fit " + string(of), Group: action.MeasureFits, Unlisted: true,
		Enabled: func() bool { return p.chosenMark().FollowsTracks() },
		Checked: func() bool { return p.fitted() == of }, Run: func() { p.toggleFit(of) }})
	button := p.Actions.PanelButton(a, a.Label)
	button.Tip = "Fit a constant " + string(of) + ". Drag across the plot to choose the range."
	return button
}

func (c *controls) addSaving() {
	p := c.plot
	add := func(label, ending string, enabled func() bool, write func(figure) writer) {
		c.saves = append(c.saves, p.Actions.Add(action.Action{Label: label, Group: action.MeasureSave, Unlisted: true, Enabled: enabled,
			Run: func() { p.save(p.chosen+" "+p.asked.first().view.Name, ending, p.asked.first().mark, write(p.figure)) }}))
	}
	add("Save the plot's numbers as CSV…", ".csv", func() bool { return p.figure.Table != nil }, func(f figure) writer { return csvWriter(f.Table) })
	for _, format := range []struct{ name, ending string }{{"PNG", ".png"}, {"SVG", ".svg"}} {
		add("Save the plot as "+format.name+"…", format.ending, func() bool { return p.figure.chart != nil }, func(f figure) writer {
			return func(_ context.Context, _ analysis.Input, out io.Writer) error {
				return f.chart.Write(out, format.ending)
			}
		})
	}
	add("Save the picture's values as PNG…", ".png", func() bool { return p.figure.Image != nil }, func(f figure) writer { return f.Image })
	c.save = ui.NewButton("Save", func() {
		var items []ui.MenuItem
		for _, a := range c.saves {
			if p.Actions.Allows(a) {
				items = append(items, p.Actions.MenuItem(a))
			}
		}
		ui.ShowMenu(c.save, items)
	})
	c.save.Drops = true
}

func (c *controls) page(title string) *dock.Page {
	return &dock.Page{Title: title, Controls: []fyne.CanvasObject{c.views, c.filter, c.smoothingRow, layout.NewSpacer(), c.tools, c.save}, Content: c.content}
}

// show sets the controls for the result that is plotted first.
func (c *controls) show(q subject) {
	c.views.Options = nil
	for _, view := range q.mark.Kind.Views {
		c.views.Options = append(c.views.Options, view.Name)
	}
	c.views.SetSelected(q.view.Name)
	frames := motion.Smoothing(q.input.Smoothing())
	if c.plot.smoothing == 0 {
		c.smoothing.Set(float64(frames))
	}
	ui.SetText(c.frames, fmt.Sprint(frames, " frames"))
	ui.SetVisible(c.views, len(c.views.Options) > 1)
	c.filter.SetSelected(cmp.Or(q.input.CFC.String(), smoothingOption))
	ui.SetVisible(c.filter, q.view.Smoothed)
	ui.SetVisible(c.smoothingRow, q.view.Smoothed && q.input.CFC == cfc.None)
	ui.SetVisible(c.fitRow, q.view.Smoothed)
	c.plot.Dock.Refresh()
}

func (c *controls) describe(f figure) {
	ui.SetText(c.headline, f.Headline)
	ui.SetVisible(c.headline, f.Headline != "")
	ui.SetVisible(c.magnify, len(f.Vibrations) > 0)
	c.doubt.SetText(f.Doubt)
	c.details.SetText(f.Details)
	isPicture := f.chart != nil && f.chart.Picture != nil
	if isPicture {
		c.showTable(false)
	}
	c.others.SetEnabled(f.chart != nil && !isPicture)
	c.save.SetEnabled(f.chart != nil || f.Table != nil || f.Image != nil)
	c.content.Refresh()
}
