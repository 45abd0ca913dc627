//go:build !nogui

package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"example.org/jlx/app/internal/look"
)

// ControlHeight is the height of buttons and of the rows that hold them.
const ControlHeight = 28

// A Kind says how much a button stands out.
type Kind int

// The kinds of button.
const (
	Flat Kind = iota
	Framed
	Primary
)

// A BarButton is a button that Tab passes over, for actions that a menu has too.
type BarButton struct {
	widget.DisableableWidget
	Text string
	Icon look.Icon
	// Tip appears when the pointer rests on the button.
	Tip  string
	Kind Kind
	// Leading puts the icon and text at the left, not in the middle.
	Leading bool
	// Drops shows an arrow, for a button that opens a menu.
	Drops    bool
	MinWidth float32
	OnTapped func()
	// Offers may be nil. It returns the menu of a right click.
	Offers func() []MenuItem

	on, hovered, focused bool
}

// NewBarButton returns a flat button with text, an icon or both.
func NewBarButton(text string, icon look.Icon, tapped func()) *BarButton {
	b := &BarButton{Text: text, Icon: icon, OnTapped: tapped}
	b.ExtendBaseWidget(b)
	return b
}

// SetText changes the text.
func (b *BarButton) SetText(text string) { update(b, &b.Text, text) }

// SetIcon changes the icon.
func (b *BarButton) SetIcon(icon look.Icon) { update(b, &b.Icon, icon) }

// SetOn lights the button, to show that what it stands for is in force.
func (b *BarButton) SetOn(on bool) { update(b, &b.on, on) }

// SetEnabled enables or disables the button.
func (b *BarButton) SetEnabled(enabled bool) {
	switch {
	case enabled && b.Disabled():
		b.Enable()
	case !enabled && !b.Disabled():
		b.Disable()
	}
}

// update repaints only for a real change, so that it may be called for every frame.
func update[T comparable](o fyne.CanvasObject, field *T, value T) {
	if *field != value {
		*field = value
		o.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (b *BarButton) Tapped(*fyne.PointEvent) {
	hideTip()
	if !b.Disabled() && b.OnTapped != nil {
		b.OnTapped()
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (b *BarButton) TappedSecondary(e *fyne.PointEvent) {
	if b.Offers != nil {
		ShowMenuAt(e.AbsolutePosition, b.Offers())
	}
}

// Tooltip returns Tip, for any widget that embeds a button.
func (b *BarButton) Tooltip() string { return b.Tip }

// MouseIn implements desktop.Hoverable.
func (b *BarButton) MouseIn(e *desktop.MouseEvent) {
	update(b, &b.hovered, true)
	armTip(b.Tip, e.AbsolutePosition.Subtract(e.Position), b.Size())
}

// MouseMoved implements desktop.Hoverable.
func (b *BarButton) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (b *BarButton) MouseOut() {
	update(b, &b.hovered, false)
	hideTip()
}

// CreateRenderer implements fyne.Widget.
func (b *BarButton) CreateRenderer() fyne.WidgetRenderer {
	r := &buttonRenderer{button: b}
	r.ground.CornerRadius = look.Radius
	r.text.TextSize = look.TextSize
	r.objects = []fyne.CanvasObject{&r.ground, &r.icon, &r.text, &r.arrow}
	r.Refresh()
	return r
}

type buttonRenderer struct {
	fixedObjects
	button      *BarButton
	ground      canvas.Rectangle
	icon, arrow canvas.Image
	text        canvas.Text
}

const buttonPad = 9

func (r *buttonRenderer) contentWidth() float32 {
	width := r.text.MinSize().Width
	if r.button.Icon != "" {
		width += look.IconSize
		if r.button.Text != "" {
			width += look.Gap
		}
	}
	return width
}

func (r *buttonRenderer) MinSize() fyne.Size {
	width := r.contentWidth() + 2*buttonPad
	switch {
	case r.button.Drops:
		width += look.IconSize - 4
	case r.button.Text == "":
		width = ControlHeight + 2
	}
	return fyne.NewSize(whole(max(width, r.button.MinWidth)), ControlHeight)
}

func (r *buttonRenderer) Layout(size fyne.Size) {
	r.ground.Resize(size)
	x, y := whole((size.Width-r.contentWidth())/2), whole((size.Height-look.IconSize)/2)
	if r.button.Leading || r.button.Drops {
		x = buttonPad
	}
	Place(&r.icon, x, y, look.IconSize, look.IconSize)
	if r.button.Icon != "" {
		x += look.IconSize + look.Gap
	}
	Place(&r.text, x, 0, r.text.MinSize().Width, size.Height)
	Place(&r.arrow, size.Width-look.IconSize-3, y, look.IconSize, look.IconSize)
}

func (r *buttonRenderer) Refresh() {
	b := r.button
	ground, ink := b.colours()
	r.ground.FillColor, r.ground.StrokeColor, r.ground.StrokeWidth = ground, look.Text, 0
	if b.focused {
		r.ground.StrokeWidth = 1.5
	}
	r.text.Text, r.text.Color = b.Text, ink
	setIcon(&r.icon, b.Icon, ink)
	r.arrow.Hidden = !b.Drops
	if b.Drops {
		setIcon(&r.arrow, look.Down, look.Muted)
	}
	r.Layout(b.Size())
	r.ground.Refresh()
}

func (b *BarButton) colours() (ground color.Color, ink color.NRGBA) {
	lit := b.hovered && !b.Disabled()
	pick := func(plain, hovered color.Color) color.Color {
		if lit {
			return hovered
		}
		return plain
	}
	switch {
	case b.Disabled() && b.Kind == Flat:
		return color.Transparent, look.Faint
	case b.Disabled():
		return look.Alpha(look.Control, 0x80), look.Faint
	case b.on:
		return pick(look.Alpha(look.Accent, 0x2c), look.Alpha(look.Accent, 0x44)), look.Accent
	case b.Kind == Primary:
		return pick(look.Alpha(look.Accent, 0xe8), look.Accent), look.Backdrop
	case b.Kind == Framed:
		return pick(look.Control, look.Alpha(look.Faint, 0xa0)), look.Text
	}
	return pick(color.Transparent, look.Hover), look.Text
}

func setIcon(img *canvas.Image, icon look.Icon, ink color.NRGBA) {
	img.Hidden = icon == ""
	if img.Hidden {
		return
	}
	if next := icon.In(ink); img.Resource != next {
		img.Resource = next
		img.Refresh()
	}
}

// A Button is reached by Tab, and then pressed by Space or Enter.
type Button struct {
	BarButton
	// self is the widget that Fyne knows, which may embed this one.
	self fyne.CanvasObject
}

// NewButton returns a framed button.
func NewButton(text string, tapped func()) *Button {
	b := &Button{BarButton: BarButton{Text: text, Kind: Framed, OnTapped: tapped}}
	b.extend(b)
	return b
}

func (b *Button) extend(self fyne.Widget) {
	b.self = self
	b.ExtendBaseWidget(self)
}

// NewIconButton returns a flat button without text, which tip explains.
func NewIconButton(icon look.Icon, tip string, tapped func()) *Button {
	b := NewButton("", tapped)
	b.Icon, b.Tip, b.Kind = icon, tip, Flat
	return b
}

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	update(b, &b.focused, true)
	OnFocus(b.self)
}

// FocusLost implements fyne.Focusable.
func (b *Button) FocusLost() { update(b, &b.focused, false) }

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(e *fyne.KeyEvent) {
	if IsEnter(e) {
		b.Tapped(nil)
		return
	}
	PassKey(e)
}

// TypedRune implements fyne.Focusable.
func (b *Button) TypedRune(r rune) {
	if r == ' ' {
		b.Tapped(nil)
		return
	}
	PassRune(r)
}
