//go:build !nogui

package app

import (
	"cmp"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

// The widths of dialogs: for a short form, and for one with paths in it.
const narrowDialog, wideDialog = 440, 560

// A dialog asks something, in front of the window. Enter confirms it and Escape
// cancels it.
type dialog struct {
	title string
	body  fyne.CanvasObject
	// width of 0 means narrowDialog.
	width float32
	// focus gets the keyboard at first, and may be nil.
	focus fyne.Focusable
	// verb labels the confirming button. Without one there is only Close.
	verb string
	// onConfirm closes the dialog by returning nil. An error is shown in it.
	onConfirm func() error
	// onClosed may be nil. It is called however the dialog ends.
	onClosed func()
	// extra controls go at the left of the buttons.
	extra []fyne.CanvasObject

	w       *window
	sheet   *ui.Sheet
	problem *ui.Paragraph
	button  *ui.Button
}

// showDialog opens a dialog, over any that is open already.
func (w *window) showDialog(spec dialog) *dialog {
	d := &spec
	w.timeline.MouseOut()
	d.w, d.problem = w, ui.NewParagraph("", look.Danger)
	buttons := ui.Row(append(slices.Clone(d.extra), layout.NewSpacer())...)
	if d.verb != "" {
		cancel := ui.NewButton("Cancel", d.cancel)
		cancel.MinWidth = 84
		buttons.Add(cancel)
	}
	d.button = ui.NewButton(cmp.Or(d.verb, "Close"), d.confirm)
	d.button.Kind, d.button.MinWidth = ui.Primary, 84
	buttons.Add(d.button)
	d.sheet = ui.NewSheet(d.title, cmp.Or(d.width, narrowDialog), d.body, ui.Column(d.problem, buttons))
	d.sheet.Resize(w.canvas.Size())
	w.dialogs = append(w.dialogs, d)
	w.canvas.Overlays().Add(d.sheet)
	if d.focus != nil {
		w.canvas.Focus(d.focus)
	}
	return d
}

func (w *window) topDialog() *dialog {
	if len(w.dialogs) == 0 {
		return nil
	}
	return w.dialogs[len(w.dialogs)-1]
}

func (d *dialog) confirm() {
	if d.button.Disabled() {
		return
	}
	// An entry that is being typed in commits when it loses the keyboard.
	focused := d.w.canvas.Focused()
	d.w.canvas.Unfocus()
	if d.onConfirm != nil {
		if err := d.onConfirm(); err != nil {
			d.showProblem(err)
			if focused != nil {
				d.w.canvas.Focus(focused)
			}
			return
		}
	}
	d.cancel()
}

// showProblem shows an error above the buttons, or removes it if err is nil.
func (d *dialog) showProblem(err error) {
	d.problem.SetText(sentence(err))
	d.sheet.Refresh()
}

// cancel closes the dialog. Those that it opened stay.
func (d *dialog) cancel() {
	w, i := d.w, slices.Index(d.w.dialogs, d)
	if i < 0 {
		return
	}
	// Removing an overlay removes those above it too.
	focused := w.canvas.Focused()
	w.canvas.Overlays().Remove(d.sheet)
	w.dialogs = slices.Delete(w.dialogs, i, i+1)
	for _, above := range w.dialogs[i:] {
		w.canvas.Overlays().Add(above.sheet)
	}
	if i < len(w.dialogs) && focused != nil {
		w.canvas.Focus(focused)
	}
	if d.onClosed != nil {
		d.onClosed()
	}
	w.syncButtons()
}

// confirm asks before something that cannot be undone.
func (w *window) confirm(title, question, verb string, yes func()) {
	w.showDialog(dialog{title: title, body: ui.NewParagraph(question, look.Text), verb: verb,
		onConfirm: func() error { yes(); return nil }})
}

// askText asks for one line of text, until accept has no objection.
func (w *window) askText(title, note, initial, verb string, accept func(string) error) *dialog {
	entry := ui.NewEntry("", nil)
	entry.Set(initial)
	return w.showDialog(dialog{title: title, body: ui.Column(ui.Note(note), entry), focus: entry, verb: verb,
		onConfirm: func() error { return accept(entry.Text) }})
}

// An outcome is what a job on many files says of one.
type outcome struct {
	name, text string
	ink        color.NRGBA
}

func (w *window) showOutcomes(title string, outcomes []outcome) {
	list := ui.Column()
	for _, o := range outcomes {
		list.Objects = append(list.Objects, container.New(layout.NewCustomPaddedVBoxLayout(0), ui.NewParagraph(o.name, look.Text), ui.NewParagraph(o.text, o.ink)))
	}
	w.showDialog(dialog{title: title, body: list, width: wideDialog})
}
