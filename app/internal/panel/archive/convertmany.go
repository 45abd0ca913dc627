//go:build !nogui

package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
)

func (p *panel) showConvertManyForm(chosen []string, reading workspace.Reading) {
	inputs := holdings.WithoutCompanions(chosen)
	// Selecting all in a folder takes what was converted before, too.
	if fresh := slices.DeleteFunc(slices.Clone(inputs), archive.HasExtension); len(fresh) > 0 {
		inputs = fresh
	}
	folder, codec := ui.NewEntry("", nil), newConvertCodec(archive.Codecs, nil)
	replace := ui.NewCheck("Replace JLX files that exist already", nil)
	folder.Set(filepath.Dir(inputs[0]))
	place := p.Files.PathField(folder, func() chooser.Request {
		return chooser.Request{Kind: chooser.Folder, Title: "Choose the folder for the JLX files", Folder: files.TypedPath(folder.Text)}
	})
	body := ui.Column(ui.NewParagraph(printable.BriefList(inputs), look.Text), ui.Form(ui.Label("Into folder"), place, ui.Label("Codec"), codec.choice, ui.Label(""), codec.note, ui.Label("Repair data"), codec.repair), replace,
		ui.Note("Each file is read back and checked. The originals are left as they are."))
	p.Dialogs.Show(dialog.Dialog{Title: "Convert " + units.Count(len(inputs), "recording") + " to JLX", Body: body, Width: dialog.Wide, Focus: folder, Verb: "Convert",
		OnConfirm: func() error {
			options := archive.Options{Codec: codec.name(), Parity: codec.parity(), Policy: atomicfile.Policy{Force: replace.Checked, Inputs: chosen}}
			return p.convertMany(inputs, reading, files.TypedPath(folder.Text), options)
		}})
}

// A convertBatch converts recordings into a folder, going on past failures.
type convertBatch struct {
	tasks   []archive.Task
	reading workspace.Reading
	options archive.Options
	// results and errs have an entry for each input that was tried to its end.
	results []archive.Result
	errs    []error
}

func (p *panel) convertMany(inputs []string, reading workspace.Reading, folder string, options archive.Options) error {
	if folder == "" {
		return errors.New("choose a folder for the new files")
	}
	tasks, err := stall.Guard(folder, func() ([]archive.Task, error) {
		tasks, err := archive.TasksFor(p.ws.Context(), inputs, folder, reading)
		if err != nil {
			return nil, err
		}
		return tasks, archive.MakeFolder(folder)
	})
	if err != nil {
		return err
	}
	b := &convertBatch{tasks: tasks, reading: reading, options: options}
	p.ws.QueueJob(workspace.Job{Title: units.Count(len(inputs), "recording"),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
			return b.run(ctx, p.ws, report)
		},
		Done: func(error) {
			if len(b.results) > 0 {
				n := b.summary()
				n.Offer, n.Accept = "Details", func() { p.showConvertBatch(b) }
				p.ws.Tell(n)
			}
		}})
	return nil
}

func (b *convertBatch) run(ctx context.Context, ws *workspace.Workspace, report progress.Func) error {
	for i, task := range b.tasks {
		b.options.Progress = report.Of(i, len(b.tasks))
		result, err := archive.Result{}, task.Err
		if err == nil {
			result, err = ws.ConvertFile(ctx, workspace.Request{Name: task.Input, Reading: b.reading}, task.Output, b.options)
		}
		if err != nil && ctx.Err() != nil {
			return ctx.Err()
		}
		if errors.Is(err, fs.ErrExist) {
			err = fmt.Errorf("%s exists already, and was kept", filepath.Base(task.Output))
		}
		b.results, b.errs = append(b.results, result), append(b.errs, err)
	}
	return nil
}

func (b *convertBatch) summary() workspace.Notice {
	var tally archive.Tally
	for i, r := range b.results {
		if b.errs[i] == nil {
			tally.Add(filepath.Base(b.tasks[i].Output), r)
		}
	}
	n := workspace.Notice{Stays: true, Text: tally.Summary(len(b.tasks))}
	if !tally.IsComplete(len(b.tasks)) {
		n.Severity = workspace.Failure
	}
	return n
}

func (p *panel) showConvertBatch(b *convertBatch) {
	var outcomes []dialog.Outcome
	for i, task := range b.tasks {
		text, ink := "Not converted: the job was cancelled.", look.Muted
		if i < len(b.errs) && b.errs[i] != nil {
			text, ink = printable.Sentence(b.errs[i]), look.Danger
		} else if i < len(b.errs) {
			text = convertOutcome(b.results[i])
			if isAmiss(b.results[i]) {
				ink = look.Warning
			}
		}
		outcomes = append(outcomes, dialog.Outcome{Name: filepath.Base(task.Input), Text: text, Ink: ink})
	}
	p.Dialogs.ShowOutcomes("Converted recordings", outcomes)
}
