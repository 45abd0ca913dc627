//go:build !nogui

// Package files asks the user for files and folders, in the system's dialog or in ours.
package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"github.com/sirupsen/logrus"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/workspace"
)

// A Chooser asks for files, and remembers where.
type Chooser struct {
	ws      *workspace.Workspace
	actions *action.Table
	dialogs *dialog.Stack
	// choosing says that the system's file dialog is open.
	choosing bool
	// lastFolder is where a file was chosen, unless a recording was opened since.
	lastFolder string
}

// NewChooser returns one that starts in the folder of the latest recording.
func NewChooser(ws *workspace.Workspace, actions *action.Table, dialogs *dialog.Stack) *Chooser {
	c := &Chooser{ws: ws, actions: actions, dialogs: dialogs}
	ws.Opened.Add(func(r *workspace.Recording) {
		if len(r.FileInfo().Files) > 0 {
			c.lastFolder = ""
		}
	})
	return c
}

// IsAsking reports whether the system's dialog is open.
func (c *Chooser) IsAsking() bool { return c.choosing }

// Choose asks for files or a folder, in the system's dialog if it has one, and
// calls chosen with at least one path unless the user cancels. It creates and
// replaces nothing. An empty Folder means the one used last.
func (c *Chooser) Choose(r chooser.Request, chosen func(paths []string)) {
	if c.choosing {
		c.ws.Notify("A file dialog is open already, perhaps behind this window.")
		return
	}
	if r.Folder == "" {
		r.Folder = c.UsualFolder()
	}
	take := func(paths []string) {
		c.lastFolder = filepath.Dir(paths[0])
		if r.Kind != chooser.Open && IsFolder(paths[0]) {
			c.lastFolder = paths[0]
		}
		chosen(paths)
	}
	c.choosing = true
	c.ws.Spawn(func() func() {
		paths, err := chooser.Ask(c.ws.Context(), r)
		return func() {
			c.choosing = false
			switch {
			case c.ws.IsShuttingDown():
			case err != nil:
				if !errors.Is(err, chooser.ErrNone) {
					logrus.WithError(err).Debug("the system's file dialog failed")
				}
				c.browse(r, take)
			case len(paths) > 0:
				take(paths)
			}
		}
	})
}

// AddBatchActions adds the two ways to choose many recordings: no system's dialog
// takes both files and a folder.
func (c *Chooser) AddBatchActions(verb string, in action.Group, run func(paths []string)) {
	add := func(what string, kind chooser.Kind) {
		c.actions.Add(action.Action{Label: verb + what + "…", Group: in, Always: true,
			Run: func() { c.Choose(chooser.Request{Kind: kind, Title: verb + what}, run) }})
	}
	add(" a folder", chooser.Folder)
	add(" many files", chooser.OpenMany)
}

// PathField puts a button that browses beside the entry of a path.
func (c *Chooser) PathField(path *ui.Entry, request func() chooser.Request) fyne.CanvasObject {
	browse := ui.NewButton("Browse…", func() { c.Choose(request(), func(paths []string) { path.Set(paths[0]) }) })
	return container.NewBorder(nil, nil, nil, browse, path)
}

// ErrNameTaken keeps a form open behind AskToReplace, for another name.
var ErrNameTaken = errors.New("that name is taken")

// AskToReplace asks about a file that is in the way of a new one.
func (c *Chooser) AskToReplace(path string, replace func()) {
	c.dialogs.Confirm("Replace "+ui.Shorten(filepath.Base(path), 240)+"?", "It exists already in "+filepath.Dir(path)+". What it holds will be lost.", "Replace", replace)
}

// UsualFolder is that of the latest choice or recording, or else the working one.
func (c *Chooser) UsualFolder() string {
	if filepath.IsAbs(c.lastFolder) {
		return c.lastFolder
	}
	if len(c.ws.Settings.Recent) > 0 {
		return filepath.Dir(c.ws.Settings.Recent[0].Path)
	}
	folder, _ := os.Getwd()
	return folder
}

// TypedPath understands a path as people type and paste it: in quotes, or from ~.
func TypedPath(text string) string {
	text = strings.TrimSpace(text)
	if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
		text = text[1 : len(text)-1]
	}
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(filepath.ToSlash(text), "~/")) {
		return home + text[1:]
	}
	return text
}

// Stat is os.Stat for the main goroutine: it fails if the drive does not answer soon.
func Stat(path string) (fs.FileInfo, error) {
	return stall.Guard(filepath.Dir(path), func() (fs.FileInfo, error) { return os.Stat(path) })
}

// IsFolder reports false if the drive does not answer soon.
func IsFolder(path string) bool {
	stat, err := Stat(path)
	return err == nil && stat.IsDir()
}
