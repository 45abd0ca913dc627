//go:build !nogui

// Package reach says what a person with a mouse can see and click. It is for tests.
package reach

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/testkit/control"
)

// A Placed object is one that is not hidden.
type Placed struct {
	Object fyne.CanvasObject
	// At is its corner in the window.
	At fyne.Position
	// from and to bound the part that is neither clipped nor off the screen.
	from, to fyne.Position
	// last is the position in the scene of its last descendant.
	last int
	// scroll may be nil. It is the innermost that holds the object.
	scroll *Placed
}

// Has reports whether a position of the window lies on what can be seen of it.
func (p *Placed) Has(at fyne.Position) bool {
	return at.X >= p.from.X && at.Y >= p.from.Y && at.X < p.to.X && at.Y < p.to.Y
}

// A Scene is the top dialog or menu, or else the window's content, in the order of painting.
type Scene []*Placed

// Root returns what takes the mouse.
func Root(c fyne.Canvas) fyne.CanvasObject {
	if top := c.Overlays().Top(); top != nil {
		return top
	}
	return c.Content()
}

// Children returns the objects that o is made of.
func Children(o fyne.CanvasObject) []fyne.CanvasObject {
	switch o := o.(type) {
	case *fyne.Container:
		return o.Objects
	case fyne.Widget:
		return test.WidgetRenderer(o).Objects()
	}
	return nil
}

// Look returns the scene as it is now.
func Look(c fyne.Canvas) (s Scene) {
	var walk func(o fyne.CanvasObject, offset fyne.Position, clip, scroll *Placed)
	walk = func(o fyne.CanvasObject, offset fyne.Position, clip, scroll *Placed) {
		if !o.Visible() {
			return
		}
		at := o.Position().Add(offset)
		end := at.Add(o.Size())
		if Is[*canvas.Text](o) {
			// A text is painted whole, whatever its size.
			end = at.Add(o.Size().Max(o.MinSize()))
		}
		p := &Placed{Object: o, At: at, scroll: scroll,
			from: fyne.NewPos(max(at.X, clip.from.X), max(at.Y, clip.from.Y)), to: fyne.NewPos(min(end.X, clip.to.X), min(end.Y, clip.to.Y))}
		s = append(s, p)
		if _, clips := o.(fyne.Scrollable); clips {
			clip = p
		}
		if _, scrolls := o.(*container.Scroll); scrolls {
			scroll = p
		}
		for _, child := range Children(o) {
			walk(child, at, clip, scroll)
		}
		p.last = len(s) - 1
	}
	walk(Root(c), fyne.Position{}, &Placed{to: fyne.Position{}.Add(c.Size())}, nil)
	return s
}

// Top returns the object that Fyne would give an event, or nil.
func (s Scene) Top(at fyne.Position, takes func(fyne.CanvasObject) bool) *Placed {
	for _, p := range slices.Backward(s) {
		if p.Has(at) && takes(p.Object) {
			return p
		}
	}
	return nil
}

// Is reports whether an object has a type.
func Is[T any](o fyne.CanvasObject) bool {
	_, is := o.(T)
	return is
}

// TakesClicks reports whether Fyne gives an object the buttons of the mouse.
func TakesClicks(o fyne.CanvasObject) bool {
	switch o.(type) {
	case fyne.Tappable, fyne.SecondaryTappable, fyne.DoubleTappable, fyne.Focusable, desktop.Mouseable:
		return true
	}
	return false
}

// Obstacle says why a point of an object cannot be clicked, or is empty.
func (s Scene) Obstacle(p *Placed, at fyne.Position) control.Obstacle {
	if !p.Has(at) {
		return control.OutOfView
	}
	for _, later := range s[p.last+1:] {
		if later.Has(at) && (TakesClicks(later.Object) || isOpaque(later.Object)) {
			return control.Covered
		}
	}
	target := s.Top(at, TakesClicks)
	if target == nil {
		return control.Inert
	}
	if d, can := target.Object.(fyne.Disableable); can && d.Disabled() {
		return control.Disabled
	}
	if m, isMenu := target.Object.(*ui.Menu); isMenu && !m.Allows(at) {
		return control.Disabled
	}
	return ""
}

func isOpaque(o fyne.CanvasObject) bool {
	r, isRectangle := o.(*canvas.Rectangle)
	return isRectangle && r.FillColor != nil && color.AlphaModel.Convert(r.FillColor).(color.Alpha).A > 0xc0
}

// Controls returns every text and tooltip, and the fields and sliders, which have neither.
func (s Scene) Controls() (all control.List) {
	for _, p := range s {
		var c control.Control
		size := p.Object.Size()
		at := p.At.AddXY(size.Width/2, size.Height/2)
		switch o := p.Object.(type) {
		case *canvas.Text:
			if o.Text == "" {
				continue
			}
			c.Label = o.Text
			if o.Alignment == fyne.TextAlignLeading {
				at.X = p.At.X + o.MinSize().Width/2
			} else if o.Alignment == fyne.TextAlignTrailing {
				at.X = p.At.X + size.Width - o.MinSize().Width/2
			}
		case *ui.Entry, *ui.Slider, *ui.Select:
			c.Field = true
		case interface{ Tooltip() string }:
			c.Label = o.Tooltip()
			if c.Label == "" {
				continue
			}
		default:
			continue
		}
		c.X, c.Y, c.Obstacle = at.X, at.Y, s.Obstacle(p, at)
		if p.scroll != nil {
			c.Wheel = &control.Point{X: p.scroll.from.X + 3, Y: (p.scroll.from.Y + p.scroll.to.Y) / 2}
		}
		all = append(all, c)
	}
	return all
}
