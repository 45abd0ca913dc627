package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/export"
)

// An ExportTask is one recording of several that are exported alike.
type ExportTask struct {
	Input  string
	Target export.Target
}

// ExportTasks gives each recording its own target, by putting its name in place of
// [export.NameField]. It refuses recordings that would share one. Any goroutine may call it.
func ExportTasks(inputs []string, to export.Target) ([]ExportTask, error) {
	tasks, owners := make([]ExportTask, len(inputs)), make(map[string]string)
	for i, input := range inputs {
		name := strings.TrimSuffix(archive.Name(input), archive.Extension)
		tasks[i] = ExportTask{input, to.For(name)}
		// Many drives do not tell capitals from small letters.
		key := strings.ToLower(name)
		if owner, taken := owners[key]; taken {
			return nil, fmt.Errorf("%s and %s would both be exported as %s: export one of them by itself, under another name", owner, input, name)
		}
		owners[key] = input
	}
	return tasks, nil
}

// Aim points a job at the task's target and makes its folder. All are the inputs of the
// batch, which no output may replace.
func (t ExportTask) Aim(j *export.Job, all []string) (export.Summary, error) {
	j.Target, j.Policy.Inputs = t.Target, slices.Concat(j.Policy.Inputs, all)
	summary, err := j.Summary()
	if err != nil {
		return summary, UnsuitedError{err}
	}
	return summary, archive.MakeFolder(t.Target.ParentFolder())
}

// An Exported is what became of a task.
type Exported struct {
	Summary export.Summary
	// Warnings are sentences.
	Warnings []string
	Err      error
}

// ExportAsSaved exports a recording that need not be open, as the window would show it: with
// its saved recipe. Complete makes the choices that are not the recipe's. Any goroutine may call it.
func (w *Workspace) ExportAsSaved(ctx context.Context, t ExportTask, reading Reading, all []string, complete func(*export.Job), report progress.Func) (e Exported) {
	// A source that is opened already stays out of the disk cache.
	source, err := OpenSource(ctx, t.Input, reading.AsStored())
	if err != nil {
		return Exported{Err: err}
	}
	r, err := w.Load(ctx, Request{Name: t.Input, Reading: reading, Source: source, viewing: true}, report)
	if err != nil {
		return Exported{Err: err}
	}
	defer r.Close()
	if leftOut := r.streams.DescribeLeftOut(); leftOut != "" {
		return Exported{Err: errors.New(leftOut)}
	}
	remarks := r.Remarks
	if r.Recipe().Overlays.Plot {
		ofSignals, err := r.LoadSignals(ctx)
		if err != nil {
			return Exported{Err: err}
		}
		remarks = slices.Concat(remarks, ofSignals)
	}
	for _, remark := range remarks {
		if remark.Severity == Caution {
			e.Warnings = append(e.Warnings, remark.Text)
		}
	}
	if _, err := r.Recipe().Frames.Resolve(r.Info()); err != nil {
		e.Warnings = append(e.Warnings, "It lacks the marked range, so all its frames were exported.")
	}
	j := r.Export()
	// A calibration alone may be that of another shot, whose ruler is not in this one.
	j.Overlays.Marks = j.Overlays.Marks && r.Marks().Placed() > 0
	complete(j)
	if asked := r.Recipe().Overlays; j.AsDisplayed() && j.Possible(asked) != asked {
		e.Warnings = append(e.Warnings, "An overlay was left out, because its rate or scale is not known.")
	}
	if j.AsDisplayed() && r.Recipe().Overlays.Plot && j.Plot == nil {
		e.Warnings = append(e.Warnings, "It has nothing to plot, so the plot was left out.")
	}
	if e.Summary, e.Err = t.Aim(j, all); e.Err != nil {
		return e
	}
	e.Err = j.Run(ctx, report)
	for _, omission := range j.Omissions() {
		e.Warnings = append(e.Warnings, printable.AsSentence(omission))
	}
	return e
}

// QueueSavedJob is QueueJob for work that reads saved recipes, and so waits for the latest edits to be saved.
func (w *Workspace) QueueSavedJob(spec Job) *Job {
	run, awaitSaves := spec.Run, w.saveAll()
	spec.Run = func(ctx context.Context, s *Streams, report progress.Func) error {
		awaitSaves(ctx)
		return run(ctx, s, report)
	}
	return w.QueueJob(spec)
}
