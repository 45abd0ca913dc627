//go:build !nogui

package export

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/workspace"
)

// A manyForm is the dialog that exports several recordings, each with its own recipe.
type manyForm struct {
	Shell
	ws      *workspace.Workspace
	inputs  []string
	reading workspace.Reading

	folder, rate        *ui.Entry
	kind, samples, zoom *ui.Select
	replace             *ui.Check
	rateRow, zoomRow    *fyne.Container
	example             *ui.Paragraph
}

// manyKinds are those that need no choice of frames.
var manyKinds = slices.DeleteFunc(slices.Clone(exportKinds), exportKind.isStill)

// Many returns the function that asks how to export some recordings, which need not be open.
func Many(ws *workspace.Workspace, shell Shell) func(recordings []string, reading workspace.Reading) {
	return func(recordings []string, reading workspace.Reading) {
		(&manyForm{Shell: shell, ws: ws, inputs: recordings, reading: reading}).show()
	}
}

func (f *manyForm) show() {
	follow := func(string) { f.update() }
	f.folder, f.rate, f.example = ui.NewEntry("", nil), ui.NewEntry("", nil), ui.Note("")
	f.kind, f.samples, f.zoom = ui.NewSelect(titlesOf(manyKinds), follow), ui.NewSelect(sampleChoices, follow), newZoomSelect(nil)
	f.replace = ui.NewCheck("Replace files that exist already", nil)
	// In the recordings' own folder, clips would be taken for more shots.
	f.folder.Set(filepath.Join(filepath.Dir(f.inputs[0]), "exports"))
	f.rate.Set(strconv.Itoa(export.DefaultRate))
	place := f.Files.PathField(f.folder, func() chooser.Request {
		return chooser.Request{Kind: chooser.Folder, Title: "Export to", Folder: filepath.Dir(f.inputs[0])}
	})
	f.rateRow, f.zoomRow = formRow("Play at", ui.Row(numberField(f.rate), ui.Label("frames a second"))), formRow("Size", ui.Row(f.zoom))
	body := ui.Column(ui.NewParagraph("Each is exported with its own marked range, filters, levels and overlays.", look.Text),
		formRow("Folder", place), formRow("Format", f.kind), formRow("Pixels", f.samples), f.rateRow, f.zoomRow, formRow("", f.replace), f.example)
	f.kind.SetSelected(manyKinds[slices.IndexFunc(manyKinds, func(k exportKind) bool { return k.format == export.MP4 })].title)
	f.update()
	f.Dialogs.Show(dialog.Dialog{Title: "Export " + units.Count(len(f.inputs), "recording"), Body: body, Width: dialog.Wide, Verb: "Export", OnConfirm: f.start})
}

func (f *manyForm) chosenKind() exportKind { return manyKinds[f.kind.SelectedIndex()] }

func (f *manyForm) update() {
	format := f.chosenKind().format
	if forced := format.IsForLooking(); forced != f.samples.Disabled() {
		f.samples.SetEnabled(!forced)
		f.samples.SetSelected(map[bool]string{true: asDisplayed, false: recordedValues}[forced])
	}
	ui.SetVisible(f.rateRow, format.IsClip())
	ui.SetVisible(f.zoomRow, f.samples.Selected() == asDisplayed)
	if f.chosenKind().isSequence() {
		f.example.SetText("Each recording gets a folder of its own name.")
	} else {
		f.example.SetText("Each recording gets a file of its own name.")
	}
}

func (f *manyForm) start() error {
	folder, kind := files.TypedPath(f.folder.Text), f.chosenKind()
	if folder == "" {
		return errors.New("choose a folder for the new files")
	}
	rate := frame.Rate(export.DefaultRate)
	if kind.format.IsClip() {
		var err error
		if rate, err = clipRate(f.rate, kind.format); err != nil {
			return err
		}
	}
	target := export.Target{Format: kind.format, Path: filepath.Join(folder, export.NameField), Sequence: kind.isSequence()}
	if !target.Sequence {
		target.Path += "." + string(kind.format)
	}
	tasks, err := stall.Guard(f.inputs[0], func() ([]workspace.ExportTask, error) { return workspace.ExportTasks(f.inputs, target) })
	if err = errors.Join(err, findEncoder(kind.format)); err != nil {
		return err
	}
	displayed, zoom, force := f.samples.Selected() == asDisplayed, exportZooms[f.zoom.SelectedIndex()], f.replace.Checked
	f.queue(tasks, folder, func(j *export.Job) {
		j.Displayed, j.Zoom, j.Rate, j.Policy.Force = displayed, zoom, rate, force
		j.Renumber = target.Sequence && j.SortsBackwards()
		j.LeaveOneThread()
	})
	return nil
}

func (f *manyForm) queue(tasks []workspace.ExportTask, folder string, complete func(*export.Job)) {
	var results []workspace.Exported
	f.ws.QueueSavedJob(workspace.Job{Title: "Exporting " + units.Count(len(tasks), "recording"),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
			for i, task := range tasks {
				result := f.ws.ExportAsSaved(ctx, task, f.reading, f.inputs, complete, report.Of(i, len(tasks)))
				if result.Err != nil && ctx.Err() != nil {
					return ctx.Err()
				}
				results = append(results, result)
			}
			return nil
		},
		Done: func(error) {
			n := summarise(results, len(tasks), folder)
			n.Offer, n.Accept = "Details", func() { f.Dialogs.ShowOutcomes("Exported recordings", outcomesOf(tasks, results)) }
			f.ws.Tell(n)
		}})
}

func summarise(results []workspace.Exported, tasks int, folder string) workspace.Notice {
	done, warned := 0, 0
	for _, r := range results {
		if r.Err == nil {
			done++
			warned += min(1, len(r.Warnings))
		}
	}
	n := workspace.Notice{Stays: true, Text: fmt.Sprintf("Exported %s to %s.", units.Count(done, "recording"), folder)}
	if done < tasks {
		n.Severity, n.Text = workspace.Failure, fmt.Sprintf("Exported only %d of %s to %s.", done, units.Count(tasks, "recording"), folder)
	}
	if warned > 0 {
		n.Severity, n.Text = max(n.Severity, workspace.Caution), n.Text+fmt.Sprintf(" There are warnings on %d.", warned)
	}
	return n
}

func outcomesOf(tasks []workspace.ExportTask, results []workspace.Exported) (outcomes []dialog.Outcome) {
	for i, task := range tasks {
		o := dialog.Outcome{Name: filepath.Base(task.Input), Text: "Not exported: the job was cancelled.", Ink: look.Muted}
		switch {
		case i >= len(results):
		case errors.Is(results[i].Err, fs.ErrExist):
			o.Text, o.Ink = filepath.Base(task.Target.Path)+" exists already, and was kept.", look.Danger
		case results[i].Err != nil:
			o.Text, o.Ink = printable.Sentence(results[i].Err), look.Danger
		default:
			o.Text = strings.Join(append([]string{results[i].Summary.String() + "."}, results[i].Warnings...), " ")
			if len(results[i].Warnings) > 0 {
				o.Ink = look.Warning
			}
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}
