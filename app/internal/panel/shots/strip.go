//go:build !nogui

package shots

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
)

// The strip lies over a shot that is open.
type strip struct {
	*panel
	view        *fyne.Container
	place, note *canvas.Text
	room        *fyne.Container
	export      *ui.BarButton
}

func newStrip(p *panel) *strip {
	s := &strip{panel: p, place: ui.NewText("", look.Text), note: ui.NewText("", look.Muted), export: p.Actions.BarButton(p.do.export, "Export")}
	s.place.Alignment = fyne.TextAlignCenter
	s.room = ui.Arrange(fyne.Size{}, func(size fyne.Size) {
		ui.Place(s.note, look.Gap, 0, size.Width-2*look.Gap, size.Height)
		s.showNote()
	}, s.note)
	button := p.Actions.BarButton
	left := ui.Bar(button(p.do.browse, "All shots"), button(p.do.previous, ""), ui.Wide(96, s.place), button(p.do.next, ""),
		button(p.do.keep, "Keep"), button(p.do.reject, "Reject"), button(p.do.note, "Note…"))
	right := ui.Bar(button(p.do.apply, "Apply to all…"), s.export)
	s.view = underlined(ui.Inset(look.Gap, 2, container.NewBorder(nil, nil, left, right, s.room)))
	s.view.Hide()
	return s
}

// underlined sets a bar apart from what lies below it.
func underlined(bar fyne.CanvasObject) *fyne.Container {
	rule := ui.NewRule()
	return ui.Arrange(fyne.NewSize(0, bar.MinSize().Height+1), func(size fyne.Size) {
		ui.Place(bar, 0, 0, size.Width, size.Height-1)
		ui.Place(rule, 0, size.Height-1, size.Width, 1)
	}, bar, rule)
}

func (s *strip) show() {
	if wanted := s.current != nil; wanted != s.view.Visible() {
		ui.SetVisible(s.view, wanted)
		s.Pages.Arrange()
	}
	if s.current == nil {
		return
	}
	ui.SetText(s.place, fmt.Sprintf("%d of %d", s.browser.Index(s.current)+1, len(s.browser.Shots)))
	if text := exportText(s.kept); text != s.export.Text {
		s.export.SetText(text)
		s.view.Refresh()
	}
	s.showNote()
}

func (s *strip) showNote() {
	if s.current == nil {
		return
	}
	text := s.current.Name()
	if note := s.current.Review.Note; note != "" {
		text += ": " + note
	}
	ui.SetText(s.note, ui.Shorten(printable.Line(text), s.note.Size().Width))
}

func exportText(kept int) string { return "Export " + units.Count(kept, "shot") + "…" }
