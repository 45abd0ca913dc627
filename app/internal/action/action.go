//go:build !nogui

// Package action has the one table of what the user can ask for. It feeds the
// menus, the keys, the buttons with their tooltips, and the help page.
package action

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// An Action is something that the user can ask for.
type Action struct {
	Label string
	Group Group
	// Keys are written "Ctrl+Shift+E", "Alt+Left", "Space" or "?". Ctrl is
	// Command on a Mac.
	Keys []string
	Icon look.Icon
	// Borrows says that its keys belong to another action, except while this one is allowed.
	Borrows bool
	// Submenu may be empty. Actions that name the same one share a line of their menu, at the place of the first.
	Submenu string
	// Unlisted keeps the action out of its menu, but not off the help page.
	Unlisted bool
	// Always allows the action with no recording open. Otherwise none of the
	// functions below is called then.
	Always bool
	// OverDialogs lets its keys work while a menu or a dialog is open.
	OverDialogs bool

	// Enabled and Checked may be nil. A button calls them for every frame.
	Enabled, Checked func() bool
	// Detail may be nil. Its text follows the label in the menu.
	Detail func() string
	Run    func()
}

// A Table holds the actions, and keeps their buttons up to date.
type Table struct {
	Keyboard
	// All are in the order in which they were added. Prominent ones have a button
	// of their own, at the end of the top row.
	All, Prominent []*Action

	// Covered says that a page hides the recording, which then counts as not open.
	Covered bool

	ws       *workspace.Workspace
	bindings []binding
	offers   [sectionCount][]func() []ui.MenuItem
}

// A binding keeps a button enabled and lit as its action is.
type binding struct {
	action *Action
	button *ui.BarButton
}

// NewTable returns an empty table, which takes the keys that no control on c wants.
func NewTable(ws *workspace.Workspace, c fyne.Canvas) *Table {
	t := &Table{ws: ws}
	t.Keyboard.listen(c, t.Do, t.Allows)
	ws.Shown.Add(func(*workspace.Recording) { t.Sync() })
	ws.Edited.Add(func(recipe.Recipe) { t.Sync() })
	ws.JobsChanged.Add(func(*workspace.Job) { t.Sync() })
	return t
}

// Add enters an action in the table.
func (t *Table) Add(a Action) *Action {
	t.All = append(t.All, &a)
	for _, key := range a.Keys {
		t.Bind(key, &a)
	}
	return &a
}

// Promote gives an action a button in the top row.
func (t *Table) Promote(a *Action) { t.Prominent = append(t.Prominent, a) }

// In returns the actions of a menu, in its order.
func (t *Table) In(m Menu) []*Action {
	list := slices.DeleteFunc(slices.Clone(t.All), func(a *Action) bool { return a.Group.menu() != m })
	slices.SortStableFunc(list, func(a, b *Action) int { return cmp.Compare(a.Group, b.Group) })
	return list
}

// Allows reports whether an action may run now.
func (t *Table) Allows(a *Action) bool {
	return t.appliesNow(a) && (a.Enabled == nil || a.Enabled())
}

func (t *Table) appliesNow(a *Action) bool { return a.Always || t.ws.Leader != nil && !t.Covered }

func (t *Table) isChecked(a *Action) bool {
	return a.Checked != nil && t.appliesNow(a) && a.Checked()
}

// Do runs an action, if it is allowed now.
func (t *Table) Do(a *Action) {
	if t.Allows(a) && !t.ws.IsShuttingDown() {
		a.Run()
		t.Sync()
	}
}

// MenuItem returns an action as it is now.
func (t *Table) MenuItem(a *Action) ui.MenuItem {
	item := ui.MenuItem{Label: a.Label, Key: a.FirstKey(), Checked: t.isChecked(a)}
	if t.Allows(a) {
		item.Run = func() { t.Do(a) }
		if a.Detail != nil {
			item.Label += " " + a.Detail()
		}
	}
	return item
}

// FirstKey names the action's usual key, or is empty.
func (a *Action) FirstKey() string {
	if len(a.Keys) == 0 {
		return ""
	}
	return KeyText(a.Keys[0])
}

// Name is the label without the dots that promise a dialog.
func (a *Action) Name() string { return strings.TrimSuffix(a.Label, "…") }

func (a *Action) tip() string {
	if len(a.Keys) == 0 {
		return a.Name()
	}
	return a.Name() + "  (" + a.FirstKey() + ")"
}

// BarButton returns a flat button for an action, with its icon and any text.
func (t *Table) BarButton(a *Action, text string) *ui.BarButton {
	b := ui.NewBarButton(text, a.Icon, nil)
	t.bindButton(a, b)
	return b
}

// PanelButton returns a framed button for an action, which Tab reaches. Make
// it once: it is kept up to date for as long as the window is open.
func (t *Table) PanelButton(a *Action, text string) *ui.Button {
	b := ui.NewButton(text, nil)
	b.Icon = a.Icon
	t.bindButton(a, &b.BarButton)
	return b
}

func (t *Table) bindButton(a *Action, b *ui.BarButton) {
	b.Tip, b.OnTapped = a.tip(), func() { t.Do(a) }
	t.bindings = append(t.bindings, binding{a, b})
}

// Sync follows every action, edit, job and frame by itself. Call it after any other
// change to what an action's Enabled or Checked would say.
func (t *Table) Sync() {
	for _, b := range t.bindings {
		b.button.SetEnabled(t.Allows(b.action))
		b.button.SetOn(t.isChecked(b.action))
	}
}
