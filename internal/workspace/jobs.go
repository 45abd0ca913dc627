package workspace

import (
	"context"
	"slices"
	"time"

	"example.org/jlx/internal/base/progress"
)

// A Job is slow work that the user sees, with its progress, and may cancel.
type Job struct {
	Title string
	// Run has a goroutine of its own, and must not touch the workspace. Its streams
	// are the leader's at the time of asking, or nil without one. They stay open
	// until it returns, and so do those of the followers.
	Run func(ctx context.Context, s *Streams, report progress.Func) error
	// Done is called on the main goroutine, with context.Canceled after Cancel.
	// If it is nil, any other error is shown.
	Done func(error)

	// Cancel stops the job, or takes it out of the queue.
	Cancel context.CancelFunc
	// Queued jobs write files: they take turns, and outlast their recording.
	Queued bool
	// Report is the latest, and Estimator may be given it.
	Report    progress.Report
	Estimator progress.Estimator
	ended     chan struct{}
}

// ReportInterval limits how often progress is passed on.
const ReportInterval = 150 * time.Millisecond

// QueueJob runs a job after those queued before it. It goes on if the recording
// is closed, as an export should.
func (w *Workspace) QueueJob(spec Job) *Job {
	spec.Queued = true
	return w.launch(w.ctx, spec)
}

// StartJob runs a job at once. A change of leader cancels it, and Done is then not called.
func (w *Workspace) StartJob(spec Job) *Job {
	done, leading := spec.Done, w.leading
	if done == nil {
		done = w.Fail
	}
	spec.Done = func(err error) {
		if leading.Err() == nil {
			done(err)
		}
	}
	return w.launch(leading, spec)
}

// Background runs work that the user need not see on a goroutine, with the streams
// held open. What it returns may be nil; else it is called on the main goroutine,
// unless the work was cancelled or the leader has changed.
func (w *Workspace) Background(work func(ctx context.Context, s *Streams) (then func())) (cancel func()) {
	ctx, cancel := context.WithCancel(w.leading)
	s, release := w.holdAll()
	w.Spawn(func() func() {
		defer release()
		then := work(ctx, s)
		return func() {
			defer cancel()
			if then != nil && ctx.Err() == nil {
				then()
			}
		}
	})
	return cancel
}

// holdAll keeps every recording's streams open until release is called, on another goroutine.
func (w *Workspace) holdAll() (leader *Streams, release func()) {
	if w.Leader == nil {
		return nil, func() {}
	}
	held := []*Streams{w.Leader.streams.hold()}
	for _, r := range w.Followers {
		held = append(held, r.streams.hold())
	}
	return held[0], func() {
		for _, s := range held {
			s.release()
		}
	}
}

func (w *Workspace) launch(ctx context.Context, spec Job) *Job {
	j := &spec
	ctx, j.Cancel = context.WithCancel(ctx)
	j.ended = make(chan struct{})
	if j.Done == nil {
		j.Done = w.Fail
	}
	var before []*Job
	spawn := w.Spawn
	if j.Queued {
		before, spawn = w.QueuedJobs(), w.spawnWrite
	}
	w.Jobs = append(w.Jobs, j)
	w.JobsChanged.call(j)
	s, release := w.holdAll()
	spawn(func() func() {
		err := waitFor(ctx, before)
		if err == nil {
			err = j.Run(ctx, s, w.reporter(j))
		}
		if err != nil && ctx.Err() != nil {
			err = context.Canceled
		}
		close(j.ended)
		w.Post(func() { w.end(j, err) })
		// The last holder closes the files, which a stalled drive may hold up.
		release()
		return nil
	})
	return j
}

func (w *Workspace) end(j *Job, err error) {
	j.Cancel()
	w.Jobs = slices.DeleteFunc(w.Jobs, func(other *Job) bool { return other == j })
	j.Done(err)
	w.JobsChanged.call(j)
}

// QueuedJobs returns those that quitting would cut short.
func (w *Workspace) QueuedJobs() []*Job {
	return slices.DeleteFunc(slices.Clone(w.Jobs), func(j *Job) bool { return !j.Queued })
}

func waitFor(ctx context.Context, jobs []*Job) error {
	for _, j := range jobs {
		select {
		case <-j.ended:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

func (w *Workspace) reporter(j *Job) progress.Func {
	var last time.Time
	var doing string
	return func(r progress.Report) {
		if now := time.Now(); now.Sub(last) >= ReportInterval || r.Doing != doing {
			last, doing = now, r.Doing
			w.Post(func() {
				j.Report = r
				w.JobsChanged.call(j)
			})
		}
	}
}
