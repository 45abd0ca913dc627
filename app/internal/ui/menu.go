//go:build !nogui

package ui

import (
	"image/color"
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
}

const (
	menuPad       = 4
	menuRow       = 26
	menuSeparator = 9
	menuIndent    = 30
)

// ShowMenu opens a menu below an object, or above it if there is no room.
func ShowMenu(anchor fyne.CanvasObject, items []MenuItem) *Menu {
	hideTip()
	m := &Menu{canvas: look.Canvas(), items: items, current: -1}
	m.ExtendBaseWidget(m)
	window, at := m.canvas.Size(), PositionOf(anchor)
	below, above := window.Height-at.Y-anchor.Size().Height-2, at.Y-2
	size := m.build(anchor.Size().Width, max(below, above))
	y := window.Height - below
	if size.Height > below && above > below {
		y = above - size.Height
	}
	Place(m.card, max(0, min(at.X, window.Width-size.Width)), y, size.Width, size.Height)
	m.Resize(window)
	m.canvas.Overlays().Add(m)
	m.canvas.Focus(m)
	return m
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
		width = max(width, menuIndent+textWidth(item.Label)+textWidth(item.Key)+3*look.Margin)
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
	ink, keyInk := color.Color(look.Text), color.Color(look.Muted)
	if item.Run == nil {
		ink, keyInk = look.Faint, look.Faint
	}
	if item.Checked {
		m.add(canvas.NewImageFromResource(look.Tick.In(look.Accent)), 9, y+whole((height-16)/2), 16, 16)
	}
	m.add(NewText(item.Label, ink), menuIndent, y, width-menuIndent, height)
	key := NewText(item.Key, keyInk)
	key.Alignment = fyne.TextAlignTrailing
	m.add(key, 0, y, width-look.Margin, height)
}

func (m *Menu) add(o fyne.CanvasObject, x, y, width, height float32) {
	Place(o, x, y, width, height)
	m.card.Objects = append(m.card.Objects, o)
}

// Close removes the menu without choosing.
func (m *Menu) Close() {
	m.canvas.Overlays().Remove(m)
	if m.OnClosed != nil {
		m.OnClosed()
	}
}

// Highlight marks the item that Enter would run, or none if it cannot be run.
func (m *Menu) Highlight(i int) {
	if i < 0 || i >= len(m.items) || m.items[i].Run == nil {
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
		if m.items[i].Run != nil && strings.HasPrefix(strings.ToLower(m.items[i].Label), initial) {
			m.Highlight(i)
			return
		}
	}
}

func (m *Menu) runCurrent() {
	if m.current >= 0 {
		m.Close()
		m.items[m.current].Run()
	}
}

// point highlights the item at a position, and reports whether it is on the menu.
func (m *Menu) point(at fyne.Position) bool {
	at = at.Subtract(m.card.Position())
	if size := m.card.Size(); at.X < 0 || at.Y < 0 || at.X > size.Width || at.Y > size.Height {
		return false
	}
	i := -1
	for i+1 < len(m.tops) && m.tops[i+1] <= at.Y {
		i++
	}
	m.Highlight(i)
	return true
}

// Tapped implements fyne.Tappable.
func (m *Menu) Tapped(e *fyne.PointEvent) {
	if m.point(e.Position) {
		m.runCurrent()
	} else {
		m.Close()
	}
}

// MouseIn implements desktop.Hoverable.
func (m *Menu) MouseIn(e *desktop.MouseEvent) { m.point(e.Position) }

// MouseMoved implements desktop.Hoverable.
func (m *Menu) MouseMoved(e *desktop.MouseEvent) {
	if !m.point(e.Position) && m.OnOutside != nil {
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
		m.runCurrent()
		return
	}
	m.find(1, strings.ToLower(string(r)))
}

// CreateRenderer implements fyne.Widget.
func (m *Menu) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout(m.card))
}
