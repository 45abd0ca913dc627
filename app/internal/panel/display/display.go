//go:build !nogui

// Package display is the panel of levels, gamma, colour and overlays.
package display

import (
	"image"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/panel/overlays"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Picture *picture.View
}

// The panel sets how samples are shown: levels, gamma and colour.
type panel struct {
	Shell
	ws                *workspace.Workspace
	tab               *sidepanel.Tab
	histogram         *histogramView
	black, white      *ui.Entry
	gamma, red, blue  *factorControl
	colours           *ui.Select
	saturation, marks *ui.Check
	balance           *fyne.Container
	overlays          *overlays.Controls
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws, histogram: newHistogramView(ws, shell.Picture), overlays: overlays.NewControls(ws, nil)}
	p.black = p.numberEntry("Levels", func(s *render.Settings, v float64) { s.Black, s.White = int(v), ws.Leader.Levels().White })
	p.white = p.numberEntry("Levels", func(s *render.Settings, v float64) {
		s.Black, s.White = min(ws.Leader.Levels().Black, max(int(v)-1, s.Black)), int(v)
	})
	p.gamma = p.newFactor("Gamma", func(s *render.Settings, v float64) { s.Gamma = v })
	p.red = p.newFactor("White balance", func(s *render.Settings, v float64) { s.RedGain = v })
	p.blue = p.newFactor("White balance", func(s *render.Settings, v float64) { s.BlueGain = v })
	var names []string
	for _, m := range render.ColourMaps {
		names = append(names, printable.Capitalised(string(m)))
	}
	p.colours = ui.NewSelect(names, func(string) { p.setMap(p.colours.SelectedIndex()) })

	auto := shell.Actions.Add(action.Action{Label: "Auto levels", Group: action.ViewLevels, Keys: []string{"A"}, Run: p.autoLevels})
	full := shell.Actions.Add(action.Action{Label: "Full range of levels", Group: action.ViewLevels, Keys: []string{"Shift+A"},
		Run: func() { p.change("Levels", func(s *render.Settings) { s.Black, s.White, s.Gamma = 0, 0, 0 }) }})
	shell.Actions.Add(action.Action{Label: "Next colour map", Group: action.ViewLevels, Keys: []string{"Shift+S"},
		Run: func() {
			p.setMap((slices.Index(render.ColourMaps, ws.Leader.Levels().Map) + 1) % len(render.ColourMaps))
		}})
	warn := shell.Actions.Add(action.Action{Label: "Mark saturated pixels", Group: action.ViewLevels, Keys: []string{"S"},
		Checked: func() bool { return ws.Leader.Recipe().Display.WarnSaturated },
		Run: func() {
			p.change("Saturation warning", func(s *render.Settings) { s.WarnSaturated = !s.WarnSaturated })
		}})
	p.saturation = ui.NewCheck(warn.Label, func(bool) { shell.Actions.Do(warn) })

	p.marks = ui.NewCheck("Tracks, measurements and annotations", ws.ShowMarks)

	p.balance = p.buildBalance()
	p.tab = shell.Tabs.Add(sidepanel.Tab{Title: "Display", Order: sidepanel.Display, OnShow: p.show, Content: ui.Column(
		ui.Heading("Levels"), p.histogram,
		container.NewGridWithColumns(2, ui.Form(ui.Label("Black"), p.black), ui.Form(ui.Inset(2, 0, ui.Label("White")), p.white)),
		container.NewGridWithColumns(2, shell.Actions.PanelButton(auto, "Auto"), shell.Actions.PanelButton(full, "Full range")),
		ui.Heading("Tone"),
		ui.Form(ui.Label("Gamma"), p.gamma.view, ui.Label("Colours"), p.colours),
		p.saturation,
		ui.Heading("Overlays"), container.NewGridWithColumns(2, p.overlays.Checks()...), p.marks,
		ui.Form(ui.Label("Caption"), p.overlays.Caption),
		p.balance,
		ui.Note("These settings change what you see, never the recorded values."))})
	ws.Edited.Add(func(recipe.Recipe) { p.show() })
	ws.Restreamed.Add(func(*workspace.Recording) { p.show() })
	ws.Shown.Add(func(*workspace.Recording) {
		if shell.Tabs.IsShowing(p.tab) {
			p.histogram.raster.Refresh()
			p.marks.Set(ws.ShowsMarks())
		}
	})
}

func (p *panel) buildBalance() *fyne.Container {
	const patch = 5
	balanceOn := func(area image.Rectangle) {
		if f := p.ws.Leader.Shown.Frame; f != nil {
			p.change("White balance", func(s *render.Settings) { s.RedGain, s.BlueGain = p.ws.Leader.Display().GreyWorld(f, area) })
		}
	}
	pick := &picture.Tool{Hint: func() string { return "Click on something that should be grey or white" },
		Release: func(at picture.Pointer) {
			if x, y := int(math.Round(at.At.X)), int(math.Round(at.At.Y)); at.Inside {
				balanceOn(image.Rect(x-patch, y-patch, x+patch+1, y+patch+1))
				p.Picture.UseTool(nil)
			}
		}}
	auto := ui.NewButton("Auto", func() { balanceOn(image.Rectangle{}) })
	grey := ui.NewButton("Pick", func() { p.Picture.UseTool(pick) })
	reset := ui.NewButton("As shot", func() { p.change("White balance", func(s *render.Settings) { s.RedGain, s.BlueGain = 0, 0 }) })
	auto.Tip, grey.Tip, reset.Tip = "Make the picture grey on average", "Click on something grey", "The camera's own balance"
	grey.Icon = look.Pipette
	return ui.Column(ui.Heading("White balance"),
		ui.Form(ui.Label("Red"), p.red.view, ui.Label("Blue"), p.blue.view),
		container.NewGridWithColumns(3, auto, grey, reset))
}

// change edits the display settings, unless that would put one out of range.
func (p *panel) change(name string, change func(*render.Settings)) {
	leader := p.ws.Leader
	if leader == nil {
		return
	}
	next := leader.Recipe().Display
	change(&next)
	if err := next.Validate(); err != nil {
		p.ws.Refuse(err)
		p.show()
		return
	}
	leader.Edit(name, func(r *recipe.Recipe) { r.Display = next })
}

func (p *panel) setMap(i int) {
	p.change("Colour map", func(s *render.Settings) { s.Map = render.ColourMaps[i] })
}

func (p *panel) autoLevels() {
	if counts := p.histogram.count(); counts != nil {
		p.change("Auto levels", func(s *render.Settings) { s.Black, s.White = counts.AutoLevels() })
	}
}

func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	levels := p.ws.Leader.Levels()
	p.black.Set(strconv.Itoa(levels.Black))
	p.white.Set(strconv.Itoa(levels.White))
	p.gamma.set(levels.Gamma)
	p.red.set(levels.RedGain)
	p.blue.set(levels.BlueGain)
	p.colours.Options[0] = printable.Capitalised(string(render.Grey))
	if p.ws.Leader.Info().Pixel != frame.Grey {
		// The grey map leaves colours as they are.
		p.colours.Options[0] = "As recorded"
	}
	p.colours.SetSelected(p.colours.Options[slices.Index(render.ColourMaps, levels.Map)])
	p.overlays.Show()
	p.marks.Set(p.ws.ShowsMarks())
	p.saturation.Set(levels.WarnSaturated)
	ui.SetVisible(p.balance, p.ws.Leader.Info().Pixel != frame.Grey)
	p.histogram.raster.Refresh()
}

func (p *panel) numberEntry(name string, set func(*render.Settings, float64)) *ui.Entry {
	return ui.NewEntry("", func(text string) {
		v, err := units.ParseNumber(text)
		if err != nil {
			p.ws.Refuse(err)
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

func (p *panel) newFactor(name string, set func(*render.Settings, float64)) *factorControl {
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
