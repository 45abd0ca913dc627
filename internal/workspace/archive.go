package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
)

// ArchiveInput returns some frames of the recording to convert, as recorded or as filtered.
func (r *Recording) ArchiveInput(frames frame.Range, filtered bool) archive.Input {
	s, name := r.streams, r.subject.Path
	in := archive.Input{Source: s.Source, Stream: s.Recorded, Frames: frames, Path: name, Stamp: r.subject.Identity.Stamp}
	in.Reopen = func(ctx context.Context) (frame.Source, error) { return input.Open(ctx, name, s.reading) }
	if filtered {
		in.Stream, in.Filters = s.Filtered, s.Filters()
	}
	return in
}

// QueueConversion converts frames of the leader, in its turn.
func (w *Workspace) QueueConversion(in archive.Input, path string, options archive.Options, done func(archive.Result, error)) {
	var result archive.Result
	from, awaitSaves := w.Leader.original(), w.saveAll()
	options.Policy.Inputs = slices.Concat(options.Policy.Inputs, w.Leader.Inputs())
	w.QueueJob(Job{Title: filepath.Base(path),
		Run: func(ctx context.Context, _ *Streams, report progress.Func) (err error) {
			awaitSaves(ctx)
			options.Progress = report
			result, err = w.convert(ctx, from, in, path, options)
			return err
		},
		Done: func(err error) { done(result, err) }})
}

// Convert converts the marked frames of a recording from Load, as filtered. Any goroutine may call it.
func (r *Recording) Convert(ctx context.Context, path string, options archive.Options) (archive.Result, error) {
	options.Policy.Inputs = slices.Concat(options.Policy.Inputs, r.Inputs())
	return r.w.convert(ctx, r.original(), r.ArchiveInput(r.Marked(), true), path, options)
}

// An original is a recording that is being converted.
type original struct {
	recipe.Subject
	// rated says that a rate was supplied, which becomes the archive's own.
	rated bool
}

func (r *Recording) original() original { return original{r.subject, r.streams.Rate > 0} }

func (w *Workspace) convert(ctx context.Context, from original, in archive.Input, path string, options archive.Options) (archive.Result, error) {
	result, err := archive.Convert(ctx, in, path, options)
	if err != nil || len(in.Filters) > 0 || in.Frames.Len() != from.Info.Frames {
		return result, err
	}
	if err := w.carryRecipe(ctx, from, path); err != nil {
		result.Warnings = append(result.Warnings, fmt.Sprintf("the work saved for %s does not go with it: %v", from.Info.Name, err))
	}
	return result, nil
}

// carryRecipe puts a recording's saved recipe beside its archive, so that the work
// goes along to another machine, and outlasts the original.
func (w *Workspace) carryRecipe(ctx context.Context, from original, path string) error {
	work, err := w.store.Keeper(from.Subject).Load(ctx)
	if err != nil || work.Recipe.IsZero() {
		return cmp.Or(err, work.Problem)
	}
	source, err := input.Open(ctx, path, input.Options{})
	if err != nil {
		return err
	}
	defer source.Close()
	to := subjectOf(path, source, input.Options{})
	if to.Identity.Shape != from.Identity.Shape {
		return errors.New("its frames are numbered otherwise")
	}
	if from.rated {
		work.Recipe.Rate = 0
	}
	return w.store.Keeper(to).Receive(ctx, work.Recipe)
}

// Verify checks a source from [OpenSource], or that of some [Streams]. Any goroutine may call it.
func (w *Workspace) Verify(ctx context.Context, source frame.Source, report progress.Func, damaged func(frame.Number, error)) (archive.Report, error) {
	return archive.Verify(ctx, w.scheduler, AsStored(source), report, damaged)
}

// VerifyFile is Verify for a recording that is not open.
func (w *Workspace) VerifyFile(ctx context.Context, path string, report progress.Func, damaged func(frame.Number, error)) (archive.Report, error) {
	source, err := OpenSource(ctx, path, Reading{})
	if err != nil {
		return archive.Report{}, err
	}
	defer source.Close()
	return w.Verify(ctx, source, report, damaged)
}

// ConvertFile converts a whole recording that is not open. Its warnings are among the result's.
func (w *Workspace) ConvertFile(ctx context.Context, q Request, path string, options archive.Options) (archive.Result, error) {
	r, err := w.Load(ctx, q, options.Progress)
	if err != nil {
		return archive.Result{}, err
	}
	defer r.Close()
	result, err := r.Convert(ctx, path, options)
	result.Warnings = append(result.Warnings, r.FileInfo().Warnings...)
	return result, err
}

// Restore writes the originals that a source was converted from. Any goroutine may call it.
func (w *Workspace) Restore(ctx context.Context, source frame.Source, out string, options archive.Options) ([]string, error) {
	return archive.Restore(ctx, w.scheduler, AsStored(source), out, options)
}

// tellOfRepairs is for a recording that is shown already, since showing one clears the notices.
func (w *Workspace) tellOfRepairs(r *Recording) {
	archive.OnRepair(r.streams.Source, func(warning string) {
		w.Post(func() { w.Tell(Notice{Text: warning, Severity: Caution, Stays: true}) })
	})
}

// Unconverted returns the recordings in a folder that are no archives, and warns of its other
// files. Any goroutine may call it.
func (w *Workspace) Unconverted(folder string) ([]string, error) {
	paths, leftOut := input.Expand(w.ctx, []string{folder}, "", holdings.Archives, Reading{})
	if paths[0] == folder {
		if held, err := input.ReadFolder(w.ctx, folder, Reading{}); !held.IsOne {
			return nil, cmp.Or(err, errors.New(folder+" holds nothing to convert"))
		}
	}
	if len(leftOut) > 0 {
		w.Post(func() { w.Warn(printable.AsSentence(input.DescribeLeftOut(leftOut))) })
	}
	return paths, nil
}
