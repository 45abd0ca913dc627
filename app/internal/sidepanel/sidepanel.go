//go:build !nogui

// Package sidepanel shows one tab beside the picture, or none.
package sidepanel

import (
	"cmp"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/settings"
)

// Width is that of a tab's content, which must not need more.
const Width = look.PanelWidth

// An Order places a tab among the others.
type Order int

// The tabs, from the left.
const (
	Display Order = iota
	Filters
	Events
	Results
	Compare
	Info
	Sensors
	Annotations
)

// icons stand for the titles in a narrow window.
var icons = [...]look.Icon{
	Display:     `<circle cx="12" cy="12" r="8"/><path fill="ink" d="M12 4Q19.5 4.5 20 12Q19.5 19.5 12 20Z"/>`,
	Filters:     `<path d="M4 5H20L14 12.5V19L10 17V12.5Z"/>`,
	Events:      look.Flag,
	Results:     look.Ruler,
	Compare:     `<path d="M3 6H21V18H3ZM12 6V18"/>`,
	Info:        look.Info,
	Sensors:     `<path d="M3 14H7L10 5L14 19L16.5 14H21"/>`,
	Annotations: `<path d="M5 19L18 6M10 6H18V14"/>`,
}

// A Tab is one page of the side panel.
type Tab struct {
	// Title is one short word.
	Title string
	// StoredAs is the tab's name in the settings, which is its title unless given.
	StoredAs string
	Order    Order
	// Content is usually a ui.Column. It scrolls if it is too tall.
	Content fyne.CanvasObject
	// OnShow may be nil. It is called, with a recording open, when the tab comes
	// into view, so that a hidden tab need not be kept up to date.
	OnShow func()
	// OnHide may be nil.
	OnHide func()

	// Button shows the tab, and Page holds its content. Build makes them.
	Button *ui.BarButton
	Page   *container.Scroll
}

// The Panel holds the tabs.
type Panel struct {
	// Current is nil while the panel is closed.
	Current *Tab
	Box     *fyne.Container

	ws      *workspace.Workspace
	actions *action.Table
	arrange func()
	tabs    []*Tab
	// last is the tab that reopening the panel shows.
	last *Tab
	// opener is the button that shows or hides the panel, with the line after it.
	opener *fyne.Container
}

// New returns one without tabs. It calls arrange when it has opened or closed.
func New(ws *workspace.Workspace, actions *action.Table, arrange func()) *Panel {
	return &Panel{ws: ws, actions: actions, arrange: arrange, Box: container.NewStack()}
}

// Add adds a page.
func (p *Panel) Add(spec Tab) *Tab {
	spec.StoredAs = cmp.Or(spec.StoredAs, spec.Title)
	p.tabs = append(p.tabs, &spec)
	return &spec
}

// IsShowing reports whether a tab can be seen.
func (p *Panel) IsShowing(t *Tab) bool { return p.ws.Leader != nil && p.Current == t }

// Show opens the panel at a tab, or closes it for nil.
func (p *Panel) Show(t *Tab) {
	if p.Current == t {
		return
	}
	if p.Current != nil && p.Current.OnHide != nil {
		p.Current.OnHide()
	}
	look.Canvas().Unfocus()
	stored := ""
	p.Current, p.Box.Objects = t, nil
	if t != nil {
		p.last, stored, p.Box.Objects = t, t.StoredAs, []fyne.CanvasObject{t.Page}
		p.announce()
	}
	p.Box.Refresh()
	p.arrange()
	if stored != p.ws.Settings.Panel {
		p.ws.ChangeSettings(func(s *settings.Settings) { s.Panel = stored })
	}
}

func (p *Panel) announce() {
	if p.ws.Leader != nil && p.Current != nil && p.Current.OnShow != nil {
		p.Current.OnShow()
	}
}

// Build comes after all tabs have been added. It returns their buttons as one
// framed group, unlike the menus beside them.
func (p *Panel) Build() fyne.CanvasObject {
	slices.SortStableFunc(p.tabs, func(a, b *Tab) int { return cmp.Compare(a.Order, b.Order) })
	p.last = p.tabs[0]
	toggle := p.actions.Add(action.Action{Label: "Show or hide the side panel", Group: action.ViewPanels, Keys: []string{"P"}, Icon: look.SidePanel, Unlisted: true,
		Run: func() { p.toggle(p.last) }})
	p.opener = container.New(layout.NewCustomPaddedHBoxLayout(0), p.actions.BarButton(toggle, ""), ui.Inset(0, look.Gap, ui.NewRule()))
	row := container.New(layout.NewCustomPaddedHBoxLayout(0), p.opener)
	for _, t := range p.tabs {
		t.Page = container.NewVScroll(ui.Inset(look.Margin, look.Gap, t.Content))
		show := p.actions.Add(action.Action{Label: t.Title + " panel", Group: action.ViewPanels, Submenu: "Side panel", Keys: []string{"Ctrl+" + strconv.Itoa(int(t.Order)+1)},
			Checked: func() bool { return p.Current == t }, Run: func() { p.toggle(t) }})
		t.Button = p.actions.BarButton(show, t.Title)
		row.Objects = append(row.Objects, t.Button)
	}
	for key, distance := range map[string]float32{"Ctrl+PageUp": -240, "Ctrl+PageDown": 240} {
		p.actions.Bind(key, &action.Action{Enabled: func() bool { return p.Current != nil }, Run: func() { ui.ScrollBy(p.Current.Page, distance) }})
	}
	p.ws.Opened.Add(func(*workspace.Recording) { p.announce() })
	return container.NewStack(&canvas.Rectangle{FillColor: look.Backdrop, StrokeColor: look.Rule, StrokeWidth: 1, CornerRadius: look.Radius}, row)
}

// SetNarrow shows the tabs' icons in place of their titles, or the titles again.
func (p *Panel) SetNarrow(narrow bool) {
	p.opener.Hidden = narrow
	for _, t := range p.tabs {
		title, icon := t.Title, look.Icon("")
		if narrow {
			title, icon = "", icons[t.Order]
		}
		t.Button.SetText(title)
		t.Button.SetIcon(icon)
	}
}

// Restore shows the tab that was open last time.
func (p *Panel) Restore() {
	if i := slices.IndexFunc(p.tabs, func(t *Tab) bool { return t.StoredAs == p.ws.Settings.Panel }); i >= 0 {
		p.Show(p.tabs[i])
	}
}

func (p *Panel) toggle(t *Tab) {
	if p.Current == t {
		t = nil
	}
	p.Show(t)
}
