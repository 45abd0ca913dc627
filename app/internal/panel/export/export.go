//go:build !nogui

// Package export is the Export dialog, and copying the picture.
package export

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/clipboard"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/workspace"
)

// Shell is the parts of the window that the panel uses.
type Shell struct {
	Actions *action.Table
	Dialogs *dialog.Stack
	Files   *files.Chooser
	Picture *picture.View
}

// Add puts exporting in the window.
func Add(ws *workspace.Workspace, shell Shell) {
	form := newExportForm(ws, shell)
	shell.Actions.Promote(shell.Actions.Add(action.Action{Label: "Export…", Group: action.FileExport, Keys: []string{"Ctrl+E"}, Icon: look.Export, Run: form.open}))
	shell.Actions.Add(action.Action{Label: "Copy the picture", Group: action.EditCopy, Keys: []string{"Ctrl+C"},
		Enabled: func() bool { return ws.Leader.Shown.Frame != nil }, Run: form.copyPicture})
}

// shownJob is an export of what the window shows, for the form to complete.
func (f *exportForm) shownJob() *export.Job {
	j := f.ws.Leader.Export()
	j.LeaveOneThread()
	f.ws.Leader.ExportCameras(j)
	return j
}

// queueExport takes a job on the leader's present streams.
func (f *exportForm) queueExport(j *export.Job, summary export.Summary) {
	var neighbours int
	var caveats []string
	f.ws.QueueJob(workspace.Job{Title: "Exporting " + filepath.Base(j.Target.Path),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
			neighbours = j.Neighbours()
			err := j.Run(ctx, report)
			caveats = j.Omissions()
			return err
		},
		Done: func(err error) {
			switch {
			case errors.Is(err, context.Canceled):
				f.ws.Notify("The export was cancelled, and left no files.")
			case err != nil:
				f.ws.Fail(err)
			case len(caveats) > 0:
				f.ws.Warn("Exported, but " + strings.Join(caveats, "; and ") + ".")
			case neighbours > 0:
				f.ws.Warn(fmt.Sprintf("Exported to %v, which also holds %s of an earlier export.", j.Target, units.Count(neighbours, "file")))
			default:
				f.ws.Notify(fmt.Sprintf("Exported %v: %v.", j.Target, summary))
			}
		}})
}

func (f *exportForm) copyPicture() {
	leader := f.ws.Leader
	j, index, number := f.shownJob(), leader.Shown.Index, leader.Shown.Number()
	j.Displayed, j.Range = true, leader.Info().All()
	j.Rate = f.ws.State.Rate
	f.ws.Background(func(ctx context.Context, _ *workspace.Streams) func() {
		file, err := j.Preview(ctx, index)
		var caveat string
		if err == nil {
			caveat, err = clipboard.CopyPNG(ctx, file)
		}
		omissions := j.Omissions()
		if caveat != "" {
			omissions = append(omissions, caveat)
		}
		return func() {
			switch {
			case err != nil:
				f.ws.Fail(err)
			case len(omissions) > 0:
				f.ws.Warn(fmt.Sprintf("Copied frame %d, but %s.", number, strings.Join(omissions, "; and ")))
			default:
				f.ws.Notify(fmt.Sprintf("Copied frame %d, as displayed.", number))
			}
		}
	})
}
