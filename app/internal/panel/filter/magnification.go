//go:build !nogui

package filter

import (
	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/paint"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/workspace"
)

// A magnification says on the picture that its motion is not the true one.
type magnification struct {
	// text is kept for the streams last drawn, so that a repaint allocates nothing.
	streams *workspace.Streams
	text    string
}

func (m *magnification) draw(o picture.Overlay) {
	s := o.Recording.Streams()
	if !s.Chain.Map.Magnifies() {
		*m = magnification{}
		return
	}
	if s != m.streams {
		m.streams, m.text = s, "Motion magnified "+s.Filters().Magnification()+": not to scale"
	}
	// A label is kept inside the picture, so this is its bottom left corner.
	o.Label(fyne.NewPos(0, o.Size().Height), m.text, paint.Style{Colour: look.Warning})
}
