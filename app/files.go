//go:build !nogui

package app

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/sirupsen/logrus"

	"example.org/jlx/app/internal/chooser"
)

// choose asks for files or a folder, in the system's dialog if it has one, and
// calls chosen with at least one path unless the user cancels. It creates and
// replaces nothing. An empty Folder means that of the latest recording.
func (w *window) choose(r chooser.Request, chosen func(paths []string)) {
	if w.choosing {
		return
	}
	if r.Folder == "" {
		r.Folder = w.usualFolder()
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
				w.browse(r, chosen)
			case len(paths) > 0:
				chosen(paths)
			}
		}
	})
}

// usualFolder is that of the latest recording, or else the working one.
func (w *window) usualFolder() string {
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
