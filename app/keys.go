//go:build !nogui

package app

import (
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/ui"
)

// The keyboard turns the keys that no control wanted into actions.
type keyboard struct {
	w     *window
	bound map[string]*action
	// last is the key that is about to arrive as a character.
	last fyne.KeyName
}

func newKeyboard(w *window) *keyboard {
	k := &keyboard{w: w, bound: map[string]*action{}}
	w.canvas.SetOnTypedKey(k.typedKey)
	w.canvas.SetOnTypedRune(k.typedRune)
	return k
}

// keyNames has the keys that Fyne names otherwise than keyboards do.
var keyNames = map[fyne.KeyName]string{
	fyne.KeyPageUp: "PageUp", fyne.KeyPageDown: "PageDown", fyne.KeyBackspace: "Backspace",
	fyne.KeyReturn: "Enter", fyne.KeyEnter: "Enter",
}

// scrollKeys has how far each key scrolls a dialog.
var scrollKeys = map[fyne.KeyName]float32{fyne.KeyUp: -40, fyne.KeyDown: 40, fyne.KeyPageUp: -240, fyne.KeyPageDown: 240}

// editingShortcuts are those that Fyne reports by meaning, not by key.
var editingShortcuts = map[string]fyne.Shortcut{
	"Ctrl+Z": &fyne.ShortcutUndo{}, "Ctrl+Y": &fyne.ShortcutRedo{}, "Ctrl+A": &fyne.ShortcutSelectAll{},
	"Ctrl+X": &fyne.ShortcutCut{}, "Ctrl+C": &fyne.ShortcutCopy{}, "Ctrl+V": &fyne.ShortcutPaste{},
}

func (k *keyboard) bind(key string, a *action) {
	k.bound[key] = a
	if shortcut := shortcutFor(key); shortcut != nil {
		k.w.canvas.AddShortcut(shortcut, func(fyne.Shortcut) { k.press(key) })
	}
}

// shortcutFor returns nil for a key that Fyne delivers as typed: one with no
// modifier but Shift.
func shortcutFor(key string) fyne.Shortcut {
	if shortcut, ok := editingShortcuts[key]; ok {
		return shortcut
	}
	var s desktop.CustomShortcut
	for prefix, modifier := range map[string]fyne.KeyModifier{
		"Ctrl+": fyne.KeyModifierShortcutDefault, "Alt+": fyne.KeyModifierAlt, "Shift+": fyne.KeyModifierShift,
	} {
		if strings.Contains(key, prefix) {
			key, s.Modifier = strings.Replace(key, prefix, "", 1), s.Modifier|modifier
		}
	}
	if s.Modifier&^fyne.KeyModifierShift == 0 {
		return nil
	}
	s.KeyName = keyNamed(key)
	return &s
}

func keyNamed(key string) fyne.KeyName {
	for name, written := range keyNames {
		if written == key && name != fyne.KeyEnter {
			return name
		}
	}
	return fyne.KeyName(key)
}

func heldModifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(interface{ CurrentKeyModifiers() fyne.KeyModifier }); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}

func withShift(key string) string {
	if heldModifiers()&fyne.KeyModifierShift != 0 {
		return "Shift+" + key
	}
	return key
}

func (k *keyboard) typedKey(e *fyne.KeyEvent) {
	k.last = e.Name
	top := k.w.topDialog()
	switch {
	case top != nil && e.Name == fyne.KeyEscape:
		top.cancel()
	case top != nil && ui.IsEnter(e):
		top.confirm()
	case top != nil:
		ui.ScrollBy(top.sheet.Scroll, scrollKeys[e.Name])
	case e.Name == fyne.KeyEscape && k.w.canvas.Focused() != nil:
		k.w.canvas.Unfocus()
	case len(e.Name) == 1 || e.Name == fyne.KeySpace:
		// Acting now would type the character into any entry that the action opens.
	case keyNames[e.Name] != "":
		k.press(withShift(keyNames[e.Name]))
	default:
		k.press(withShift(string(e.Name)))
	}
}

func (k *keyboard) typedRune(r rune) {
	typed := string(unicode.ToUpper(r))
	switch {
	case r == ' ':
		typed = withShift("Space")
	case unicode.IsLetter(r):
		typed = withShift(typed)
	}
	// Shift and a comma arrive as another character, which depends on the layout.
	if k.bound[typed] == nil {
		typed = withShift(string(k.last))
	}
	k.last = ""
	k.press(typed)
}

func (k *keyboard) press(key string) {
	if a := k.bound[key]; a != nil && (k.w.canvas.Overlays().Top() == nil || a == k.w.quitAction) {
		k.w.do(a)
	}
}
