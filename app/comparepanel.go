//go:build !nogui

package app

import (
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/compare"
)

// The comparePanel chooses a second recording, and how it is locked and placed.
type comparePanel struct {
	w          *window
	tab        *tab
	none, some *fyne.Container
	names      *fyne.Container
	layout     *ui.Select
	split      *ui.Slider
	offset     *ui.Entry
	note       *ui.Paragraph
	// listed is the pairing that names and note describe.
	listed compare.Pairing
}

var layoutNames = []string{"Side by side", "Wipe"}

func addComparePanel(w *window) {
	p := &comparePanel{w: w, names: container.NewStack(), note: ui.Note("")}
	// comparing makes an action that needs a comparison.
	comparing := func(a action, run func(*comparison)) *action {
		a.group = viewComparison
		a.enabled, a.run = func() bool { return w.doc.comparison != nil }, func() { run(w.doc.comparison) }
		return w.addAction(a)
	}
	begin := w.addAction(action{label: "Compare with…", group: fileCompare, keys: []string{"Ctrl+K"}, run: func() { p.choose(chooser.Open) }})
	comparing(action{label: "Compare under a wipe", keys: []string{"W"},
		checked: func() bool { return w.doc.comparison != nil && w.doc.comparison.layout.Wipe }},
		func(c *comparison) { c.setLayout(compare.Layout{Wipe: !c.layout.Wipe, Split: c.layout.Split}) })
	back := comparing(action{label: "Second recording back", keys: []string{"Ctrl+Down"}, icon: look.StepBack, unlisted: true},
		func(c *comparison) { c.setPairing(c.pairing.Nudge(-1)) })
	on := comparing(action{label: "Second recording on", keys: []string{"Ctrl+Up"}, icon: look.StepOn, unlisted: true},
		func(c *comparison) { c.setPairing(c.pairing.Nudge(1)) })
	swap := comparing(action{label: "Swap the recordings", keys: []string{"Shift+W"}, unlisted: true}, (*comparison).swap)
	end := comparing(action{label: "Stop comparing", keys: []string{"Ctrl+Shift+K"}}, func(c *comparison) { c.doc.stopComparing() })

	p.layout = ui.NewSelect(layoutNames, func(name string) {
		c := w.doc.comparison
		c.setLayout(compare.Layout{Wipe: name == layoutNames[1], Split: c.layout.Split})
	})
	p.split = ui.NewSlider(0, 1, 0.02, func(split float64) { w.doc.comparison.setLayout(compare.Layout{Wipe: true, Split: split}) })
	p.offset = ui.NewEntry("", p.setOffset)
	p.none = ui.Column(ui.Heading("Compare"),
		ui.Note("Show a second recording beside this one, or under a wipe. The two stay locked by time from the trigger, even at different rates."),
		w.panelButton(begin, "Choose a recording…"), ui.NewButton("Choose a folder of images…", func() { p.choose(chooser.Folder) }))
	p.some = ui.Column(ui.Heading("Recordings"), p.names,
		container.NewGridWithColumns(3, w.panelButton(swap, "Swap"), w.panelButton(begin, "Change…"), w.panelButton(end, "Stop")),
		ui.Heading("Picture"), ui.Form(ui.Label("Layout"), p.layout, ui.Label("Wipe"), p.split),
		ui.Heading("Lock"),
		ui.Form(ui.Label("Offset"), container.NewBorder(nil, nil, nil, ui.Row(w.panelButton(back, ""), w.panelButton(on, "")), p.offset)),
		p.note)
	p.tab = w.addTab(tab{title: "Compare", order: compareTab, content: ui.Column(p.none, p.some), onShow: p.show})
	w.compared.add(func(*document) { p.show() })
}

func (p *comparePanel) choose(kind chooser.Kind) {
	d := p.w.doc
	p.w.choose(chooser.Request{Kind: kind, Title: "Compare with"}, func(paths []string) {
		d.compareWith(request{name: paths[0]}, func(*comparison) { p.w.showTab(p.tab) })
	})
}

func (p *comparePanel) show() {
	if !p.w.isShowing(p.tab) {
		return
	}
	c := p.w.doc.comparison
	ui.SetVisible(p.none, c == nil)
	ui.SetVisible(p.some, c != nil)
	if c == nil {
		p.w.canvas.Unfocus()
		return
	}
	p.split.Set(c.layout.Split)
	p.layout.SetSelected(layoutNames[0])
	if c.layout.Wipe {
		p.layout.SetSelected(layoutNames[1])
	}
	if p.listed != c.pairing {
		p.showPairing(c)
	}
}

func (p *comparePanel) showPairing(c *comparison) {
	describe := func(info *frame.Info) string { return info.Name + "\nRate " + units.Rate(info.Rate) }
	p.listed = c.pairing
	p.names.Objects = []fyne.CanvasObject{fieldTable([]frame.Field{
		{Name: "First", Value: describe(c.pairing.First)}, {Name: "Second", Value: describe(c.pairing.Second)}})}
	p.names.Refresh()
	const rest = "\nSteps, tools and the other panels act on the first recording. Swap to work on the second."
	if c.pairing.Timed() {
		p.offset.Set(c.clock.Format(c.pairing.Offset))
		p.note.SetText("The second recording shows its frame nearest to the first one's time plus the offset." + rest)
	} else {
		p.offset.Set(fmt.Sprint(c.pairing.Shift))
		p.note.SetText("A rate is unknown, so the second recording shows the first one's frame number plus the offset." + rest)
	}
}

func (p *comparePanel) setOffset(text string) {
	if p.w.doc == nil || p.w.doc.comparison == nil {
		return
	}
	c := p.w.doc.comparison
	pairing := c.pairing
	var err error
	if pairing.Timed() {
		if _, bare := units.ParseNumber(text); bare == nil {
			text += c.clock.Symbol
		}
		pairing.Offset, err = units.ParseTime(text)
	} else if shift, bad := strconv.ParseInt(strings.TrimSpace(text), 10, 48); bad == nil {
		pairing.Shift = frame.Number(shift)
	} else {
		err = fmt.Errorf("%q is not a whole number of frames", text)
	}
	if err != nil {
		p.w.warn(sentence(err))
	} else {
		c.setPairing(pairing)
	}
	p.showPairing(c)
}

// swap makes the second recording the document, at the same moment.
func (c *comparison) swap() {
	w, first := c.doc.w, request{name: c.doc.name, input: c.doc.input}
	first.input.Rate = c.doc.recipe.Rate
	w.open(c.request, func(d *document) {
		d.player.Seek(min(c.shown.index, d.info().Frames-1))
		d.compareWith(first, func(next *comparison) {
			pairing := c.pairing.Swapped()
			pairing.First, pairing.Second = d.info(), next.info()
			next.setLayout(c.layout)
			next.setPairing(pairing)
		})
	})
}
