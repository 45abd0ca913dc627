//go:build !nogui

package archive

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/workspace"
)

func (p *panel) showRestoreForm() {
	leader := p.ws.Leader
	names := archive.Originals(leader.Streams().Source)
	if len(names) == 0 {
		p.ws.Warn(leader.Info().Name + " holds no original to restore. Open a JLX file that was converted from a whole, unfiltered camera file.")
		return
	}
	folder := ui.NewEntry("", nil)
	folder.Set(filepath.Join(filepath.Dir(archivePath(leader)), "restored"))
	place := p.Files.PathField(folder, func() chooser.Request {
		return chooser.Request{Kind: chooser.Folder, Title: "Choose the folder for the camera's file", Folder: filepath.Dir(files.TypedPath(folder.Text))}
	})
	body := ui.Column(ui.NewParagraph("Writes "+archive.ListFiles(names)+", byte for byte as before converting.", look.Text),
		ui.Form(ui.Label("Into folder"), place), ui.Note("The result is checked against the original's SHA-256. No file is replaced."))
	p.Dialogs.Show(dialog.Dialog{Title: "Restore from " + leader.Info().Name, Body: body, Width: dialog.Wide, Focus: folder, Verb: "Restore",
		OnConfirm: func() error { return p.restore(files.TypedPath(folder.Text)) }})
}

func (p *panel) restore(folder string) error {
	if folder == "" {
		return errors.New("choose a folder for the camera's file")
	}
	var paths, warnings []string
	p.ws.QueueJob(workspace.Job{Title: p.ws.Leader.Info().Name,
		Run: func(ctx context.Context, s *workspace.Streams, report progress.Func) (err error) {
			paths, err = p.ws.Restore(ctx, s.Source, folder+string(filepath.Separator), archive.Options{Progress: report,
				Warn: func(warning string) { warnings = append(warnings, warning) }})
			return err
		},
		Done: func(err error) {
			if errors.Is(err, fs.ErrExist) {
				err = errors.New(folder + " has a file of that name already, which was kept: restore into another folder")
			}
			p.ws.Fail(err)
			if err == nil {
				p.ws.Notify("Restored " + archive.ListFiles(paths) + ", byte for byte.")
			}
			for _, warning := range warnings {
				p.ws.Tell(workspace.Notice{Text: "Warning: " + warning + ".", Severity: workspace.Caution, Stays: true})
			}
		}})
	return nil
}
