//go:build !nogui

package app

import (
	"context"
	"slices"
	"time"

	"example.org/jlx/internal/base/progress"
)

// A job is slow work that the status bar shows, with its progress and Cancel.
type job struct {
	title string
	// run has a goroutine of its own, and must not touch the window. Its
	// streams are the document's at the time of asking, or nil without one;
	// they stay open until it returns.
	run func(ctx context.Context, s *streams, report progress.Func) error
	// done is called on the main goroutine, with context.Canceled after Cancel.
	// If it is nil, any other error is shown.
	done func(error)

	// cancel stops the job, or takes it out of the queue.
	cancel context.CancelFunc
	// queued jobs write files: they take turns, and quitting asks about them.
	queued bool
	ended  chan struct{}
	report progress.Report
	left   progress.Estimator
}

// reportInterval limits how often progress is repainted.
const reportInterval = 150 * time.Millisecond

// queueJob runs a job after those queued before it. It goes on if the document
// is closed, as an export should.
func (w *window) queueJob(spec job) *job {
	spec.queued = true
	return w.launch(w.ctx, spec)
}

// startJob runs a job at once. Closing the document cancels it, and done is
// then not called.
func (d *document) startJob(spec job) *job {
	done := spec.done
	if done == nil {
		done = d.w.fail
	}
	spec.done = func(err error) {
		if !d.isClosed() {
			done(err)
		}
	}
	return d.w.launch(d.ctx, spec)
}

func (w *window) launch(ctx context.Context, spec job) *job {
	j := &spec
	ctx, j.cancel = context.WithCancel(ctx)
	j.ended = make(chan struct{})
	if j.done == nil {
		j.done = w.fail
	}
	var before []*job
	if j.queued {
		before = w.queuedJobs()
	}
	w.jobs = append(w.jobs, j)
	w.status.showJobs()
	s, release := w.doc.hold()
	w.spawn(func() func() {
		err := waitFor(ctx, before)
		if err == nil {
			err = j.run(ctx, s, w.reporter(j))
		}
		if err != nil && ctx.Err() != nil {
			err = context.Canceled
		}
		release()
		close(j.ended)
		return func() {
			j.cancel()
			w.jobs = slices.DeleteFunc(w.jobs, func(other *job) bool { return other == j })
			w.status.showJobs()
			j.done(err)
			w.syncButtons()
		}
	})
	return j
}

func (w *window) queuedJobs() []*job {
	return slices.DeleteFunc(slices.Clone(w.jobs), func(j *job) bool { return !j.queued })
}

func waitFor(ctx context.Context, jobs []*job) error {
	for _, j := range jobs {
		select {
		case <-j.ended:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

func (w *window) reporter(j *job) progress.Func {
	var last time.Time
	var doing string
	return func(r progress.Report) {
		if now := time.Now(); now.Sub(last) >= reportInterval || r.Doing != doing {
			last, doing = now, r.Doing
			w.post(func() {
				j.report = r
				w.status.showJobs()
			})
		}
	}
}
