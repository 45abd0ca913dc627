//go:build !nogui

// Package dialog asks questions in front of the window.
package dialog

import (
	"cmp"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/printable"
)

// narrow is the width for a short form.
const narrow = 440

// Wide is the width for a form with paths in it.
const Wide = 560

// A Stack is the dialogs that are open, each over the one before.
type Stack struct {
	// OnChanged is called before one opens, and after one has closed.
	OnChanged func()
	canvas    fyne.Canvas
	open      []*Dialog
}

// NewStack returns an empty one.
func NewStack(c fyne.Canvas) *Stack { return &Stack{canvas: c, OnChanged: func() {}} }

// scrollKeys has how far each key scrolls a dialog.
var scrollKeys = map[fyne.KeyName]float32{fyne.KeyUp: -40, fyne.KeyDown: 40, fyne.KeyPageUp: -240, fyne.KeyPageDown: 240}

// TypedKey gives a key to the top dialog, and reports whether there is one.
func (s *Stack) TypedKey(e *fyne.KeyEvent) bool {
	top := s.Top()
	switch {
	case top == nil:
	case e.Name == fyne.KeyEscape:
		top.Close()
	case ui.IsEnter(e):
		top.Confirm()
	default:
		ui.ScrollBy(top.modal.Scroll, scrollKeys[e.Name])
	}
	return top != nil
}

// CloseAll cancels every dialog.
func (s *Stack) CloseAll() {
	for len(s.open) > 0 {
		s.Top().Close()
	}
}

// Reveal scrolls the dialog to one of its controls.
func (d *Dialog) Reveal(control fyne.CanvasObject) { ui.Reveal(d.modal.Scroll, control) }

// A Dialog asks something, in front of the window. Enter confirms it and Escape
// cancels it.
type Dialog struct {
	Title string
	Body  fyne.CanvasObject
	// Width of 0 means narrow.
	Width float32
	// Focus gets the keyboard at first, and may be nil.
	Focus fyne.Focusable
	// Verb labels the confirming button. Without one there is only Close.
	Verb string
	// OnConfirm closes the dialog by returning nil. An error is shown in it.
	OnConfirm func() error
	// OnClosed may be nil. It is called however the dialog ends.
	OnClosed func()
	// Extra controls go at the left of the buttons.
	Extra []fyne.CanvasObject

	stack   *Stack
	modal   *ui.Modal
	problem *ui.Paragraph
	button  *ui.Button
}

// Show opens a dialog, over any that is open already.
func (s *Stack) Show(spec Dialog) *Dialog {
	d := &spec
	s.OnChanged()
	d.stack, d.problem = s, ui.NewParagraph("", look.Danger)
	buttons := ui.Row(append(slices.Clone(d.Extra), layout.NewSpacer())...)
	if d.Verb != "" {
		cancel := ui.NewButton("Cancel", d.Close)
		cancel.MinWidth = 84
		buttons.Add(cancel)
	}
	d.button = ui.NewButton(cmp.Or(d.Verb, "Close"), d.Confirm)
	d.button.Kind, d.button.MinWidth = ui.Primary, 84
	buttons.Add(d.button)
	d.modal = ui.NewModal(d.Title, cmp.Or(d.Width, narrow), d.Body, ui.Column(d.problem, buttons))
	d.modal.Resize(s.canvas.Size())
	s.open = append(s.open, d)
	s.canvas.Overlays().Add(d.modal)
	if d.Focus != nil {
		s.canvas.Focus(d.Focus)
	}
	return d
}

// Top returns the dialog in front, or nil.
func (s *Stack) Top() *Dialog {
	if len(s.open) == 0 {
		return nil
	}
	return s.open[len(s.open)-1]
}

// Confirm does what the main button does.
func (d *Dialog) Confirm() {
	if d.button.Disabled() {
		return
	}
	// An entry that is being typed in commits when it loses the keyboard.
	focused := d.stack.canvas.Focused()
	d.stack.canvas.Unfocus()
	if d.OnConfirm != nil {
		if err := d.OnConfirm(); err != nil {
			d.ShowProblem(err)
			if focused != nil {
				d.stack.canvas.Focus(focused)
			}
			return
		}
	}
	d.Close()
}

// ShowProblem shows an error above the buttons, or removes it if err is nil.
func (d *Dialog) ShowProblem(err error) {
	d.problem.SetText(printable.Sentence(err))
	d.modal.Refresh()
}

// Close closes the dialog. Those that it opened stay.
func (d *Dialog) Close() {
	i := slices.Index(d.stack.open, d)
	if i < 0 {
		return
	}
	// Removing an overlay removes those above it too.
	focused := d.stack.canvas.Focused()
	d.stack.canvas.Overlays().Remove(d.modal)
	d.stack.open = slices.Delete(d.stack.open, i, i+1)
	for _, above := range d.stack.open[i:] {
		d.stack.canvas.Overlays().Add(above.modal)
	}
	if i < len(d.stack.open) && focused != nil {
		d.stack.canvas.Focus(focused)
	}
	if d.OnClosed != nil {
		d.OnClosed()
	}
	d.stack.OnChanged()
}

// Confirm asks before something that cannot be undone.
func (s *Stack) Confirm(title, question, verb string, yes func()) {
	s.Show(Dialog{Title: title, Body: ui.NewParagraph(question, look.Text), Verb: verb,
		OnConfirm: func() error { yes(); return nil }})
}

// AskText asks for one line of text, until accept has no objection.
func (s *Stack) AskText(title, note, initial, verb string, accept func(string) error) *Dialog {
	entry := ui.NewEntry("", nil)
	entry.Set(initial)
	return s.Show(Dialog{Title: title, Body: ui.Column(ui.Note(note), entry), Focus: entry, Verb: verb,
		OnConfirm: func() error { return accept(entry.Text) }})
}

// An Outcome is what a job on many files says of one.
type Outcome struct {
	Name, Text string
	Ink        color.NRGBA
}

// ShowOutcomes lists them in a dialog.
func (s *Stack) ShowOutcomes(title string, outcomes []Outcome) {
	list := ui.Column()
	for _, o := range outcomes {
		list.Objects = append(list.Objects, container.New(layout.NewCustomPaddedVBoxLayout(0), ui.NewParagraph(o.Name, look.Text), ui.NewParagraph(o.Text, o.Ink)))
	}
	s.Show(Dialog{Title: title, Body: list, Width: Wide})
}
