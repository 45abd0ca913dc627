//go:build !nogui

package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/workspace/marks"
)

// answerWidth is that of the answer when it stands beside the plot.
const answerWidth = 252

// The answer is what came of the plot's first curve, with the controls that shape it. It
// stands in the Results panel, or while that is hidden, beside the plot.
type answer struct {
	plot    *plot
	content *fyne.Container
	// inPanel and inDock are its two places, and side holds the second.
	inPanel, inDock, side *fyne.Container

	headline       *canvas.Text
	details, doubt *ui.Paragraph

	fits                            []*action.Action
	fitRange                        *action.Action
	magnify                         *ui.Button
	filter                          *ui.Select
	smoothing                       *ui.Slider
	frames                          *canvas.Text
	fitRow, filterRow, smoothingRow *fyne.Container
}

func newAnswer(p *plot) *answer {
	a := &answer{plot: p, frames: ui.NewText("", look.Text), details: ui.Note(""), doubt: ui.NewParagraph("", look.Warning)}
	a.headline = &canvas.Text{Color: look.Text, TextSize: look.HeadingSize, TextStyle: fyne.TextStyle{Bold: true}}
	a.addFilter()
	a.fitRow = container.NewGridWithColumns(2, a.fitButton(marks.FitSpeed), a.fitButton(marks.FitAcceleration))
	a.fitRange = p.Actions.Add(action.Action{Label: "Fit from the in point to the out point", Group: action.MeasureFits,
		Enabled: func() bool { return p.fitted() != "" }, Run: func() { p.fitOver(p.ws.Leader.Marked()) }})
	magnify := p.Actions.Add(action.Action{Label: "Play the vibration magnified", Group: action.MeasureFits, Unlisted: true,
		Enabled: func() bool { return len(p.figure.Vibrations) > 0 }, Checked: p.hasMagnifier, Run: p.toggleMagnifying})
	a.magnify = p.Actions.PanelButton(magnify, "Play magnified")
	a.magnify.Tip = "Magnify the strongest vibration. For another, click its peak."

	a.content = ui.Column(a.filterRow, a.fitRow, a.magnify, a.headline, a.doubt, a.details)
	a.inPanel, a.inDock = container.NewStack(), container.NewStack()
	a.side = ui.Wide(answerWidth+2*look.Margin, container.NewVScroll(ui.Inset(look.Margin, 2, a.inDock)))
	return a
}

const smoothingOption = "Smoothing"

func (a *answer) addFilter() {
	p := a.plot
	classes, options := append([]cfc.Class{cfc.None}, cfc.Classes...), []string{smoothingOption}
	for _, class := range cfc.Classes {
		options = append(options, class.String())
	}
	a.filter = ui.NewSelect(options, func(string) { p.ws.Leader.SetCFC(classes[a.filter.SelectedIndex()]) })
	a.filter.MinWidth, a.filter.Tip = 104, "Smooth by parabolas, or filter all tracks to a channel frequency class of SAE J211"
	a.smoothing = ui.NewSlider(motion.MinSmoothing, motion.MaxSmoothing, 2, func(frames float64) {
		p.smoothing = int(frames) | 1
		p.update()
	})
	a.smoothing.OnChangeEnded = func(frames float64) {
		p.smoothing = 0
		p.ws.Leader.SetSmoothing(p.first().Mark.Name, int(frames)|1)
	}
	a.smoothingRow = container.NewBorder(nil, nil, nil, ui.Wide(66, a.frames), a.smoothing)
	a.filterRow = container.NewBorder(nil, nil, a.filter, nil, a.smoothingRow)
}

func (a *answer) fitButton(of marks.Fitted) *ui.Button {
	p := a.plot
	fit := p.Actions.Add(action.Action{Label: "Fit " + string(of), Group: action.MeasureFits, Unlisted: true,
		Enabled: func() bool { return p.first().Mark.FollowsTracks() },
		Checked: func() bool { return p.fitted() == of }, Run: func() { p.toggleFit(of) }})
	a.fits = append(a.fits, fit)
	button := p.Actions.PanelButton(fit, fit.Label)
	button.Tip = "Fit a constant " + string(of) + ". Drag across the plot to choose the range."
	return button
}

func (a *answer) show() {
	if s := a.plot.first(); s.View != nil {
		frames := motion.Smoothing(s.Input.Smoothing())
		if a.plot.smoothing == 0 {
			a.smoothing.Set(float64(frames))
		}
		ui.SetText(a.frames, fmt.Sprint(frames, " frames"))
		a.filter.SetSelected(cmp.Or(s.Input.CFC.String(), smoothingOption))
		ui.SetVisible(a.filterRow, s.View.Smoothed)
		ui.SetVisible(a.smoothingRow, s.Input.CFC == cfc.None)
		ui.SetVisible(a.fitRow, s.View.Smoothed)
		a.describe()
	}
	a.place(a.plot.Tabs.IsShowing(a.plot.panel.tab))
}

func (a *answer) describe() {
	f := a.plot.figure
	switch {
	case errors.Is(f.Err, context.Canceled):
		f.Details = "Mark a shorter range, or choose this result again."
	case errors.Is(f.Err, gauge.ErrUnknownRate):
		f.Headline, f.Details, f.Doubt = "", "", needsRate(f.Err)
	case f.Err != nil:
		f.Headline, f.Details, f.Doubt = "", "", printable.Sentence(f.Err)
	}
	if f.Omitted != nil {
		f.Doubt = strings.TrimSpace(f.Doubt + " " + printable.Sentence(f.Omitted))
	}
	ui.SetText(a.headline, f.Headline)
	ui.SetVisible(a.headline, f.Headline != "")
	ui.SetVisible(a.magnify, len(f.Vibrations) > 0)
	a.doubt.SetText(remedy.Text(f.Doubt))
	a.details.SetText(remedy.Text(f.Details))
}

// place moves the answer to the panel or the dock.
func (a *answer) place(inPanel bool) {
	hasCurve := a.plot.first().View != nil
	holder, other := a.inDock, a.inPanel
	if inPanel {
		holder, other = other, holder
	}
	holder.Objects, other.Objects = []fyne.CanvasObject{a.content}, nil
	ui.SetVisible(a.side, hasCurve && !inPanel)
	a.plot.controls.content.Refresh()
	if inPanel {
		a.plot.panel.showAnswer()
	}
}
