//go:build !nogui

// Package archive is the Archive menu: converting, verifying and restoring.
package archive

import (
	"cmp"
	"errors"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/opener"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/workspace"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Dialogs *dialog.Stack
	Files   *files.Chooser
	Opener  *opener.Opener
}

type panel struct {
	Shell
	ws *workspace.Workspace
}

// Add puts the menu's actions in the window. It returns the way to convert recordings that are not open.
func Add(ws *workspace.Workspace, shell Shell) (convertMany func(paths []string, reading workspace.Reading)) {
	p := &panel{shell, ws}
	p.Actions.Add(action.Action{Label: "Convert to JLX…", Group: action.ArchiveConvert, Keys: []string{"Ctrl+Shift+C"},
		Enabled: func() bool { return !ws.Leader.IsRestreaming() }, Run: p.showConvertForm})
	p.Files.AddBatchActions("Convert", action.ArchiveConvert, func(chosen []string) {
		p.list(chosen, ws.Unconverted, func(paths []string) { p.showConvertManyForm(paths, workspace.Reading{}) })
	})
	p.Actions.Add(action.Action{Label: "Verify this recording", Group: action.ArchiveVerify, Run: p.verifyOpen})
	p.Files.AddBatchActions("Verify", action.ArchiveVerify, func(chosen []string) { p.list(chosen, toVerify, p.verifyMany) })
	p.Actions.Add(action.Action{Label: "Restore the camera's file…", Group: action.ArchiveRestore, Run: p.showRestoreForm})
	p.addRecovery()
	return p.showConvertManyForm
}

// list finds the recordings among what the user chose, off the main goroutine.
func (p *panel) list(chosen []string, inFolder func(string) ([]string, error), use func(paths []string)) {
	p.ws.Spawn(func() func() {
		var err error
		if len(chosen) == 1 && archive.NamesFolder(chosen[0]) {
			chosen, err = inFolder(chosen[0])
		}
		return func() {
			p.ws.Fail(err)
			if err == nil && !p.ws.IsShuttingDown() {
				use(chosen)
			}
		}
	})
}

func toVerify(folder string) ([]string, error) {
	paths, err := archive.In(folder)
	if len(paths) == 0 {
		return nil, cmp.Or(err, errors.New(folder+" holds no JLX files"))
	}
	return paths, nil
}
