//go:build !nogui

package measure

import (
	"context"
	"fmt"
	"io"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dock"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/workspace/marks"
)

// answerWidth is that of the text beside a plot.
const answerWidth = 236

// controls surround the plot in the dock.
type controls struct {
	plot      *plot
	views     *ui.Select
	smoothing *ui.Slider
	frames    *canvas.Text
	save      *ui.Button
	saves     []*action.Action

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
	c.views.MinWidth = 124
	c.smoothing = ui.NewSlider(motion.MinSmoothing, motion.MaxSmoothing, 2, func(frames float64) {
		p.smoothing = int(frames) | 1
		p.update()
	})
	c.smoothing.OnChangeEnded = func(frames float64) {
		p.smoothing = 0
		p.ws.Leader.EditTrack("Smoothing", p.chosen, func(t *marks.Track) { t.Smoothing = int(frames) | 1 })
	}
	c.smoothingRow = ui.Row(ui.Inset(4, 0, ui.NewText("Smoothing", look.Muted)), ui.Wide(130, c.smoothing), ui.Wide(72, c.frames))
	c.fitRow = container.NewGridWithColumns(2, c.fitButton(marks.FitSpeed), c.fitButton(marks.FitAcceleration))
	p.Actions.Add(action.Action{Label: "Fit from the in point to the out point", Group: action.MeasureFits,
		Enabled: func() bool { return p.fitted() != "" }, Run: func() { p.fitOver(p.ws.Leader.Marked()) }})
	c.addSaving()

	answer := ui.Inset(look.Margin, 2, ui.Column(c.fitRow, c.headline, c.doubt, c.details))
	c.content = container.NewBorder(nil, nil, nil, ui.Wide(answerWidth+2*look.Margin, container.NewVScroll(answer)), ui.Inset(0, 2, p.view))
	return c
}

func (c *controls) fitButton(of marks.Fitted) *ui.Button {
	p := c.plot
	a := p.Actions.Add(action.Action{Label: "Fit " + string(of), Group: action.MeasureFits,
		Enabled: func() bool { return p.marks().Track(p.chosen) != nil },
		Checked: func() bool { return p.fitted() == of }, Run: func() { p.toggleFit(of) }})
	button := p.Actions.PanelButton(a, a.Label)
	button.Tip = "Fit a constant " + string(of) + ". Drag across the plot to choose the range."
	return button
}

func (c *controls) addSaving() {
	p := c.plot
	add := func(label, ending string, enabled func() bool, write func(figure) writer) {
		c.saves = append(c.saves, p.Actions.Add(action.Action{Label: label, Group: action.MeasureSave, Unlisted: true, Enabled: enabled,
			Run: func() { p.save(p.chosen+" "+p.asked.view.Name, ending, p.asked.mark, write(p.figure)) }}))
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
	return &dock.Page{Title: title, Controls: []fyne.CanvasObject{c.views, c.smoothingRow, c.save}, Content: c.content}
}

// show sets the controls for a question.
func (c *controls) show(q question) {
	c.views.Options = nil
	for _, view := range q.mark.Kind.Views {
		c.views.Options = append(c.views.Options, view.Name)
	}
	c.views.SetSelected(q.view.Name)
	frames := motion.Smoothing(q.input.Track.Smoothing)
	if c.plot.smoothing == 0 {
		c.smoothing.Set(float64(frames))
	}
	ui.SetText(c.frames, fmt.Sprint(frames, " frames"))
	ui.SetVisible(c.views, len(c.views.Options) > 1)
	ui.SetVisible(c.smoothingRow, q.view.Smoothed)
	ui.SetVisible(c.fitRow, q.view.Smoothed)
	c.plot.Dock.Refresh()
}

func (c *controls) describe(f figure) {
	ui.SetText(c.headline, f.Headline)
	ui.SetVisible(c.headline, f.Headline != "")
	c.doubt.SetText(f.Doubt)
	c.details.SetText(f.Details)
	c.save.SetEnabled(f.chart != nil || f.Table != nil || f.Image != nil)
	c.content.Refresh()
}
