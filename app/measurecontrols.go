//go:build !nogui

package app

import (
	"context"
	"fmt"
	"io"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/workspace/marks"
)

// answerWidth is that of the text beside a plot.
const answerWidth = 236

// measureControls surround the plot in the dock.
type measureControls struct {
	plot      *measurePlot
	views     *ui.Select
	smoothing *ui.Slider
	frames    *canvas.Text
	save      *ui.Button
	saves     []*action

	smoothingRow, fitRow, content *fyne.Container
	headline                      *canvas.Text
	details, doubt                *ui.Paragraph
}

func newMeasureControls(p *measurePlot) *measureControls {
	w := p.w
	c := &measureControls{plot: p, frames: ui.NewText("", look.Text), details: ui.Note(""), doubt: ui.NewParagraph("", look.Warning)}
	c.headline = &canvas.Text{Color: look.Text, TextSize: look.HeadingSize, TextStyle: fyne.TextStyle{Bold: true}}
	c.views = ui.NewSelect(nil, func(view string) {
		if p.marks().Track(p.chosen) != nil {
			p.trackView = measureView(view)
		} else {
			p.lineView = measureView(view)
		}
		p.update()
	})
	c.views.MinWidth = 124
	c.smoothing = ui.NewSlider(motion.MinSmoothing, motion.MaxSmoothing, 2, func(frames float64) {
		p.smoothing = int(frames) | 1
		p.update()
	})
	c.smoothing.OnChangeEnded = func(frames float64) {
		p.smoothing = 0
		p.changeTrack("Smoothing", func(t *marks.Track) { t.Smoothing = int(frames) | 1 })
	}
	c.smoothingRow = ui.Row(ui.Inset(4, 0, ui.NewText("Smoothing", look.Muted)), ui.Wide(130, c.smoothing), ui.Wide(72, c.frames))
	c.fitRow = container.NewGridWithColumns(2, c.fitButton(marks.FitSpeed), c.fitButton(marks.FitAcceleration))
	w.addAction(action{label: "Fit from the in point to the out point", group: measureFits,
		enabled: func() bool { return p.fitted() != "" }, run: p.fitMarked})
	c.addSaving()

	answer := ui.Inset(look.Margin, 2, ui.Column(c.fitRow, c.headline, c.doubt, c.details))
	c.content = container.NewBorder(nil, nil, nil, ui.Wide(answerWidth+2*look.Margin, container.NewVScroll(answer)), ui.Inset(0, 2, p.view))
	return c
}

func (c *measureControls) fitButton(of marks.Fitted) *ui.Button {
	p := c.plot
	a := p.w.addAction(action{label: "Fit " + string(of), group: measureFits,
		enabled: func() bool { return p.marks().Track(p.chosen) != nil },
		checked: func() bool { return p.fitted() == of }, run: func() { p.toggleFit(of) }})
	button := p.w.panelButton(a, a.label)
	button.Tip = "Fit a constant " + string(of) + ". Drag across the plot to choose the range."
	return button
}

func (c *measureControls) addSaving() {
	p, w := c.plot, c.plot.w
	add := func(label, ending string, enabled func() bool, write func(measureFigure) measureWriter) {
		c.saves = append(c.saves, w.addAction(action{label: label, group: measureSave, unlisted: true, enabled: enabled,
			run: func() { w.doc.saveResult(p.chosen+" "+string(p.asked.view), ending, write(p.figure)) }}))
	}
	add("Save the plot's numbers as CSV…", ".csv", func() bool { return p.figure.sheet != nil }, func(f measureFigure) measureWriter { return writeSheet(f.sheet) })
	for _, format := range []struct{ name, ending string }{{"PNG", ".png"}, {"SVG", ".svg"}} {
		add("Save the plot as "+format.name+"…", format.ending, func() bool { return p.figure.chart != nil }, func(f measureFigure) measureWriter {
			return func(_ context.Context, _ *streams, out io.Writer, _ progress.Func) error {
				return f.chart.Write(out, format.ending)
			}
		})
	}
	add("Save the kymograph's values as PNG…", ".png", func() bool { return p.figure.kymograph != nil }, func(f measureFigure) measureWriter { return f.kymograph })
	c.save = ui.NewButton("Save", func() {
		var items []ui.MenuItem
		for _, a := range c.saves {
			if w.allows(a) {
				items = append(items, w.menuItem(a))
			}
		}
		ui.ShowMenu(c.save, items)
	})
	c.save.Drops = true
}

func (c *measureControls) page(title string) *dockPage {
	return &dockPage{title: title, controls: []fyne.CanvasObject{c.views, c.smoothingRow, c.save}, content: c.content}
}

// show sets the controls for a question.
func (c *measureControls) show(q measureQuestion) {
	c.views.Options = []string{string(profileView), string(kymographView)}
	isTrack := q.shape.Kind == ""
	if isTrack {
		c.views.Options = []string{string(positionView), string(velocityView), string(accelerationView), string(spectrumView)}
	}
	c.views.SetSelected(string(q.view))
	frames := motion.Smoothing(q.track.Smoothing)
	if c.plot.smoothing == 0 {
		c.smoothing.Set(float64(frames))
	}
	ui.SetText(c.frames, fmt.Sprint(frames, " frames"))
	ui.SetVisible(c.views, q.view != brightnessView)
	ui.SetVisible(c.smoothingRow, isTrack && q.view != spectrumView)
	ui.SetVisible(c.fitRow, isTrack && q.view != spectrumView)
	c.plot.w.dock.Refresh()
}

func (c *measureControls) describe(f measureFigure) {
	ui.SetText(c.headline, f.headline)
	ui.SetVisible(c.headline, f.headline != "")
	c.doubt.SetText(f.doubt)
	c.details.SetText(f.details)
	c.save.SetEnabled(f.chart != nil)
	c.content.Refresh()
}
