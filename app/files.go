//go:build !nogui

package app

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"github.com/sirupsen/logrus"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/ui"
)

// choose asks for files or a folder, in the system's dialog if it has one, and
// calls chosen with at least one path unless the user cancels. It creates and
// replaces nothing. An empty Folder means the one used last.
func (w *window) choose(r chooser.Request, chosen func(paths []string)) {
	if w.choosing {
		w.notify("A file dialog is open already, perhaps behind this window.")
		return
	}
	if r.Folder == "" {
		r.Folder = w.usualFolder()
	}
	take := func(paths []string) {
		w.lastFolder = filepath.Dir(paths[0])
		if r.Kind != chooser.Open && isFolder(paths[0]) {
			w.lastFolder = paths[0]
		}
		chosen(paths)
	}
	w.choosing = true
	w.spawn(func() func() {
		paths, err := chooser.Ask(w.ctx, r)
		return func() {
			w.choosing = false
			switch {
			case w.quitting:
			case err != nil:
				if !errors.Is(err, chooser.ErrNone) {
					logrus.WithError(err).Debug("the system's file dialog failed")
				}
				w.browse(r, take)
			case len(paths) > 0:
				take(paths)
			}
		}
	})
}

// addBatchActions adds the two ways to choose many recordings: no system's dialog
// takes both files and a folder.
func (w *window) addBatchActions(verb string, in group, run func(paths []string)) {
	add := func(what string, kind chooser.Kind) {
		w.addAction(action{label: verb + what + "…", group: in, always: true,
			run: func() { w.choose(chooser.Request{Kind: kind, Title: verb + what}, run) }})
	}
	add(" a folder", chooser.Folder)
	add(" many files", chooser.OpenMany)
}

// pathField puts a button that browses beside the entry of a path.
func (w *window) pathField(path *ui.Entry, request func() chooser.Request) fyne.CanvasObject {
	browse := ui.NewButton("Browse…", func() { w.choose(request(), func(paths []string) { path.Set(paths[0]) }) })
	return container.NewBorder(nil, nil, nil, browse, path)
}

// errNameTaken keeps a form open behind askToReplace, for another name.
var errNameTaken = errors.New("that name is taken")

// askToReplace asks about a file that is in the way of a new one.
func (w *window) askToReplace(path string, replace func()) {
	w.confirm("Replace "+ui.Shorten(filepath.Base(path), 240)+"?", "It exists already in "+filepath.Dir(path)+". What it holds will be lost.", "Replace", replace)
}

// usualFolder is that of the latest choice or recording, or else the working one.
func (w *window) usualFolder() string {
	if filepath.IsAbs(w.lastFolder) {
		return w.lastFolder
	}
	if len(w.settings.Recent) > 0 {
		return filepath.Dir(w.settings.Recent[0].Path)
	}
	folder, _ := os.Getwd()
	return folder
}

// typedPath understands a path as people type and paste it: in quotes, or from ~.
func typedPath(text string) string {
	text = strings.TrimSpace(text)
	if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
		text = text[1 : len(text)-1]
	}
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(text, "~/")) {
		return home + text[1:]
	}
	return text
}
