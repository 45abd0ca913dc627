//go:build !nogui

package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/scheduler"
)

func addVerify(w *window) {
	w.addAction(action{label: "Verify this recording", group: archiveVerify, run: w.verifyOpen})
	w.addBatchActions("Verify", archiveVerify, w.verifyMany)
}

// A verdict is what verifying found in one recording.
type verdict struct {
	name string
	// good says what holds, unless err says what is wrong.
	good string
	err  error
}

func verifySource(ctx context.Context, threads *scheduler.Scheduler, src frame.Source, report progress.Func) verdict {
	const listed = 8
	var damaged []string
	r, err := archive.Verify(ctx, threads, src, report, func(n frame.Number, _ error) {
		if len(damaged) < listed {
			damaged = append(damaged, fmt.Sprint(n))
		}
	})
	v := verdict{name: src.Info().Name, err: err}
	if err != nil {
		return v
	}
	if r.Sound() {
		v.good = r.Assurance()
		return v
	}
	faults := r.Faults
	if r.Damaged > listed {
		damaged = append(damaged, "…")
	}
	if r.Damaged > 0 {
		faults = append(faults, fmt.Sprintf("%s damaged (%s)", units.Count(r.Damaged, "frame"), strings.Join(damaged, ", ")))
	}
	v.err = fmt.Errorf("%s: %s. The command jlx recover saves the intact frames, %d of %d", v.name, strings.Join(faults, "; "), r.Frames-r.Damaged, r.Frames)
	return v
}

func verifyFile(ctx context.Context, threads *scheduler.Scheduler, path string, report progress.Func) verdict {
	src, err := input.Open(ctx, path, input.Options{})
	if err != nil {
		return verdict{name: filepath.Base(path), err: err}
	}
	defer src.Close()
	return verifySource(ctx, threads, src, report)
}

func (w *window) verifyOpen() {
	var v verdict
	threads := w.options.Scheduler
	w.queueJob(job{title: w.doc.info().Name,
		run: func(ctx context.Context, s *streams, report progress.Func) error {
			v = verifySource(ctx, threads, s.source, report)
			return v.err
		},
		done: func(err error) {
			w.fail(err)
			if err == nil {
				w.showNotice(notice{text: v.name + ": " + v.good + ".", stays: true})
			}
		}})
}

func (w *window) verifyMany(paths []string) {
	if folder := paths[0]; len(paths) == 1 && archive.NamesFolder(folder) {
		var err error
		paths, err = archive.In(folder)
		if len(paths) == 0 {
			w.fail(cmp.Or(err, errors.New(folder+" holds no JLX files")))
			return
		}
	}
	paths = archive.WithoutCompanions(paths)
	var verdicts []verdict
	threads := w.options.Scheduler
	w.queueJob(job{title: units.Count(len(paths), "recording"),
		run: func(ctx context.Context, _ *streams, report progress.Func) error {
			for i := 0; i < len(paths) && ctx.Err() == nil; i++ {
				verdicts = append(verdicts, verifyFile(ctx, threads, paths[i], report.Of(i, len(paths))))
			}
			return ctx.Err()
		},
		done: func(err error) {
			if err == nil {
				w.showVerdicts(verdicts)
			}
		}})
}

// showVerdicts waits to be read, since originals are deleted on its word. The
// bad news comes first.
func (w *window) showVerdicts(verdicts []verdict) {
	var bad, good []outcome
	for _, v := range verdicts {
		if v.err != nil {
			bad = append(bad, outcome{v.name, sentence(v.err), look.Danger})
		} else {
			good = append(good, outcome{v.name, v.good + ".", look.Muted})
		}
	}
	w.showOutcomes(fmt.Sprintf("%d of %s passed", len(good), units.Count(len(verdicts), "recording")), append(bad, good...))
}
