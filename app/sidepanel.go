//go:build !nogui

package app

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace/settings"
)

// panelWidth is that of a tab's content, which must not need more.
const panelWidth = 288

// A tabOrder places a tab among the others.
type tabOrder int

const (
	displayTab tabOrder = iota
	filtersTab
	eventsTab
	resultsTab
	compareTab
	infoTab
)

// A tab is one page of the side panel.
type tab struct {
	// title is one short word.
	title string
	order tabOrder
	// content is usually a ui.Column. It scrolls if it is too tall.
	content fyne.CanvasObject
	// onShow may be nil. It is called, with a document open, when the tab comes
	// into view, so that a hidden tab need not be kept up to date.
	onShow func()
	// onHide may be nil.
	onHide func()

	action *action
	page   *container.Scroll
}

// The sidePanel shows one tab beside the picture, or none.
type sidePanel struct {
	w       *window
	tabs    []*tab
	current *tab
	// last is the tab that reopening the panel shows.
	last         *tab
	box          *fyne.Container
	toggleAction *action
}

// addTab adds a page to the side panel.
func (w *window) addTab(spec tab) *tab {
	w.side.tabs = append(w.side.tabs, &spec)
	return &spec
}

// isShowing reports whether a tab can be seen.
func (w *window) isShowing(t *tab) bool { return w.doc != nil && w.side.current == t }

// showTab opens the side panel at a tab, or closes it for nil.
func (w *window) showTab(t *tab) {
	p, title := w.side, ""
	if p.current == t {
		return
	}
	if p.current != nil && p.current.onHide != nil {
		p.current.onHide()
	}
	w.canvas.Unfocus()
	p.current, p.box.Objects = t, nil
	if t != nil {
		p.last, title, p.box.Objects = t, t.title, []fyne.CanvasObject{t.page}
		p.announce()
	}
	p.box.Refresh()
	w.arrange()
	if title != w.settings.Panel {
		w.changeSettings(func(s *settings.Settings) { s.Panel = title })
	}
}

func (p *sidePanel) announce() {
	if p.w.doc != nil && p.current != nil && p.current.onShow != nil {
		p.current.onShow()
	}
}

// build comes after all tabs have been added.
func (p *sidePanel) build() {
	w := p.w
	slices.SortStableFunc(p.tabs, func(a, b *tab) int { return cmp.Compare(a.order, b.order) })
	p.box, p.last = container.NewStack(), p.tabs[0]
	p.toggleAction = w.addAction(action{label: "Show or hide the side panel", group: viewPanels, keys: []string{"P"}, icon: look.SidePanel, unlisted: true,
		run: func() { p.toggle(p.last) }})
	for i, t := range p.tabs {
		t.page = container.NewVScroll(ui.Inset(look.Margin, look.Gap, t.content))
		t.action = w.addAction(action{label: t.title + " panel", group: viewPanels, keys: []string{"Ctrl+" + strconv.Itoa(i+1)},
			checked: func() bool { return p.current == t }, run: func() { p.toggle(t) }})
	}
	for key, distance := range map[string]float32{"Ctrl+PageUp": -240, "Ctrl+PageDown": 240} {
		w.keyboard.bind(key, &action{enabled: func() bool { return p.current != nil }, run: func() { ui.ScrollBy(p.current.page, distance) }})
	}
	w.opened.add(func(*document) { p.announce() })
}

// switcher returns the tabs as one framed group, unlike the menus beside them.
func (p *sidePanel) switcher() fyne.CanvasObject {
	row := container.New(layout.NewCustomPaddedHBoxLayout(0), p.w.barButton(p.toggleAction, ""))
	for _, t := range p.tabs {
		row.Add(ui.Inset(0, look.Gap, ui.NewRule()))
		row.Add(p.w.barButton(t.action, t.title))
	}
	return container.NewStack(&canvas.Rectangle{FillColor: look.Backdrop, StrokeColor: look.Rule, StrokeWidth: 1, CornerRadius: look.Radius}, row)
}

func (p *sidePanel) restore() {
	if i := slices.IndexFunc(p.tabs, func(t *tab) bool { return t.title == p.w.settings.Panel }); i >= 0 {
		p.w.showTab(p.tabs[i])
	}
}

func (p *sidePanel) toggle(t *tab) {
	if p.current == t {
		t = nil
	}
	p.w.showTab(t)
}
