package workspace

import (
	"context"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// Edit is the way to change the recipe. Change is given a copy, and the name is for
// the Undo menu. It tells the listeners, applies changed filters off the main
// goroutine, and saves soon.
func (r *Recording) Edit(name string, change func(*recipe.Recipe)) {
	next := r.Recipe().Clone()
	change(&next)
	r.alter(func(h *recipe.History) { h.Record(name, next, time.Now()) })
}

// EditMarks is Edit for the marks alone.
func (r *Recording) EditMarks(name string, change func(*marks.Set)) {
	r.Edit(name, func(next *recipe.Recipe) { change(&next.Marks) })
}

// Mark sets the in and out points.
func (r *Recording) Mark(frames frame.Range) {
	r.Edit("Range", func(next *recipe.Recipe) {
		next.Frames = selection.Of(r.Info(), frames)
		if frames.Len() == r.Info().Frames {
			next.Frames = selection.Frames{}
		}
	})
}

// Reset clears the range, the filters, the display settings and the overlays.
func (r *Recording) Reset() {
	r.Edit("Reset", func(next *recipe.Recipe) {
		next.Frames, next.Filters, next.Display, next.Overlays = selection.Frames{}, nil, render.Settings{}, render.Overlays{}
	})
}

// Undo takes back the last edit.
func (r *Recording) Undo() { r.alter(func(h *recipe.History) { h.Undo() }) }

// Redo repeats the edit last undone.
func (r *Recording) Redo() { r.alter(func(h *recipe.History) { h.Redo() }) }

// UndoName names the edit that Undo would take back, or is empty.
func (r *Recording) UndoName() string { return r.history.UndoName() }

// RedoName names the edit that Redo would repeat, or is empty.
func (r *Recording) RedoName() string { return r.history.RedoName() }

// alter follows a change of the user's through.
func (r *Recording) alter(change func(*recipe.History)) {
	if r.isClosed() {
		return
	}
	before := r.Recipe()
	change(r.history)
	if !r.Recipe().Equal(before) {
		r.saveSoon()
	}
	r.follow(before)
}

// follow makes all else suit a changed recipe.
func (r *Recording) follow(before recipe.Recipe) {
	now := r.Recipe()
	if !sameStreams(now, before) {
		r.stopRestreaming()
		if !r.streams.suit(now) {
			r.restream()
		}
	}
	if !r.IsLeader() {
		r.w.Followed.call(r.w.Leader)
		return
	}
	if now.Frames != before.Frames {
		r.w.Player.SetRange(r.Marked())
	}
	r.w.Edited.call(before)
}

func (r *Recording) stopRestreaming() {
	if r.restreaming != nil {
		r.restreaming.Cancel()
		r.restreaming = nil
	}
}

// restream makes new streams for the recipe. If that fails or is cancelled, the
// recipe goes back to what is on screen.
func (r *Recording) restream() {
	if r.isClosed() {
		return
	}
	r.stopRestreaming()
	var next *Streams
	var this *Job
	w, old, wanted, optional, mark := r.w, r.streams, r.Recipe(), r.optional, r.mark()
	this = w.launch(r.ctx, Job{Title: "Applying filters",
		Run: func(ctx context.Context, _ *Streams, report progress.Func) (err error) {
			next, err = old.under(ctx, w.scheduler, wanted, optional, report)
			if err == nil {
				next.readMark(mark)
			}
			return err
		},
		Done: func(err error) {
			switch current := r.restreaming == this && !r.isClosed(); {
			case !current && err == nil:
				w.release(next)
			case current && err == nil:
				r.useStreams(next)
			case current:
				w.Fail(err)
				r.takeBackFilters()
			}
		}})
	r.restreaming = this
}

func (r *Recording) takeBackFilters() {
	r.restreaming = nil
	shown := r.streams.restore(r.Recipe())
	r.alter(func(h *recipe.History) { h.Amend(shown) })
}

func (r *Recording) useStreams(next *Streams) {
	w, old := r.w, r.streams
	r.streams, r.restreaming = next, nil
	w.followClock(r, old)
	w.lockStreams()
	w.release(old)
	for _, n := range r.leftOutRemarks() {
		w.Tell(n)
	}
	if r.IsLeader() {
		w.Restreamed.call(r)
	}
}
