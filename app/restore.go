//go:build !nogui

package app

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
)

func addRestore(w *window) {
	w.addAction(action{label: "Restore the camera's file…", group: archiveRestore, run: func() { showRestoreForm(w.doc) }})
}

func showRestoreForm(d *document) {
	w, names := d.w, archive.Originals(d.streams.source)
	if len(names) == 0 {
		w.warn(d.info().Name + " holds no original to restore. Open a JLX file that was converted from a whole, unfiltered camera file.")
		return
	}
	folder := ui.NewEntry("", nil)
	folder.Set(filepath.Join(filepath.Dir(d.archivePath()), "restored"))
	place := w.pathField(folder, func() chooser.Request {
		return chooser.Request{Kind: chooser.Folder, Title: "Choose the folder for the camera's file", Folder: filepath.Dir(typedPath(folder.Text))}
	})
	body := ui.Column(ui.NewParagraph("Writes "+strings.Join(names, " and ")+", byte for byte as before converting.", look.Text),
		ui.Form(ui.Label("Into folder"), place), ui.Note("The result is checked against the original's SHA-256. No file is replaced."))
	w.showDialog(dialog{title: "Restore from " + d.info().Name, body: body, width: wideDialog, focus: folder, verb: "Restore",
		onConfirm: func() error { return d.restore(typedPath(folder.Text)) }})
}

func (d *document) restore(folder string) error {
	if folder == "" {
		return errors.New("choose a folder for the camera's file")
	}
	var paths []string
	w, threads := d.w, d.w.options.Scheduler
	w.queueJob(job{title: d.info().Name,
		run: func(ctx context.Context, s *streams, report progress.Func) (err error) {
			paths, err = archive.Restore(ctx, threads, s.source, folder+separator, archive.Options{Progress: report})
			return err
		},
		done: func(err error) {
			if errors.Is(err, fs.ErrExist) {
				err = errors.New(folder + " has a file of that name already, which was kept: restore into another folder")
			}
			w.fail(err)
			if err == nil {
				w.notify("Restored " + strings.Join(paths, " and ") + ", byte for byte.")
			}
		}})
	return nil
}
