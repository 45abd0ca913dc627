package workspace

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"example.org/jlx/container"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace/settings"
)

// Recordings returns the leader and then its followers.
func (w *Workspace) Recordings() []*Recording {
	if w.Leader == nil {
		return nil
	}
	return append([]*Recording{w.Leader}, w.Followers...)
}

// Open loads a recording for viewing, with its remembered recipe, and makes it the
// leader in place of all that is open. It cancels any other opening. Done is given
// the recording, or why it did not open, which may be context.Canceled.
func (w *Workspace) Open(q Request, done func(*Recording, error)) { w.fetch(w.ctx, q, w.lead, done) }

// Add is Open for one more follower. With nothing open, it is Open.
func (w *Workspace) Add(q Request, done func(*Recording, error)) {
	if w.Leader == nil {
		w.Open(q, done)
		return
	}
	w.fetch(w.leading, q, w.addFollower, done)
}

func (w *Workspace) fetch(ctx context.Context, q Request, use func(*Recording), done func(*Recording, error)) {
	w.CancelOpening()
	// A recording may be opened again: its last edits must be there to read.
	awaitSaves := w.saveAll()
	q.viewing = true
	var r *Recording
	var this *Job
	this = w.launch(ctx, Job{Title: "Opening " + filepath.Base(q.Name),
		Run: func(ctx context.Context, _ *Streams, report progress.Func) (err error) {
			awaitSaves(ctx)
			r, err = w.Load(ctx, q, report)
			return cmp.Or(err, ctx.Err())
		},
		Done: func(err error) {
			if w.Opening == this {
				w.Opening = nil
				err = cmp.Or(err, ctx.Err())
			} else {
				err = context.Canceled
			}
			if err == nil {
				w.welcome(r, use)
			} else if r != nil {
				w.release(r.streams)
				r = nil
			}
			done(r, err)
		}})
	w.Opening = this
}

// CancelOpening gives up the opening under way, if there is one.
func (w *Workspace) CancelOpening() {
	if j := w.Opening; j != nil {
		w.Opening = nil
		j.Cancel()
	}
}

func (w *Workspace) welcome(r *Recording, use func(*Recording)) {
	r.ctx, r.cancel = context.WithCancel(w.ctx)
	use(r)
	w.remember(r.Request)
	for _, n := range r.Remarks {
		w.Tell(n)
	}
	w.tellOfRepairs(r)
}

func (w *Workspace) lead(r *Recording) {
	w.CloseAll()
	w.Leader = r
	w.startPlayer()
	w.Opened.call(r)
}

// CloseAll returns at once. A recording's files stay open for as long as a job holds them.
func (w *Workspace) CloseAll() {
	r := w.Leader
	if r == nil {
		return
	}
	w.Closing.call(r)
	for len(w.Followers) > 0 {
		w.Remove(w.Followers[0])
	}
	w.endLeadership()
	w.stopPlayer()
	w.Leader = nil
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
	if o := q.Reading; o.Width > 0 {
		recent.Raw = settings.Raw{Width: o.Width, Height: o.Height, Bits: o.Bits, BigEndian: o.ByteOrder == container.BigEndian}
	}
	w.ChangeSettings(func(s *settings.Settings) { s.Remember(recent) })
}

// WithRaw returns q for a file without a header.
func (q Request) WithRaw(raw settings.Raw) Request {
	q.Reading.Width, q.Reading.Height, q.Reading.Bits = raw.Width, raw.Height, raw.Bits
	if raw.BigEndian {
		q.Reading.ByteOrder = container.BigEndian
	}
	return q
}
