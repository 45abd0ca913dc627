//go:build !nogui

// Package filter is the panel of filters, and of the recipe as a whole.
package filter

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/app/internal/sidepanel"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Tabs    *sidepanel.Panel
	Dialogs *dialog.Stack
	Files   *files.Chooser
	Picture *picture.View
}

// The panel edits the stack of filters, and the rest of what an export takes.
type panel struct {
	Shell
	ws            *workspace.Workspace
	tab           *sidepanel.Tab
	add           *ui.Button
	list          *fyne.Container
	cards         []*card
	note, leftOut *ui.Paragraph
	dragger       *rectangleTool
	magnification magnification
}

// Add puts the panel in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	p := &panel{Shell: shell, ws: ws, list: ui.Column(), note: ui.Note(""), leftOut: ui.NewParagraph("", look.Warning)}
	p.dragger = newRectangleTool(p)
	p.add = shell.Actions.PanelButton(shell.Actions.Add(action.Action{Label: "Add a filter…", Group: action.EditFilters, Keys: []string{"Shift+F"}, Icon: look.Add, Run: p.offerKinds}), "Add a filter")
	save, apply, reset := p.addRecipeActions()
	p.tab = shell.Tabs.Add(sidepanel.Tab{Title: "Filters", Order: sidepanel.Filters, OnShow: p.show, Content: ui.Column(
		ui.Heading("Filters"), p.list, p.leftOut, p.add, p.note,
		ui.Heading("Recipe"),
		ui.Note("Range, filters, display, overlays and calibration are remembered for this recording."),
		container.NewGridWithColumns(3, shell.Actions.PanelButton(save, "Save as…"), shell.Actions.PanelButton(apply, "Apply…"), shell.Actions.PanelButton(reset, "Reset")))})
	shell.Picture.AddOverlay(p.magnification.draw)
	ws.Edited.Add(func(recipe.Recipe) { p.show() })
	ws.Restreamed.Add(func(*workspace.Recording) { p.showInForce() })
}

// show keeps the cards while the kinds of filter stay, and with them the keyboard.
func (p *panel) show() {
	if !p.Tabs.IsShowing(p.tab) {
		return
	}
	filters := p.ws.Leader.Recipe().Filters
	if !slices.EqualFunc(p.cards, filters, func(c *card, f recipe.Filter) bool { return c.kind.Name == f.Spec.Kind().Name }) {
		old := p.cards
		p.cards, p.list.Objects = nil, nil
		if slices.ContainsFunc(old, (*card).hasKeyboard) {
			look.Canvas().Unfocus()
		}
		for i, f := range filters {
			p.cards = append(p.cards, newCard(p, i, f.Spec.Kind()))
			p.list.Add(p.cards[i].view)
		}
		ui.SetVisible(p.list, len(filters) > 0)
		defer p.tab.Page.Refresh()
	}
	for i, f := range filters {
		p.cards[i].show(f, len(filters))
	}
	p.note.SetText("Filters apply from the top down, to what you see, measure and export.")
	if len(filters) == 0 {
		p.note.SetText("Crop, rotate, average or subtract while the recording plays. Its file is never changed.")
	}
	p.showInForce()
}

// showInForce leaves the cards alone, since the user may be typing in one.
func (p *panel) showInForce() {
	p.leftOut.SetText(p.ws.Leader.Streams().DescribeLeftOut())
}

func (p *panel) offerKinds() {
	var anchor fyne.CanvasObject = p.add
	if !p.Tabs.IsShowing(p.tab) {
		// The button has no place on screen until the panel has been painted.
		anchor = p.tab.Button
		p.Tabs.Show(p.tab)
	}
	var items []ui.MenuItem
	for _, kind := range filter.Kinds {
		item := ui.MenuItem{Label: kind.Title}
		if kind.Name != "debayer" || p.ws.Leader.Info().Pixel.IsBayer() {
			item.Run = func() { p.begin(kind) }
		}
		items = append(items, item)
	}
	ui.ShowMenu(anchor, items).Advance(1)
}

// begin adds a filter with values to start from, or first asks for its file.
func (p *panel) begin(kind filter.Kind) {
	leader := p.ws.Leader
	end := len(leader.Recipe().Filters)
	values := kind.Defaults(leader.Info())
	switch {
	case kind.Name == cropKind.Name:
		p.put(end, kind, rectangleValues(image.Rectangle{Max: picture.SizeOf(leader.Info().Layout)}))
		p.dragger.takeUp(end, kind)
	case kind.Name == "stabilize":
		// The middle of the picture may be refused, which leaves no card to choose another part from.
		p.put(end, kind, values)
		p.dragger.takeUp(end, kind)
	case kind.Name == "undistort" && leader.Marks().Lens == nil:
		p.ws.Notify("There is no lens model yet. Make or load one with Lens… in the Measure menu.")
	case kind.Name == "magnify" && leader.Marked().Len() < leader.Info().Frames:
		// Fewer frames are measured sooner, and more finely.
		marked := leader.Marked()
		marked.Step = 0
		values[len(values)-1] = selection.Of(leader.Info(), marked).String()
		p.put(end, kind, values)
	case len(values) > 0 && kind.Fields[0].Type == filter.Path:
		p.choosePath(kind.Fields[0], func(path string) { p.put(len(leader.Recipe().Filters), kind, []string{path}) })
	default:
		p.put(end, kind, values)
	}
}

func (p *panel) choosePath(field filter.Field, chosen func(path string)) {
	leader := p.ws.Leader
	p.Files.Choose(chooser.Request{Title: field.Label + " picture or recording"}, func(paths []string) {
		if leader.IsLeader() {
			chosen(paths[0])
		}
	})
}

// put sets the filter at a position, or adds it there at the end.
func (p *panel) put(position int, kind filter.Kind, values []string) {
	spec, err := kind.Spec(values...)
	if err != nil {
		p.ws.Refuse(err)
		p.show()
		return
	}
	p.change(kind.Title, func(filters []recipe.Filter) []recipe.Filter {
		position = min(position, len(filters))
		return slices.Replace(filters, position, min(position+1, len(filters)), recipe.Filter{Spec: spec})
	})
}

func (p *panel) change(name string, change func([]recipe.Filter) []recipe.Filter) {
	p.ws.Leader.Edit(name, func(r *recipe.Recipe) { r.Filters = change(r.Filters) })
}
