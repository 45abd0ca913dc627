//go:build !nogui

package app

import (
	"runtime"
	"strings"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
)

// An action is something that the user can ask for. One table of them feeds
// the menus, the keys, the buttons with their tooltips, and the help sheet.
type action struct {
	label string
	group group
	// keys are written "Ctrl+Shift+E", "Alt+Left", "Space" or "?". Ctrl is
	// Command on a Mac.
	keys []string
	icon look.Icon
	// unlisted keeps the action out of its menu, but not off the help sheet.
	unlisted bool
	// always allows the action with no recording open. Otherwise none of the
	// functions below is called while window.doc is nil.
	always bool

	// enabled and checked may be nil. A button calls them for every frame.
	enabled, checked func() bool
	// detail may be nil. Its text follows the label in the menu.
	detail func() string
	run    func()
}

// addAction enters an action in the table.
func (w *window) addAction(a action) *action {
	w.actions = append(w.actions, &a)
	for _, key := range a.keys {
		w.keyboard.bind(key, &a)
	}
	return &a
}

func (w *window) allows(a *action) bool {
	return (a.always || w.doc != nil) && (a.enabled == nil || a.enabled())
}

func (w *window) isChecked(a *action) bool {
	return a.checked != nil && (a.always || w.doc != nil) && a.checked()
}

// do runs an action, if it is allowed now.
func (w *window) do(a *action) {
	if w.allows(a) && !w.quitting {
		a.run()
		w.syncButtons()
	}
}

func (w *window) menuItem(a *action) ui.MenuItem {
	item := ui.MenuItem{Label: a.label, Key: a.firstKey(), Checked: w.isChecked(a)}
	if w.allows(a) {
		item.Run = func() { w.do(a) }
		if a.detail != nil {
			item.Label += " " + a.detail()
		}
	}
	return item
}

func (a *action) firstKey() string {
	if len(a.keys) == 0 {
		return ""
	}
	return keyText(a.keys[0])
}

func (a *action) name() string { return strings.TrimSuffix(a.label, "…") }

func (a *action) tip() string {
	if len(a.keys) == 0 {
		return a.name()
	}
	return a.name() + "  (" + a.firstKey() + ")"
}

// keyText names a key as this system's keyboards do.
func keyText(key string) string {
	if runtime.GOOS == "darwin" {
		return strings.NewReplacer("Ctrl+", "Cmd+", "Alt+", "Option+").Replace(key)
	}
	return key
}

// A binding keeps a button enabled and lit as its action is.
type binding struct {
	action *action
	button *ui.BarButton
}

// barButton returns a flat button for an action, with its icon and any text.
func (w *window) barButton(a *action, text string) *ui.BarButton {
	b := ui.NewBarButton(text, a.icon, nil)
	w.bindButton(a, b)
	return b
}

// panelButton returns a framed button for an action, which Tab reaches. Make
// it once: it is kept up to date for as long as the window is open.
func (w *window) panelButton(a *action, text string) *ui.Button {
	b := ui.NewButton(text, nil)
	b.Icon = a.icon
	w.bindButton(a, &b.BarButton)
	return b
}

func (w *window) bindButton(a *action, b *ui.BarButton) {
	b.Tip, b.OnTapped = a.tip(), func() { w.do(a) }
	w.bindings = append(w.bindings, binding{a, b})
}

// syncButtons follows every action, edit, job and frame. Call it after any
// other change to what an action's enabled or checked would say.
func (w *window) syncButtons() {
	for _, b := range w.bindings {
		b.button.SetEnabled(w.allows(b.action))
		b.button.SetOn(w.isChecked(b.action))
	}
}
