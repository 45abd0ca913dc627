// Package workspace is what is open, and all that can be done to it. It holds any
// number of recordings on one clock. It alone opens a recording, applies a recipe,
// undoes and saves. The window and the command line are its two clients, and it
// knows neither.
//
// A Workspace and its recordings belong to one goroutine, the main one, unless a
// method says otherwise. Nothing on that goroutine waits for a drive: slow work
// is a [Job], or runs in the [Workspace.Background].
package workspace

import (
	"context"
	"path/filepath"
	"sync/atomic"

	"example.org/jlx/internal/gpu"
	"example.org/jlx/internal/workspace/diskcache"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/settings"
	"example.org/jlx/player"
	"example.org/jlx/scheduler"
)

// Config sets a workspace up.
type Config struct {
	Scheduler scheduler.Config
	// GPU may be nil, or paused until there is a picture. The caller closes it.
	GPU   *gpu.Device
	Store recipe.Store
	// CacheDir and CacheLimit are those of the disk cache, for recordings that are viewed.
	// Without either there is none.
	CacheDir   string
	CacheLimit int64
	// RunOnMain asks the main goroutine's loop to call a function soon. A client
	// without a loop leaves it nil, and calls [Workspace.RunUntil] to wait.
	RunOnMain func(func())
}

// A Workspace is the open recordings, their playhead, and the work under way.
// Clients read its fields, and change them only through its methods.
type Workspace struct {
	Hooks
	// Leader is nil while nothing is open. The playhead moves through its frames,
	// and tools act on it. Followers are locked to it by time.
	Leader    *Recording
	Followers []*Recording
	// Arrangement has them all in the order of their cells, with any that are missing. It is
	// nil without a leader.
	Arrangement *Arrangement
	// CameraMissed comes for each camera that did not open with its arrangement.
	CameraMissed Hook[*Camera]
	// Player is nil without a leader. State is its state when the pictures that are
	// shown were taken.
	Player *player.Player
	State  player.State

	// Jobs are in the order of their start. Opening is the one that opens a recording, or nil.
	Jobs    []*Job
	Opening *Job
	// Settings are empty until LoadSettings.
	Settings settings.Settings

	scheduler *scheduler.Scheduler
	store     recipe.Store
	diskCache *diskcache.Cache
	// ctx ends when the workspace shuts down, and leading when the leader changes.
	ctx, leading       context.Context
	cancel, endLeading context.CancelFunc

	queue queue
	playback
	arranging
	signalling
	// unsaved are the recordings with a save under way, open or not.
	unsaved []*Recording
	// settingsSaved is closed when the last write of the settings is done.
	settingsSaved chan struct{}
	timesRead     *Update
	shutdown      *shutdown
	showsMarks    atomic.Bool
}

// New returns an empty workspace. End it with [Workspace.Close].
func New(c Config) *Workspace {
	if c.GPU != nil {
		c.Scheduler.GPU = c.GPU
	}
	w := &Workspace{scheduler: scheduler.New(c.Scheduler), store: c.Store}
	w.ctx, w.cancel = context.WithCancel(context.Background())
	w.leading, w.endLeading = context.WithCancel(w.ctx)
	if c.Store.Dir != "" {
		w.arrangements.Dir = filepath.Join(c.Store.Dir, "arrangements")
	}
	w.queue.init(c.RunOnMain)
	w.openDiskCache(c.CacheDir, c.CacheLimit)
	w.playerChanged = w.NewUpdate(w.present)
	w.timesRead = w.NewUpdate(func() {
		if w.Leader != nil {
			w.TimesRead.call(w.Leader)
		}
	})
	w.watchSignals()
	if c.GPU != nil {
		w.useGPU(c.GPU)
	}
	return w
}

// Scheduler returns the one that decodes for all recordings. Any goroutine may call it.
func (w *Workspace) Scheduler() *scheduler.Scheduler { return w.scheduler }

// Context ends when the workspace begins to shut down.
func (w *Workspace) Context() context.Context { return w.ctx }
