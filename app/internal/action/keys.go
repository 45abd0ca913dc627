//go:build !nogui

package action

import (
	"cmp"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"example.org/jlx/app/internal/ui"
)

// The Keyboard turns the keys that no control wanted into actions.
type Keyboard struct {
	// Bound has the action of each key.
	Bound map[string]*Action
	// first has the keys of a page, which come before those.
	first map[string]*Action
	// Intercept may be nil. It sees each key first, and reports whether it took it.
	Intercept func(*fyne.KeyEvent) bool

	canvas    fyne.Canvas
	do        func(*Action)
	allows    func(*Action) bool
	borrowers []*Action
	// last is the key that is about to arrive as a character.
	last fyne.KeyName
}

func (k *Keyboard) listen(c fyne.Canvas, do func(*Action), allows func(*Action) bool) {
	k.canvas, k.do, k.allows, k.Bound = c, do, allows, map[string]*Action{}
	c.SetOnTypedKey(k.typedKey)
	c.SetOnTypedRune(k.typedRune)
}

// KeyText names a key as this system's keyboards do.
func KeyText(key string) string {
	if runtime.GOOS == "darwin" {
		return strings.NewReplacer("Ctrl+", "Cmd+", "Alt+", "Option+").Replace(key)
	}
	return key
}

// keyNames has the keys that Fyne names otherwise than keyboards do.
var keyNames = map[fyne.KeyName]string{
	fyne.KeyPageUp: "PageUp", fyne.KeyPageDown: "PageDown", fyne.KeyBackspace: "Backspace",
	fyne.KeyReturn: "Enter", fyne.KeyEnter: "Enter",
}

// editingShortcuts are those that Fyne reports by meaning, not by key.
var editingShortcuts = map[string]fyne.Shortcut{
	"Ctrl+Z": &fyne.ShortcutUndo{}, "Ctrl+Y": &fyne.ShortcutRedo{}, "Ctrl+A": &fyne.ShortcutSelectAll{},
	"Ctrl+X": &fyne.ShortcutCut{}, "Ctrl+C": &fyne.ShortcutCopy{}, "Ctrl+V": &fyne.ShortcutPaste{},
}

// Bind gives a key to an action, which need not be in the table.
func (k *Keyboard) Bind(key string, a *Action) {
	if a.Borrows {
		k.borrowers = append(k.borrowers, a)
	} else {
		k.Bound[key] = a
	}
	k.listenFor(key)
}

// BindFirst puts some keys before the others, in place of those last given.
func (k *Keyboard) BindFirst(keys map[string]*Action) {
	k.first = keys
	for key := range keys {
		k.listenFor(key)
	}
}

func (k *Keyboard) actionOf(key string) *Action {
	var borrower *Action
	if i := slices.IndexFunc(k.borrowers, func(a *Action) bool { return slices.Contains(a.Keys, key) && k.allows(a) }); i >= 0 {
		borrower = k.borrowers[i]
	}
	return cmp.Or(k.first[key], borrower, k.Bound[key])
}

func (k *Keyboard) listenFor(key string) {
	if shortcut := ShortcutFor(key); shortcut != nil {
		k.canvas.AddShortcut(shortcut, func(fyne.Shortcut) { k.Press(key) })
	}
}

// ShortcutFor returns nil for a key that Fyne delivers as typed: one with no
// modifier but Shift.
func ShortcutFor(key string) fyne.Shortcut {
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
	s.KeyName = KeyNamed(key)
	return &s
}

// KeyNamed returns Fyne's name for a key without modifiers.
func KeyNamed(key string) fyne.KeyName {
	for name, written := range keyNames {
		if written == key && name != fyne.KeyEnter {
			return name
		}
	}
	return fyne.KeyName(key)
}

// HeldModifiers returns the keys such as Shift that are down now.
func HeldModifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(interface{ CurrentKeyModifiers() fyne.KeyModifier }); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}

func withShift(key string) string {
	if HeldModifiers()&fyne.KeyModifierShift != 0 {
		return "Shift+" + key
	}
	return key
}

func (k *Keyboard) typedKey(e *fyne.KeyEvent) {
	k.last = e.Name
	switch {
	case k.Intercept != nil && k.Intercept(e):
	case e.Name == fyne.KeyEscape && k.canvas.Focused() != nil:
		k.canvas.Unfocus()
	case len(e.Name) == 1 || e.Name == fyne.KeySpace:
		// Acting now would type the character into any entry that the action opens.
	case keyNames[e.Name] != "":
		k.Press(withShift(keyNames[e.Name]))
	default:
		k.Press(withShift(string(e.Name)))
	}
}

func (k *Keyboard) typedRune(r rune) {
	typed := string(unicode.ToUpper(r))
	switch {
	case r == ' ':
		typed = withShift("Space")
	case unicode.IsLetter(r):
		typed = withShift(typed)
	}
	// Shift and a comma arrive as another character, which depends on the layout.
	if k.actionOf(typed) == nil {
		typed = withShift(string(k.last))
	}
	k.last = ""
	k.Press(typed)
}

// Press runs the action of a key, unless a menu or a dialog is in front.
func (k *Keyboard) Press(key string) {
	if a := k.actionOf(key); a != nil && (k.canvas.Overlays().Top() == nil || a.OverDialogs) {
		ui.AnswerKey(func() { k.do(a) })
	}
}
