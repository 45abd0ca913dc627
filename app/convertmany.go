//go:build !nogui

package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/scheduler"
)

func (w *window) showConvertManyForm(chosen []string) {
	if len(chosen) == 1 && archive.NamesFolder(chosen[0]) {
		held, err := archive.Unconverted(chosen[0])
		if len(held) == 0 {
			w.fail(cmp.Or(err, errors.New(chosen[0]+" holds nothing to convert")))
			return
		}
		chosen = held
	}
	inputs := archive.WithoutCompanions(chosen)
	// Selecting all in a folder takes what was converted before, too.
	if fresh := slices.DeleteFunc(slices.Clone(inputs), archive.HasExtension); len(fresh) > 0 {
		inputs = fresh
	}
	folder, codec := ui.NewEntry("", nil), newConvertCodec(archive.Codecs, nil)
	replace := ui.NewCheck("Replace JLX files that exist already", nil)
	folder.Set(filepath.Dir(inputs[0]))
	place := w.pathField(folder, func() chooser.Request {
		return chooser.Request{Kind: chooser.Folder, Title: "Choose the folder for the JLX files", Folder: typedPath(folder.Text)}
	})
	body := ui.Column(ui.NewParagraph(convertNames(inputs), look.Text), ui.Form(ui.Label("Into folder"), place, ui.Label("Codec"), codec.choice), codec.note, replace,
		ui.Note("Each file is read back and checked. The originals are left as they are."))
	w.showDialog(dialog{title: "Convert " + units.Count(len(inputs), "recording") + " to JLX", body: body, width: wideDialog, focus: folder, verb: "Convert",
		onConfirm: func() error {
			options := archive.Options{Codec: codec.name(), Policy: atomicfile.Policy{Force: replace.Checked, Inputs: chosen}}
			return w.convertMany(inputs, typedPath(folder.Text), options)
		}})
}

func convertNames(paths []string) string {
	const listed = 6
	var names []string
	for _, path := range paths[:min(listed, len(paths))] {
		names = append(names, filepath.Base(path))
	}
	if len(paths) > listed {
		names = append(names, fmt.Sprintf("and %d more", len(paths)-listed))
	}
	return strings.Join(names, ", ")
}

// A convertBatch converts recordings into a folder, going on past failures.
type convertBatch struct {
	inputs, paths []string
	options       archive.Options
	// results and errs have an entry for each input that was tried to its end.
	results []archive.Result
	errs    []error
}

func (w *window) convertMany(inputs []string, folder string, options archive.Options) error {
	if folder == "" {
		return errors.New("choose a folder for the new files")
	}
	paths, err := archive.PathsIn(folder, inputs)
	if err == nil {
		err = archive.MakeFolder(folder)
	}
	if err != nil {
		return err
	}
	b, threads := &convertBatch{inputs: inputs, paths: paths, options: options}, w.options.Scheduler
	w.queueJob(job{title: units.Count(len(inputs), "recording"),
		run: func(ctx context.Context, _ *streams, report progress.Func) error { return b.run(ctx, threads, report) },
		done: func(error) {
			if len(b.results) > 0 {
				n := b.summary()
				n.offer, n.accept = "Details", func() { w.showConvertBatch(b) }
				w.showNotice(n)
			}
		}})
	return nil
}

func (b *convertBatch) run(ctx context.Context, threads *scheduler.Scheduler, report progress.Func) error {
	for i := range b.inputs {
		b.options.Progress = report.Of(i, len(b.inputs))
		result, err := b.convert(ctx, threads, i)
		if err != nil && ctx.Err() != nil {
			return ctx.Err()
		}
		if errors.Is(err, fs.ErrExist) {
			err = fmt.Errorf("%s exists already, and was kept", filepath.Base(b.paths[i]))
		}
		b.results, b.errs = append(b.results, result), append(b.errs, err)
	}
	return nil
}

func (b *convertBatch) convert(ctx context.Context, threads *scheduler.Scheduler, i int) (archive.Result, error) {
	src, err := input.Open(ctx, b.inputs[i], input.Options{})
	if err != nil {
		return archive.Result{}, err
	}
	defer src.Close()
	stream := threads.Open(src)
	defer stream.Close()
	result, err := archive.Convert(ctx, archive.Input{Source: src, Stream: stream, Frames: src.Info().All()}, b.paths[i], b.options)
	result.Warnings = append(result.Warnings, src.Info().Warnings...)
	return result, err
}

func (b *convertBatch) summary() notice {
	var total archive.Result
	var converted, restorable int
	for i, r := range b.results {
		if b.errs[i] == nil {
			converted, restorable = converted+1, restorable+min(1, len(r.Originals))
			total.Before, total.Bytes = total.Before+r.Before, total.Bytes+r.Bytes
		}
	}
	n := notice{stays: true, text: fmt.Sprintf("Converted %d of %s", converted, units.Count(len(b.inputs), "recording"))}
	if converted > 0 {
		n.text += fmt.Sprintf(", at a ratio of %.2f; %d can be restored byte for byte", total.Ratio(), restorable)
	}
	n.text += "."
	if restorable < len(b.inputs) {
		n.severity = failure
	}
	return n
}

func (w *window) showConvertBatch(b *convertBatch) {
	var outcomes []outcome
	for i, name := range b.inputs {
		text, ink := "Not converted: the job was cancelled.", look.Muted
		if i < len(b.errs) && b.errs[i] != nil {
			text, ink = sentence(b.errs[i]), look.Danger
		} else if i < len(b.errs) {
			text = convertOutcome(b.results[i])
			if warnings := b.results[i].Warnings; len(warnings) > 0 {
				text, ink = text+" Warning: "+strings.Join(warnings, "; ")+".", look.Warning
			}
		}
		outcomes = append(outcomes, outcome{filepath.Base(name), text, ink})
	}
	w.showOutcomes("Converted recordings", outcomes)
}
