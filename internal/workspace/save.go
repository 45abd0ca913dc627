package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/sirupsen/logrus"

	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/settings"
)

// saveDelay lets a drag end before its recipe is written.
const saveDelay = time.Second

// saving is how far a recording's recipe is from being stored.
type saving struct {
	keeper *recipe.Keeper
	// saved is what was stored when this recording last looked.
	saved recipe.Recipe
	// dirty says that there are edits which no save has taken yet. The timer will start one.
	dirty bool
	timer *time.Timer
	// settled is nil unless a save is under way, and closed when none follows it.
	settled chan struct{}
}

func (r *Recording) saveSoon() {
	r.dirty = true
	r.subject.Identity.Prepare()
	if r.timer == nil {
		r.timer = r.w.After(saveDelay, r.saveNow)
	}
	r.timer.Reset(saveDelay)
}

func (r *Recording) saveNow() {
	if !r.dirty || r.settled != nil {
		return
	}
	r.settled = make(chan struct{})
	r.w.unsaved = append(r.w.unsaved, r)
	r.save(r.streams.hold())
}

// save goes on until no edit is left. It holds the streams, since the recording's
// content may have yet to be read.
func (r *Recording) save(held *Streams) {
	w, base, mine := r.w, r.saved, r.Recipe()
	r.dirty = false
	w.spawnWrite(func() func() {
		stored, err := r.keeper.Save(base, mine)
		return func() {
			r.saved = stored
			if err != nil {
				w.failToSave(err)
			} else if !stored.Equal(mine) {
				r.takeIn(mine, stored)
			}
			if r.dirty {
				r.save(held)
				return
			}
			// A save that failed is tried again with the next, or on closing.
			r.dirty = err != nil && !r.isClosed()
			close(r.settled)
			r.settled = nil
			w.unsaved = slices.DeleteFunc(w.unsaved, func(other *Recording) bool { return other == r })
			w.release(held)
			if err == nil && r.isClosed() {
				r.handOn()
			}
		}
	})
}

// handOn gives a closed recording's last edits to an opening of it that was under way when they were made.
func (r *Recording) handOn() {
	for _, other := range r.w.Recordings() {
		if other.camera.Is(r.camera.Camera) && !other.saved.Equal(r.saved) {
			other.saveSoon()
			other.saveNow()
		}
	}
}

func (w *Workspace) failToSave(err error) {
	if w.IsShuttingDown() {
		// There is no window left to say it in.
		logrus.Warn(err)
	}
	w.Fail(err)
}

// takeIn brings in what another window had saved.
func (r *Recording) takeIn(mine, stored recipe.Recipe) {
	before := r.Recipe()
	renamings := r.history.Rebase(mine, stored)
	if r.isClosed() {
		return
	}
	if r.IsLeader() {
		for _, n := range renamings {
			r.w.Renamed.call(n)
		}
	}
	r.optional = slices.Concat(r.optional, stored.Active())
	r.follow(before)
	r.w.Notify("The recipe of " + r.Info().Name + " was changed elsewhere too. Both changes are kept.")
}

// saveAll starts saving every edit, and returns a function that waits for that, on any
// goroutine. The wait is short even if a drive stalls: saves merge, so a late one loses nothing.
func (w *Workspace) saveAll() (wait func(context.Context)) {
	const patience = 3 * time.Second
	for _, r := range w.Recordings() {
		r.saveNow()
	}
	var pending []chan struct{}
	for _, r := range w.unsaved {
		pending = append(pending, r.settled)
	}
	return func(ctx context.Context) {
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		for _, settled := range pending {
			select {
			case <-settled:
			case <-ctx.Done():
			}
		}
	}
}

// LoadSettings reads the user's. Without it they start empty.
func (w *Workspace) LoadSettings() {
	path, err := settings.Path()
	if err == nil {
		w.Settings, err = settings.Load(path)
	}
	if err != nil {
		logrus.WithError(err).Debug("starting without settings")
	}
	w.diskCache.SetOff(w.Settings.NoDiskCache)
}

// ChangeSettings changes them here at once, and in their file in turn.
func (w *Workspace) ChangeSettings(change func(*settings.Settings)) {
	change(&w.Settings)
	before, done := w.settingsSaved, make(chan struct{})
	w.settingsSaved = done
	w.spawnWrite(func() func() {
		defer close(done)
		if before != nil {
			<-before
		}
		path, err := settings.Path()
		if err == nil {
			err = settings.Update(path, change)
		}
		if err != nil {
			logrus.WithError(err).Debug("the settings were not saved")
		}
		return nil
	})
}
