//go:build !nogui

package opener

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

// A stepper is a positive number that is typed, or clicked up and down. Any other text counts as 0.
type stepper struct {
	entry      *ui.Entry
	less, more *ui.BarButton
	view       fyne.CanvasObject
	isShowing  bool
}

func newStepper(lessTip, moreTip string, most int, changed func(int)) *stepper {
	s := &stepper{entry: ui.NewEntry("", nil)}
	s.entry.OnChanged = func(string) {
		if !s.isShowing {
			changed(s.value())
		}
	}
	step := func(by int) func() { return func() { changed(max(1, min(s.value()+by, most))) } }
	s.less, s.more = ui.NewBarButton("", look.Remove, step(-1)), ui.NewBarButton("", look.Add, step(1))
	s.less.Tip, s.more.Tip = lessTip, moreTip
	s.view = container.NewBorder(nil, nil, nil, ui.Bar(s.less, s.more), s.entry)
	return s
}

func (s *stepper) value() int {
	n, err := strconv.Atoi(strings.TrimSpace(s.entry.Text))
	if err != nil {
		return 0
	}
	return max(n, 0)
}

// show leaves a text that means the same, as it is being typed.
func (s *stepper) show(n int, enabled bool) {
	if n != s.value() {
		s.isShowing = true
		s.entry.Set(strconv.Itoa(n))
		s.isShowing = false
		if look.Canvas().Focused() == s.entry {
			s.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
		}
	}
	ui.SetEnabled(s.entry, enabled)
	s.less.SetEnabled(enabled)
	s.more.SetEnabled(enabled)
}
