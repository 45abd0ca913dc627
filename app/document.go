//go:build !nogui

package app

import (
	"context"
	"slices"
	"time"

	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
	"example.org/jlx/player"
)

// saveDelay lets a drag end before its recipe is written.
const saveDelay = time.Second

// A document is the recording in the window.
type document struct {
	recording
	w      *window
	player *player.Player
	// shown is the picture on screen, and state the player's when it was taken.
	shown picture
	state player.State
	// comparison is nil unless a second recording is shown.
	comparison *comparison
	// clock writes the recording's times.
	clock units.Clock

	// ctx ends when the document closes.
	ctx    context.Context
	cancel context.CancelFunc
	// restreaming is the job that applies changed filters, or nil when streams
	// suit the recipe.
	restreaming *job
	// unsaved is the timer that will save the recipe, or nil.
	unsaved *time.Timer
	// concealing says that the user has been told of damage that a decoder hides.
	concealing bool
	presenter
}

// An edit is a change to a document's recipe.
type edit struct {
	doc *document
	// name is for the Undo menu. It is empty for a change that is not a step of
	// its own: undoing, or taking back filters that failed.
	name   string
	before recipe.Recipe
}

// show makes a recording the window's document.
func (w *window) show(r *recording) *document {
	w.closeDocument()
	w.notices.clear()
	d := &document{recording: *r, w: w, clock: units.ClockOf(r.info())}
	d.ctx, d.cancel = context.WithCancel(w.ctx)
	d.startPlayer()
	w.doc = d
	w.opened.call(d)
	w.showDocument()
	return d
}

// closeDocument returns at once. The recording stays open for as long as a job holds it.
func (w *window) closeDocument() {
	d := w.doc
	if d == nil {
		return
	}
	// A menu or a dialog may be about this document.
	if m, isMenu := w.canvas.Overlays().Top().(*ui.Menu); isMenu {
		m.Close()
	}
	for len(w.dialogs) > 0 {
		w.topDialog().cancel()
	}
	w.closing.call(d)
	d.stopComparing()
	d.saveRecipe()
	d.cancel()
	d.stopPlayer()
	w.doc = nil
	w.letGo(d.streams)
}

func (d *document) isClosed() bool { return d.w.doc != d }

// hold keeps the streams of d and of its comparison open until release is
// called, on another goroutine. It allows a nil document.
func (d *document) hold() (s *streams, release func()) {
	if d == nil {
		return nil, func() {}
	}
	held := []*share{d.streams.share.hold()}
	if d.comparison != nil {
		held = append(held, d.comparison.streams.share.hold())
	}
	return d.streams, func() {
		for _, h := range held {
			h.release()
		}
	}
}

// background runs work that the user need not see on a goroutine, with the
// streams held open. What it returns may be nil; else it is called on the main
// goroutine, unless the work was cancelled or the document has closed.
func (d *document) background(work func(ctx context.Context, s *streams) (then func())) (cancel func()) {
	ctx, cancel := context.WithCancel(d.ctx)
	s, release := d.hold()
	d.w.spawn(func() func() {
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

// edit is the way to change the recipe. Change is given a copy.
func (d *document) edit(name string, change func(*recipe.Recipe)) {
	next := d.recipe.Clone()
	change(&next)
	d.replace(name, next)
}

// replace is edit for a whole recipe. It tells the listeners, redraws, applies
// changed filters off the main goroutine, and saves soon.
func (d *document) replace(name string, next recipe.Recipe) {
	if d.isClosed() {
		return
	}
	before, source := d.recipe, d.streams.source.Info()
	next.Rate, next.Recording = next.RateFor(source), source.Name
	d.recipe = next
	if next.Frames != before.Frames {
		d.player.SetRange(d.marked())
	}
	if next.Rate != before.Rate || !slices.Equal(next.Filters, before.Filters) {
		d.restream()
	}
	if d.unsaved == nil {
		d.unsaved = d.w.after(saveDelay, d.saveRecipe)
	}
	d.unsaved.Reset(saveDelay)
	d.w.edited.call(edit{d, name, before})
	d.w.picture.viewChanged()
}

// mark sets the in and out points.
func (d *document) mark(r frame.Range) {
	d.edit("Range", func(next *recipe.Recipe) {
		next.Frames = selection.Of(d.info(), r)
		if r.Len() == d.info().Frames {
			next.Frames = selection.Frames{}
		}
	})
}

func (d *document) saveRecipe() {
	if d.unsaved == nil {
		return
	}
	d.unsaved.Stop()
	d.unsaved = nil
	store, name, r := d.w.recipes, d.name, d.recipe
	d.w.save(func() error {
		_, err := store.Save(name, r)
		return err
	})
}

// restream makes the streams suit the recipe. If that fails or is cancelled,
// the recipe goes back to what is on screen.
func (d *document) restream() {
	if d.restreaming != nil {
		d.restreaming.cancel()
	}
	d.restreaming = nil
	if d.streams.suit(d.recipe) {
		return
	}
	var next *streams
	var this *job
	r := d.recipe
	this = d.w.launch(d.ctx, job{title: "Applying filters",
		run: func(ctx context.Context, s *streams, report progress.Func) (err error) {
			next, err = s.under(ctx, r, report)
			return err
		},
		done: func(err error) {
			switch current := d.restreaming == this && !d.isClosed(); {
			case !current && err == nil:
				d.w.letGo(next)
			case current && err == nil:
				d.useStreams(next)
			case current:
				d.w.fail(err)
				d.edit("", func(r *recipe.Recipe) { r.Rate, r.Filters = d.streams.rate, d.streams.filters })
			}
		}})
	d.restreaming = this
}

func (d *document) useStreams(next *streams) {
	old := d.streams
	d.streams, d.restreaming = next, nil
	d.clock = units.ClockOf(d.info())
	d.player.SetStream(next.filtered)
	d.w.letGo(old)
	if c := d.comparison; c != nil {
		c.pairing.First = d.info()
		d.comparisonChanged()
	}
	d.w.restreamed.call(d)
}

// warnOfConcealment says once that frames read so far have made-up pixels. The
// decoder does not say which, so they cannot be crossed out.
func (d *document) warnOfConcealment() {
	video, conceals := d.streams.source.(interface{ Concealed() string })
	if conceals && !d.concealing && video.Concealed() != "" {
		d.concealing = true
		d.w.showNotice(notice{severity: caution, stays: true,
			text: d.info().Name + " is damaged. In some frames ffmpeg has made up pixels, so measure with care."})
	}
}
