//go:build !nogui

package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
)

// A MenuItem is one line of a menu. Its zero value is a separator.
type MenuItem struct {
	Label, Key string
	Checked    bool
	// Run is nil for an item that is disabled.
	Run func()
	// Items make a submenu, which opens in place of Run.
	Items []MenuItem
}

func (item MenuItem) isEnabled() bool { return item.Run != nil || len(item.Items) > 0 }

// leadsNowhere is true of a disabled item, and of a submenu of such, which still opens to show them.
func (item MenuItem) leadsNowhere() bool {
	return item.Run == nil && !slices.ContainsFunc(item.Items, MenuItem.isEnabled)
}

// A Menu covers the window while it is open, and takes its keys.
type Menu struct {
	widget.BaseWidget
	// OnSide hears Left as -1 and Right as 1, and OnOutside the pointer beyond
	// the menu, so that a menu bar can open a neighbour.
	OnSide    func(step int)
	OnOutside func(at fyne.Position)
	OnClosed  func()

	canvas fyne.Canvas
	items  []MenuItem
	// tops has the upper edge of each item in the card, and the lower edge of the last.
	tops      []float32
	card      *fyne.Container
	highlight *canvas.Rectangle
	current   int
	// parent is nil but for a submenu, which lies over it. pointer is where the pointer was last.
	parent  *Menu
	pointer fyne.Position
}

const (
	menuPad       = 4
	menuRow       = 26
	menuSeparator = 9
	menuIndent    = 30
)

// ShowMenu opens a menu below an object, or above it if there is no room.
func ShowMenu(anchor fyne.CanvasObject, items []MenuItem) *Menu {
	m := newMenu(items)
	window, at := m.canvas.Size(), PositionOf(anchor)
	below, above := window.Height-at.Y-anchor.Size().Height-2, at.Y-2
	size := m.build(anchor.Size().Width, max(below, above))
	y := window.Height - below
	if size.Height > below && above > below {
		y = above - size.Height
	}
	m.show(fyne.NewPos(at.X, y), size)
	return m
}

// ShowMenuAt opens a menu at a position in the window, as for a right click, unless it would be empty.
// Separators that separate nothing are left out.
func ShowMenuAt(at fyne.Position, items []MenuItem) {
	var kept []MenuItem
	for i, item := range items {
		if item.Label == "" {
			continue
		}
		if len(kept) > 0 && items[i-1].Label == "" {
			kept = append(kept, MenuItem{})
		}
		kept = append(kept, item)
	}
	if len(kept) == 0 {
		return
	}
	m := newMenu(kept)
	window := m.canvas.Size()
	size := m.build(0, window.Height)
	at = fyne.NewPos(whole(at.X)+1, whole(at.Y)+1)
	if at.X+size.Width > window.Width {
		at.X -= size.Width + 2
	}
	if at.Y+size.Height > window.Height {
		at.Y = max(0, at.Y-size.Height-2)
	}
	m.show(at, size)
}

func newMenu(items []MenuItem) *Menu {
	hideTip()
	m := &Menu{canvas: look.Canvas(), items: items, current: -1}
	m.ExtendBaseWidget(m)
	return m
}

func (m *Menu) show(at fyne.Position, size fyne.Size) {
	window := m.canvas.Size()
	Place(m.card, max(0, min(at.X, window.Width-size.Width)), at.Y, size.Width, size.Height)
	m.Resize(window)
	m.canvas.Overlays().Add(m)
	m.canvas.Focus(m)
}

// build lays the items out, in closer rows if they would be taller than room.
func (m *Menu) build(width, room float32) fyne.Size {
	rows := float32(0)
	for _, item := range m.items {
		if item.Label == "" {
			room -= menuSeparator
			continue
		}
		rows++
		width = max(width, menuIndent+textWidth(item.Label)+max(textWidth(item.Key), look.IconSize)+3*look.Margin)
	}
	width = whole(width)
	row, y := min(menuRow, float32(int((room-2*menuPad)/max(rows, 1)))), float32(menuPad)
	ground := NewCard()
	m.highlight = &canvas.Rectangle{FillColor: look.Alpha(look.Accent, 0x40), CornerRadius: look.Radius}
	m.card = container.NewWithoutLayout(ground, m.highlight)
	for _, item := range m.items {
		m.tops = append(m.tops, y)
		if item.Label == "" {
			m.add(canvas.NewRectangle(look.Control), 1, y+menuSeparator/2, width-2, 1)
			y += menuSeparator
			continue
		}
		m.addRow(item, y, width, row)
		y += row
	}
	m.tops = append(m.tops, y)
	ground.Resize(fyne.NewSize(width, y+menuPad))
	return ground.Size()
}

func (m *Menu) addRow(item MenuItem, y, width, height float32) {
	ink, keyInk := look.Text, look.Muted
	if item.leadsNowhere() {
		ink, keyInk = look.Faint, look.Faint
	}
	if item.Checked {
		m.add(canvas.NewImageFromResource(look.Tick.In(look.Accent)), 9, y+whole((height-16)/2), 16, 16)
	}
	m.add(NewText(item.Label, ink), menuIndent, y, width-menuIndent, height)
	if len(item.Items) > 0 {
		m.add(canvas.NewImageFromResource(look.StepOn.In(keyInk)), width-24, y+whole((height-16)/2), 16, 16)
	}
	key := NewText(item.Key, keyInk)
	key.Alignment = fyne.TextAlignTrailing
	m.add(key, 0, y, width-look.Margin, height)
}

func (m *Menu) add(o fyne.CanvasObject, x, y, width, height float32) {
	Place(o, x, y, width, height)
	m.card.Objects = append(m.card.Objects, o)
}

// Close removes the menu without choosing, with any that it came from.
func (m *Menu) Close() {
	if m.parent != nil {
		m.parent.Close()
		return
	}
	m.canvas.Overlays().Remove(m)
	if m.OnClosed != nil {
		m.OnClosed()
	}
}

// Highlight marks the item that Enter would run, or none if it cannot be run.
func (m *Menu) Highlight(i int) {
	if i < 0 || i >= len(m.items) || !m.items[i].isEnabled() {
		i = -1
	}
	if i == m.current {
		return
	}
	m.current, m.highlight.Hidden = i, i < 0
	if i >= 0 {
		Place(m.highlight, menuPad, m.tops[i], m.card.Size().Width-2*menuPad, m.tops[i+1]-m.tops[i])
	}
	m.canvas.Refresh(m.highlight)
}

// Advance highlights the next item that can be run, downwards or upwards.
func (m *Menu) Advance(step int) { m.find(step, "") }

func (m *Menu) find(step int, initial string) {
	i, n := m.current, len(m.items)
	if i < 0 && step < 0 {
		i = 0
	}
	for range n {
		i = (i + step + n) % n
		if m.items[i].isEnabled() && strings.HasPrefix(strings.ToLower(m.items[i].Label), initial) {
			m.Highlight(i)
			return
		}
	}
}

func (m *Menu) runCurrent() {
	if sub := m.openSubmenu(); sub != nil {
		sub.Advance(1)
	} else if m.current >= 0 {
		m.Close()
		m.items[m.current].Run()
	}
}

// openSubmenu returns nil if the highlighted item has none.
func (m *Menu) openSubmenu() *Menu {
	if m.current < 0 || len(m.items[m.current].Items) == 0 {
		return nil
	}
	sub, window := newMenu(m.items[m.current].Items), m.canvas.Size()
	sub.parent, sub.pointer = m, m.pointer
	size := sub.build(0, window.Height)
	at := m.card.Position().AddXY(m.card.Size().Width-2, m.tops[m.current]-menuPad)
	if at.X+size.Width > window.Width {
		at.X = m.card.Position().X - size.Width + 2
	}
	sub.show(fyne.NewPos(at.X, min(at.Y, window.Height-size.Height)), size)
	return sub
}

func (m *Menu) backToParent() {
	m.canvas.Overlays().Remove(m)
	m.canvas.Focus(m.parent)
}

// leaveFor gives the pointer back to the parent, unless it is on the submenu's own item or on its way here.
func (m *Menu) leaveFor(e *desktop.MouseEvent, moved fyne.Position) {
	approaching := moved.X*(m.card.Position().X-e.Position.X) > 0 && max(moved.Y, -moved.Y) < 3*max(moved.X, -moved.X)
	if i, onParent := m.parent.itemAt(e.Position); onParent && i != m.parent.current && !approaching {
		m.backToParent()
		m.parent.MouseMoved(e)
	}
}

// point highlights the item at a position, and reports whether it is on the menu.
func (m *Menu) point(at fyne.Position) bool {
	i, onMenu := m.itemAt(at)
	if onMenu {
		m.Highlight(i)
	}
	return onMenu
}

// Allows reports whether a click at a position would run an item.
func (m *Menu) Allows(at fyne.Position) bool {
	i, _ := m.itemAt(at)
	return i >= 0 && i < len(m.items) && m.items[i].isEnabled()
}

func (m *Menu) itemAt(at fyne.Position) (i int, onMenu bool) {
	at = at.Subtract(m.card.Position())
	if size := m.card.Size(); at.X < 0 || at.Y < 0 || at.X > size.Width || at.Y > size.Height {
		return -1, false
	}
	i = -1
	for i+1 < len(m.tops) && m.tops[i+1] <= at.Y {
		i++
	}
	return i, true
}

// TappedSecondary closes the menu, and Fyne then gives the click to what lies under it.
func (m *Menu) TappedSecondary(e *fyne.PointEvent) {
	if !m.point(e.Position) {
		m.Close()
	}
}

// Tapped implements fyne.Tappable.
func (m *Menu) Tapped(e *fyne.PointEvent) {
	switch {
	case m.point(e.Position):
		m.runCurrent()
	case m.parent != nil:
		m.backToParent()
		m.parent.Tapped(e)
	default:
		m.Close()
	}
}

// MouseIn implements desktop.Hoverable.
func (m *Menu) MouseIn(e *desktop.MouseEvent) {
	m.pointer = e.Position
	if m.point(e.Position) {
		m.openSubmenu()
	}
}

// MouseMoved implements desktop.Hoverable.
func (m *Menu) MouseMoved(e *desktop.MouseEvent) {
	moved := e.Position.Subtract(m.pointer)
	m.pointer = e.Position
	switch {
	case m.point(e.Position):
		m.openSubmenu()
	case m.parent != nil:
		m.leaveFor(e, moved)
	case m.OnOutside != nil:
		m.OnOutside(e.Position)
	}
}

// MouseOut implements desktop.Hoverable.
func (m *Menu) MouseOut() {}

// FocusGained implements fyne.Focusable.
func (m *Menu) FocusGained() {}

// FocusLost implements fyne.Focusable.
func (m *Menu) FocusLost() {}

// TypedKey implements fyne.Focusable.
func (m *Menu) TypedKey(e *fyne.KeyEvent) {
	switch {
	case IsEnter(e):
		AnswerKey(m.runCurrent)
	case m.parent != nil && (e.Name == fyne.KeyEscape || e.Name == fyne.KeyLeft):
		m.backToParent()
	case e.Name == fyne.KeyRight && m.current >= 0 && len(m.items[m.current].Items) > 0:
		m.runCurrent()
	case e.Name == fyne.KeyEscape || e.Name == fyne.KeyF10:
		m.Close()
	case e.Name == fyne.KeyDown:
		m.Advance(1)
	case e.Name == fyne.KeyUp:
		m.Advance(-1)
	case e.Name == fyne.KeyLeft && m.OnSide != nil:
		m.OnSide(-1)
	case e.Name == fyne.KeyRight && m.OnSide != nil:
		m.OnSide(1)
	}
}

// TypedRune moves to the next item that begins with a letter.
func (m *Menu) TypedRune(r rune) {
	if r == ' ' {
		AnswerKey(m.runCurrent)
		return
	}
	m.find(1, strings.ToLower(string(r)))
}

// CreateRenderer implements fyne.Widget.
func (m *Menu) CreateRenderer() fyne.WidgetRenderer {
	return LaidOut(m, widget.NewSimpleRenderer(container.NewWithoutLayout(m.card)))
}

// NewMenuButton returns a button that opens a menu, unless that would be empty.
func NewMenuButton(text string, items func() []MenuItem) *Button {
	b := NewButton(text, nil)
	b.Drops, b.OnTapped = true, func() {
		if items := items(); len(items) > 0 {
			ShowMenu(b, items)
		}
	}
	return b
}
