//go:build !nogui

package compare

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/compare"
)

var modeNames = map[compare.Mode]string{
	compare.Grid: "Grid", compare.Row: "Side by side", compare.Column: "One above the other",
	compare.Wipe: "Wipe", compare.Blend: "Blend", compare.Difference: "Difference",
}

// An amount is the number that one mode has.
type amount struct {
	mode            compare.Mode
	label           string
	low, high, step float64
	of              func(*compare.Layout) *float64
}

var amounts = [...]amount{
	{compare.Wipe, "Split", 0, 1, 0.02, func(l *compare.Layout) *float64 { return &l.Split }},
	{compare.Blend, "Mix", 0, 1, 0.02, func(l *compare.Layout) *float64 { return &l.Mix }},
	{compare.Difference, "Gain", 1, compare.MaxGain, 0.5, func(l *compare.Layout) *float64 { return &l.Gain }},
}

// layoutControls place the cameras' pictures.
type layoutControls struct {
	panel *panel
	view  *fyne.Container
	// actions are the modes, and the sharing of the zoom.
	actions []*action.Action
	enlarge *action.Action

	mode, pair *ui.Select
	sliders    [len(amounts)]*ui.Slider
	// The rows are a label and its control.
	sliderRows [len(amounts)][2]fyne.CanvasObject
	pairRow    [2]fyne.CanvasObject
	// pairs are those that pair offers.
	pairs    [][2]int
	together *ui.Check
}

func newLayoutControls(p *panel) *layoutControls {
	l := &layoutControls{panel: p}
	l.addActions()
	var names []string
	for _, mode := range compare.Modes {
		names = append(names, modeNames[mode])
	}
	l.mode = ui.NewSelect(names, func(name string) { l.setMode(compare.Modes[slices.Index(names, name)]) })
	l.pair = ui.NewSelect(nil, func(string) { l.setPair(l.pairs[l.pair.SelectedIndex()]) })
	l.pairRow = [2]fyne.CanvasObject{ui.Label("Of"), l.pair}
	form := ui.Form(ui.Label("Layout"), l.mode, l.pairRow[0], l.pairRow[1])
	for i, a := range amounts {
		l.sliders[i] = ui.NewSlider(a.low, a.high, a.step, func(value float64) {
			layout := p.ws.Arrangement.Layout
			*a.of(&layout) = value
			p.ws.SetLayout(layout)
		})
		l.sliderRows[i] = [2]fyne.CanvasObject{ui.Label(a.label), l.sliders[i]}
		form.Objects = append(form.Objects, l.sliderRows[i][:]...)
	}
	l.together = ui.NewCheck("Zoom together", l.shareZoom)
	l.view = ui.Column(form, l.together)
	return l
}

func (l *layoutControls) addActions() {
	p := l.panel
	l.enlarge = p.addAction(action.Action{Label: "Show this camera alone", Group: action.ViewComparison, Keys: []string{"Alt+W"},
		Checked: func() bool { return p.ws.Arrangement.Enlarged }, Run: func() { p.ws.Enlarge(!p.ws.Arrangement.Enlarged) }})
	for _, mode := range compare.Modes {
		inForce := func() bool { return len(p.ws.Cameras()) > 1 && p.ws.Arrangement.Layout.Mode == mode }
		a := action.Action{Label: modeNames[mode], Group: action.ViewComparison, Submenu: "Cameras' layout", Checked: inForce, Run: func() {
			if inForce() && mode.Superimposes() {
				l.setMode(compare.Grid)
			} else {
				l.setMode(mode)
			}
		}}
		if mode == compare.Wipe {
			a.Keys = []string{"W"}
		}
		l.actions = append(l.actions, p.addAction(a))
	}
	l.actions = append(l.actions, nil, p.addAction(action.Action{Label: "Zoom together", Group: action.ViewComparison, Submenu: "Cameras' layout",
		Checked: func() bool { return len(p.ws.Cameras()) > 1 && !p.ws.Arrangement.OwnZooms },
		Run:     func() { l.shareZoom(p.ws.Arrangement.OwnZooms) }}))
}

func (l *layoutControls) setMode(mode compare.Mode) {
	layout := l.panel.ws.Arrangement.Layout
	layout.Mode = mode
	l.panel.ws.SetLayout(layout)
}

func (l *layoutControls) shareZoom(together bool) {
	screen := l.panel.ws.Arrangement.Screen
	screen.OwnZooms = !together
	l.panel.ws.SetScreen(screen)
}

// setPair makes one of the two the active camera, if neither is.
func (l *layoutControls) setPair(pair [2]int) {
	p := l.panel
	if !slices.Contains(pair[:], p.ws.Leader.Camera().Place()) {
		p.Picture.Activate(p.ws.Cameras()[pair[0]])
	}
	screen := p.ws.Arrangement.Screen
	screen.Pair = pair
	p.ws.SetScreen(screen)
}

func (l *layoutControls) show() {
	a := l.panel.ws.Arrangement
	inView, layout := a.InLayout(nil, l.panel.ws.Leader)
	l.mode.SetSelected(modeNames[layout.Mode])
	for i, amount := range amounts {
		l.sliders[i].Set(*amount.of(&layout))
		showRow(l.sliderRows[i], amount.mode == layout.Mode)
	}
	l.together.Set(!a.OwnZooms)
	ui.SetVisible(l.together, !layout.Mode.Superimposes())

	l.pairs, l.pair.Options = nil, nil
	recordings := a.Recordings()
	for i, first := range recordings {
		for _, second := range recordings[i+1:] {
			pair := [2]int{first.Camera().Place(), second.Camera().Place()}
			l.pairs, l.pair.Options = append(l.pairs, pair), append(l.pair.Options, pairName(pair[0], pair[1]))
		}
	}
	l.pair.SetSelected(pairName(inView[0].Place(), inView[1].Place()))
	showRow(l.pairRow, layout.Mode.Superimposes() && len(l.pairs) > 1)
}

func pairName(first, second int) string { return fmt.Sprintf("Cameras %d and %d", first+1, second+1) }

func showRow(row [2]fyne.CanvasObject, visible bool) {
	for _, o := range row {
		ui.SetVisible(o, visible)
	}
}
