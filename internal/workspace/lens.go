package workspace

import (
	"context"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/checkerboard"
	"example.org/jlx/internal/measure/lensfit"
)

// LensJob returns the fitting of a lens model to the checkerboard in the marked frames, as
// recorded. Board may be zero. Run it while the recording's streams are held.
func (r *Recording) LensJob(board checkerboard.Size, report progress.Func) lensfit.Job {
	return lensfit.Job{Stream: r.streams.Recorded, Range: r.Marked(), Board: board, Progress: report}
}

// FitLens fits a lens model to the checkerboard in a recording that is not open, or in the
// leader if the name is empty. Another recording is read as the leader was.
func (w *Workspace) FitLens(name string, done func(lensfit.Result, error)) {
	var result lensfit.Result
	leader := w.Leader
	job, reading := leader.LensJob(checkerboard.Size{}, nil), leader.streams.reading
	reading.Series = 0
	w.StartJob(Job{Title: "Fitting the lens",
		Run: func(ctx context.Context, _ *Streams, report progress.Func) (err error) {
			if name != "" {
				other, err := w.Load(ctx, Request{Name: name, Reading: reading}, report)
				if err != nil {
					return err
				}
				defer other.Close()
				job = other.LensJob(checkerboard.Size{}, nil)
			}
			job.Progress = report
			result, err = job.Run(ctx)
			return err
		},
		Done: func(err error) { done(result, err) }})
}
