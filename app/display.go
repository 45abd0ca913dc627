//go:build !nogui

package app

import (
	"image"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/recipe"
)

// The displayPanel sets how samples are shown: levels, gamma and colour.
type displayPanel struct {
	w                *window
	tab              *tab
	histogram        *histogramView
	black, white     *ui.Entry
	gamma, red, blue *factorControl
	colours          *ui.Select
	saturation       *ui.Check
	balance          *fyne.Container
}

func addDisplayPanel(w *window) {
	p := &displayPanel{w: w, histogram: newHistogramView(w)}
	p.black = p.numberEntry("Levels", func(s *render.Settings, v float64) { s.Black, s.White = int(v), w.doc.levels().White })
	p.white = p.numberEntry("Levels", func(s *render.Settings, v float64) { s.White = int(v) })
	p.gamma = p.newFactor("Gamma", func(s *render.Settings, v float64) { s.Gamma = v })
	p.red = p.newFactor("White balance", func(s *render.Settings, v float64) { s.RedGain = v })
	p.blue = p.newFactor("White balance", func(s *render.Settings, v float64) { s.BlueGain = v })
	var names []string
	for _, m := range render.ColourMaps {
		names = append(names, capitalised(string(m)))
	}
	p.colours = ui.NewSelect(names, func(string) { p.setMap(p.colours.SelectedIndex()) })

	auto := w.addAction(action{label: "Auto levels", group: viewLevels, keys: []string{"A"}, run: p.autoLevels})
	full := w.addAction(action{label: "Full range of levels", group: viewLevels, keys: []string{"Shift+A"},
		run: func() { p.change("Levels", func(s *render.Settings) { s.Black, s.White, s.Gamma = 0, 0, 0 }) }})
	w.addAction(action{label: "Next colour map", group: viewLevels, keys: []string{"Shift+S"},
		run: func() { p.setMap((slices.Index(render.ColourMaps, w.doc.levels().Map) + 1) % len(render.ColourMaps)) }})
	warn := w.addAction(action{label: "Mark saturated pixels", group: viewLevels, keys: []string{"S"},
		checked: func() bool { return w.doc.recipe.Display.WarnSaturated },
		run: func() {
			p.change("Saturation warning", func(s *render.Settings) { s.WarnSaturated = !s.WarnSaturated })
		}})
	p.saturation = ui.NewCheck(warn.label, func(bool) { w.do(warn) })

	p.balance = p.buildBalance()
	p.tab = w.addTab(tab{title: "Display", order: displayTab, onShow: p.show, content: ui.Column(
		ui.Heading("Levels"), p.histogram,
		container.NewGridWithColumns(2, ui.Form(ui.Label("Black"), p.black), ui.Form(ui.Inset(2, 0, ui.Label("White")), p.white)),
		container.NewGridWithColumns(2, w.panelButton(auto, "Auto"), w.panelButton(full, "Full range")),
		ui.Heading("Tone"),
		ui.Form(ui.Label("Gamma"), p.gamma.view, ui.Label("Colours"), p.colours),
		p.saturation, p.balance,
		ui.Note("These settings change what you see, never the recorded values."))})
	w.edited.add(func(edit) { p.show() })
	w.restreamed.add(func(*document) { p.show() })
	w.frameShown.add(func(*document) {
		if w.isShowing(p.tab) {
			p.histogram.raster.Refresh()
		}
	})
}

func (p *displayPanel) buildBalance() *fyne.Container {
	const patch = 5
	w := p.w
	balanceOn := func(area image.Rectangle) {
		if f := w.doc.shown.frame(); f != nil {
			p.change("White balance", func(s *render.Settings) { s.RedGain, s.BlueGain = render.GreyWorld(f, area) })
		}
	}
	pick := &tool{hint: func() string { return "Click on something that should be grey or white" },
		release: func(at pointer) {
			if x, y := int(math.Round(at.at.X)), int(math.Round(at.at.Y)); at.inside {
				balanceOn(image.Rect(x-patch, y-patch, x+patch+1, y+patch+1))
				w.useTool(nil)
			}
		}}
	auto := ui.NewButton("Auto", func() { balanceOn(image.Rectangle{}) })
	grey := ui.NewButton("Pick", func() { w.useTool(pick) })
	reset := ui.NewButton("As shot", func() { p.change("White balance", func(s *render.Settings) { s.RedGain, s.BlueGain = 0, 0 }) })
	auto.Tip, grey.Tip, reset.Tip = "Make the picture grey on average", "Click on something grey", "The camera's own balance"
	grey.Icon = look.Pipette
	return ui.Column(ui.Heading("White balance"),
		ui.Form(ui.Label("Red"), p.red.view, ui.Label("Blue"), p.blue.view),
		container.NewGridWithColumns(3, auto, grey, reset))
}

// change edits the display settings, unless that would put one out of range.
func (p *displayPanel) change(name string, change func(*render.Settings)) {
	d := p.w.doc
	if d == nil {
		return
	}
	next := d.recipe.Display
	change(&next)
	if err := next.Validate(); err != nil {
		p.w.warn(sentence(err))
		p.show()
		return
	}
	d.edit(name, func(r *recipe.Recipe) { r.Display = next })
}

func (p *displayPanel) setMap(i int) {
	p.change("Colour map", func(s *render.Settings) { s.Map = render.ColourMaps[i] })
}

func (p *displayPanel) autoLevels() {
	if counts := p.histogram.count(); counts != nil {
		p.change("Auto levels", func(s *render.Settings) { s.Black, s.White = counts.AutoLevels() })
	}
}

func (p *displayPanel) show() {
	if !p.w.isShowing(p.tab) {
		return
	}
	levels := p.w.doc.levels()
	p.black.Set(strconv.Itoa(levels.Black))
	p.white.Set(strconv.Itoa(levels.White))
	p.gamma.set(levels.Gamma)
	p.red.set(levels.RedGain)
	p.blue.set(levels.BlueGain)
	p.colours.Options[0] = capitalised(string(render.Grey))
	if p.w.doc.info().Pixel != frame.Grey {
		// The grey map leaves colours as they are.
		p.colours.Options[0] = "As recorded"
	}
	p.colours.SetSelected(p.colours.Options[slices.Index(render.ColourMaps, levels.Map)])
	p.saturation.Set(levels.WarnSaturated)
	ui.SetVisible(p.balance, p.w.doc.info().Pixel != frame.Grey)
	p.histogram.raster.Refresh()
}

func (p *displayPanel) numberEntry(name string, set func(*render.Settings, float64)) *ui.Entry {
	return ui.NewEntry("", func(text string) {
		v, err := units.ParseNumber(text)
		if err != nil {
			p.w.warn(sentence(err))
			p.show()
			return
		}
		p.change(name, func(s *render.Settings) { set(s, v) })
	})
}

// A factorControl is a slider with 1 in the middle, and an entry for the same number.
type factorControl struct {
	slider *ui.Slider
	entry  *ui.Entry
	view   fyne.CanvasObject
}

func (p *displayPanel) newFactor(name string, set func(*render.Settings, float64)) *factorControl {
	c := &factorControl{entry: p.numberEntry(name, set)}
	c.slider = ui.NewSlider(-2, 2, 1.0/32, func(stops float64) {
		p.change(name, func(s *render.Settings) { set(s, math.Round(100*math.Exp2(stops))/100) })
	})
	c.view = container.NewBorder(nil, nil, nil, ui.Wide(54, c.entry), c.slider)
	return c
}

func (c *factorControl) set(factor float64) {
	c.slider.Set(math.Round(32*math.Log2(factor)) / 32)
	c.entry.Set(strconv.FormatFloat(factor, 'f', 2, 64))
}
