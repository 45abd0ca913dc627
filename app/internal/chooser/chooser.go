//go:build !nogui

// Package chooser asks for a file or folder in the operating system's own dialog.
package chooser

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

// A Kind is what is asked for.
type Kind int

// The kinds of dialog. Save does not itself ask before replacing a file, where
// the system leaves the choice.
const (
	Open Kind = iota
	OpenMany
	Folder
	Save
)

// Wanted says what the files are to hold. A dialog may leave out those that are named as something else.
type Wanted int

// What may be wanted.
const (
	AnyFiles Wanted = iota
	Recordings
	SensorFiles
)

// A Request describes a dialog.
type Request struct {
	Kind  Kind
	Title string
	// Folder is where the dialog starts, and Name what Save proposes.
	Folder, Name string
	Wanted       Wanted
}

// ErrNone says that the system has no dialog, or that the user set
// JLX_DIALOGS=builtin.
var ErrNone = errors.New("the system has no file dialog")

// Ask waits for the user's choice. It returns no paths if the user cancels, and an
// error if the dialog fails.
func Ask(ctx context.Context, r Request) ([]string, error) {
	if os.Getenv("JLX_DIALOGS") == "builtin" {
		return nil, ErrNone
	}
	if folder, err := filepath.Abs(r.Folder); err == nil {
		r.Folder = existing(folder)
	}
	return ask(ctx, r)
}

// existing returns a folder, or else the nearest around it that exists.
func existing(folder string) string {
	for folder != filepath.Dir(folder) {
		if stat, err := os.Stat(folder); err == nil && stat.IsDir() {
			break
		}
		folder = filepath.Dir(folder)
	}
	return folder
}
