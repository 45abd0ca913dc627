//go:build !nogui

package app

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/recipe"
)

// The filterPanel edits the stack of filters, and the rest of what an export takes.
type filterPanel struct {
	w        *window
	tab      *tab
	add      *ui.Button
	list     *fyne.Container
	cards    []*filterCard
	note     *ui.Paragraph
	overlays *overlayControls
	dragger  *rectangleTool
}

func addFilterPanel(w *window) {
	p := &filterPanel{w: w, list: ui.Column(), note: ui.Note(""), overlays: newOverlayControls(w)}
	p.dragger = newRectangleTool(p)
	p.add = w.panelButton(w.addAction(action{label: "Add a filter…", group: editFilters, keys: []string{"Shift+F"}, icon: look.Add, run: p.offerKinds}), "Add a filter")
	save, apply, reset := w.addRecipeActions()
	p.tab = w.addTab(tab{title: "Filters", order: filtersTab, onShow: p.show, content: ui.Column(
		ui.Heading("Filters"), p.list, p.add, p.note,
		ui.Heading("Overlays"), container.NewGridWithColumns(2, p.overlays.checks()...), ui.Form(ui.Label("Caption"), p.overlays.caption),
		ui.Heading("Recipe"),
		ui.Note("Range, filters, display, overlays and calibration are remembered for this recording."),
		container.NewGridWithColumns(3, w.panelButton(save, "Save as…"), w.panelButton(apply, "Apply…"), w.panelButton(reset, "Reset")))})
	w.edited.add(func(edit) { p.show() })
	w.restreamed.add(func(*document) { p.overlays.show() })
}

// show keeps the cards while the kinds of filter stay, and with them the keyboard.
func (p *filterPanel) show() {
	if !p.w.isShowing(p.tab) {
		return
	}
	filters := p.w.doc.recipe.Filters
	if !slices.EqualFunc(p.cards, filters, func(c *filterCard, f recipe.Filter) bool { return c.kind.Name == f.Spec.Kind().Name }) {
		old := p.cards
		p.cards, p.list.Objects = nil, nil
		if slices.ContainsFunc(old, (*filterCard).hasKeyboard) {
			p.w.canvas.Unfocus()
		}
		for i, f := range filters {
			p.cards = append(p.cards, newFilterCard(p, i, f.Spec.Kind()))
			p.list.Add(p.cards[i].view)
		}
		ui.SetVisible(p.list, len(filters) > 0)
		defer p.tab.page.Refresh()
	}
	for i, f := range filters {
		p.cards[i].show(f, len(filters))
	}
	p.note.SetText("Filters apply from the top down, to what you see, measure and export.")
	if len(filters) == 0 {
		p.note.SetText("Crop, rotate, average or subtract while the recording plays. Its file is never changed.")
	}
	p.overlays.show()
}

func (p *filterPanel) offerKinds() {
	var anchor fyne.CanvasObject = p.add
	if !p.w.isShowing(p.tab) {
		// The button has no place on screen until the panel has been painted.
		anchor = p.w.bindings[slices.IndexFunc(p.w.bindings, func(b binding) bool { return b.action == p.tab.action })].button
		p.w.showTab(p.tab)
	}
	var items []ui.MenuItem
	for _, kind := range filter.Kinds {
		item := ui.MenuItem{Label: kind.Title}
		if kind.Name != "debayer" || p.w.doc.info().Pixel.IsBayer() {
			item.Run = func() { p.begin(kind) }
		}
		items = append(items, item)
	}
	ui.ShowMenu(anchor, items).Advance(1)
}

// begin adds a filter with values to start from, or first asks for its file.
func (p *filterPanel) begin(kind filter.Kind) {
	d := p.w.doc
	end := len(d.recipe.Filters)
	values := kind.Defaults(d.info())
	switch {
	case kind.Name == cropKind.Name:
		p.put(end, kind, rectangleValues(image.Rectangle{Max: sizeOf(d.info().Layout)}))
		p.dragger.takeUp(end, kind)
	case len(values) > 0 && kind.Fields[0].Type == filter.Path:
		p.choosePath(kind.Fields[0], func(path string) { p.put(len(d.recipe.Filters), kind, []string{path}) })
	default:
		p.put(end, kind, values)
	}
}

func (p *filterPanel) choosePath(field filter.Field, chosen func(path string)) {
	d := p.w.doc
	p.w.choose(chooser.Request{Title: field.Label + " picture or recording"}, func(paths []string) {
		if !d.isClosed() {
			chosen(paths[0])
		}
	})
}

// put sets the filter at a position, or adds it there at the end.
func (p *filterPanel) put(position int, kind filter.Kind, values []string) {
	spec, err := kind.Spec(values...)
	if err != nil {
		p.w.warn(sentence(err))
		p.show()
		return
	}
	p.change(kind.Title, func(filters []recipe.Filter) []recipe.Filter {
		position = min(position, len(filters))
		return slices.Replace(filters, position, min(position+1, len(filters)), recipe.Filter{Spec: spec})
	})
}

func (p *filterPanel) change(name string, change func([]recipe.Filter) []recipe.Filter) {
	p.w.doc.edit(name, func(r *recipe.Recipe) { r.Filters = change(r.Filters) })
}
