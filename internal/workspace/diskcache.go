package workspace

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/diskcache"
	"example.org/jlx/internal/workspace/settings"
)

// diskCacheInterval is the least time between two reports of the cache's changes.
const diskCacheInterval = 300 * time.Millisecond

func (w *Workspace) openDiskCache(dir string, limit int64) {
	w.diskCache = diskcache.New(dir, limit)
	var due atomic.Bool
	w.diskCache.Changed = func() {
		if due.Swap(true) {
			return
		}
		time.AfterFunc(diskCacheInterval, func() {
			w.Post(func() {
				due.Store(false)
				if w.Leader != nil {
					w.DiskCacheChanged.call(w.Leader)
				}
			})
		})
	}
}

// keepOnDisk gives streams that have only their source a store, if its frames are dear.
func (w *Workspace) keepOnDisk(s *Streams, began time.Time) {
	s.onDisk = w.diskCache.Open(diskcache.Opening{Source: s.Source, Reading: fmt.Sprintf("%+v", s.reading), Began: began, Pace: w.scheduler})
}

// frames returns the source that the scheduler reads.
func (s *Streams) frames() frame.Source {
	if s.onDisk != nil {
		return s.onDisk.Source()
	}
	return s.Source
}

func (s *Streams) closeSource() {
	if s.onDisk != nil {
		s.onDisk.Close()
	}
	_ = s.Source.Close()
}

// FillDiskCache keeps all frames that are worth it. It obeys the context's pace.
func (s *Streams) FillDiskCache(ctx context.Context) {
	if s.onDisk != nil {
		s.onDisk.Fill(ctx)
	}
}

// OnDisk returns the runs of frames that are in the disk cache.
func (r *Recording) OnDisk() []frame.Range {
	if r.streams.onDisk == nil {
		return nil
	}
	return r.streams.onDisk.Kept()
}

// HasDiskCache reports whether there is a folder for it, and a limit above zero.
func (w *Workspace) HasDiskCache() bool { return w.diskCache.Exists() }

// ToggleDiskCache switches it off or on, and remembers that.
func (w *Workspace) ToggleDiskCache() {
	off := !w.Settings.NoDiskCache
	w.ChangeSettings(func(s *settings.Settings) { s.NoDiskCache = off })
	w.diskCache.SetOff(off)
}

// EmptyDiskCache removes the frames of all recordings from it, and tells the user.
func (w *Workspace) EmptyDiskCache() {
	w.Spawn(func() func() {
		freed, err := w.diskCache.Empty()
		return func() {
			w.Fail(err)
			if err == nil {
				w.Notify("The disk cache is empty. That freed " + units.Bytes(freed) + ".")
			}
		}
	})
}
