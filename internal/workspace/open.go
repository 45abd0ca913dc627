package workspace

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/settings"
)

// Recordings returns the leader and then its followers.
func (w *Workspace) Recordings() []*Recording {
	if w.Leader == nil {
		return nil
	}
	return append([]*Recording{w.Leader}, w.Followers...)
}

// Open loads a recording for viewing, with its remembered recipe, or the cameras of an
// arrangement's file, in place of all that is open. It cancels any other opening. Done
// is given the leader, or why it did not open, which may be context.Canceled.
func (w *Workspace) Open(q Request, done func(*Recording, error)) {
	q.viewing = true
	w.fetch(q.Name, func(ctx context.Context, report progress.Func) (*Arrangement, error) {
		if q.Source == nil && arrangement.IsNamed(q.Name) {
			return w.LoadArrangement(ctx, q, report)
		}
		r, err := w.Load(ctx, q, report)
		if err != nil {
			return nil, err
		}
		return NewArrangement(r), nil
	}, w.lead, done)
}

// fetch calls load off the main goroutine.
func (w *Workspace) fetch(name string, load func(context.Context, progress.Func) (*Arrangement, error), use func(*Arrangement), done func(*Recording, error)) {
	w.CancelOpening()
	// What is open may be opened again: its last edits must be there to read.
	awaitArrangement := w.awaitArrangement()
	awaitSaves := w.saveAll()
	var loaded *Arrangement
	var this *Job
	this = w.launch(w.ctx, Job{Title: "Opening " + filepath.Base(name),
		Run: func(ctx context.Context, _ *Streams, report progress.Func) (err error) {
			awaitArrangement(ctx)
			awaitSaves(ctx)
			loaded, err = load(ctx, report)
			return cmp.Or(err, ctx.Err())
		},
		Done: func(err error) {
			if w.Opening == this {
				w.Opening = nil
				err = cmp.Or(err, w.ctx.Err())
			} else {
				err = context.Canceled
			}
			if err == nil {
				done(w.welcome(loaded, use), nil)
				return
			}
			if loaded != nil {
				for _, r := range loaded.Recordings() {
					w.release(r.streams)
				}
			}
			done(nil, err)
		}})
	w.Opening, w.adding = this, false
}

// CancelOpening gives up the opening under way, if there is one.
func (w *Workspace) CancelOpening() {
	if j := w.Opening; j != nil {
		w.Opening = nil
		j.Cancel()
	}
}

func (w *Workspace) welcome(loaded *Arrangement, use func(*Arrangement)) (first *Recording) {
	first, recordings := loaded.First(), loaded.Recordings()
	for _, r := range recordings {
		r.ctx, r.cancel = context.WithCancel(w.ctx)
	}
	use(loaded)
	if loaded.Path != "" {
		w.remember(Request{Name: loaded.Path})
	} else {
		w.remember(first.Request)
	}
	for _, r := range recordings {
		for _, n := range r.Remarks {
			w.Tell(n)
		}
		w.tellOfRepairs(r)
	}
	for _, c := range loaded.Cameras {
		if c.Recording == nil {
			w.CameraMissed.call(c)
		}
	}
	return first
}

func (w *Workspace) lead(a *Arrangement) {
	w.CloseAll()
	w.Arrangement, w.Leader = a, a.First()
	w.Followers = without(a.Recordings(), w.Leader)
	w.startPlayer()
	w.Opened.call(w.Leader)
	if len(a.Cameras) == 1 {
		w.offerArrangement(w.Leader)
		return
	}
	for _, r := range w.Followers {
		w.remarkOnPairing(r)
	}
	w.Followed.call(w.Leader)
}

// CloseAll returns at once. A recording's files stay open for as long as a job holds them.
func (w *Workspace) CloseAll() {
	r := w.Leader
	if r == nil {
		return
	}
	w.Closing.call(r)
	if w.adding {
		w.CancelOpening()
	}
	if len(w.Arrangement.Cameras) > 1 {
		w.StopComparing()
	}
	w.endLeadership()
	w.stopPlayer()
	w.Leader, w.Arrangement = nil, nil
	w.close(r)
}

func (w *Workspace) endLeadership() {
	w.endLeading()
	w.leading, w.endLeading = context.WithCancel(w.ctx)
}

func (w *Workspace) close(r *Recording) {
	r.cancel()
	r.saveNow()
	if r.timer != nil {
		r.timer.Stop()
	}
	r.Shown = Picture{}
	w.release(r.streams)
}

func (w *Workspace) remember(q Request) {
	path, err := filepath.Abs(q.Name)
	if err != nil || strings.HasPrefix(q.Name, generate.Prefix) {
		return
	}
	recent := settings.Recent{Path: path}
	if s := q.Reading.Bare(); s.Width > 0 {
		recent.Raw = rawOf(s)
	}
	w.ChangeSettings(func(s *settings.Settings) { s.Remember(recent) })
}
