package workspace

import (
	"context"
	"errors"
	"slices"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/scene"
)

// scenery keeps a recording's scene for as long as it holds, and completes it for the window.
type scenery struct {
	scene *scene.Scene
	// The scene is of these streams and frames. Its work was begun under this leader.
	streams *Streams
	marked  frame.Range
	leading context.Context
	memo    analysis.Memo

	stopQuick func()
	// slow is the task of the job, and declined are those whose jobs the user cancelled.
	slow     *scene.Task
	job      *Job
	declined []*scene.Task
}

// Memo keeps what passes over the recording's frames have found.
func (r *Recording) Memo() *analysis.Memo { return &r.scenery.memo }

// Scene returns the marks as they are drawn, and never waits. In a recording that is being
// viewed, what has yet to be computed follows with [Hooks.Shown].
func (r *Recording) Scene() *scene.Scene {
	k, now := &r.scenery, r.Recipe()
	if k.scene == nil || k.streams != r.streams || k.marked != r.Marked() || !k.scene.Holds(now.Marks, now.Plot) {
		in := r.AnalysisInput()
		in.Range, in.Memo = r.measuredRange(), r.Memo()
		k.scene = scene.New(scene.Subject{Marks: now.Marks, Input: in, Known: r.Info(), Plot: now.Plot}, k.scene)
		k.streams, k.marked, k.leading = r.streams, r.Marked(), nil
	}
	if r.viewing && !r.isClosed() && k.leading != r.w.leading {
		k.leading = r.w.leading
		// The caller may be painting.
		r.w.Post(r.completeScene)
	}
	return k.scene
}

// measuredRange is that of the recipe, even where a command takes other frames: an outline
// depends on the frames around it, and must be the one that the window showed.
func (r *Recording) measuredRange() frame.Range {
	if file := r.Request.Recipe; file != nil && !r.viewing {
		if saved, err := file.Frames.Resolve(r.Info()); err == nil {
			return saved
		}
	}
	return r.Marked()
}

func (r *Recording) completeScene() {
	if r.isClosed() || r.w.Leader == nil {
		return
	}
	k := &r.scenery
	if k.stopQuick != nil {
		k.stopQuick()
	}
	if quick := slices.DeleteFunc(r.Scene().Undone(), (*scene.Task).IsSlow); len(quick) > 0 {
		k.stopQuick = r.w.Background(func(ctx context.Context, _ *Streams) func() {
			for _, t := range quick {
				_ = t.Do(ctx, nil)
			}
			return r.showScene
		})
	}
	r.completeOutlines()
}

// completeOutlines does one slow task at a time. It lets other jobs end first, since a plot's may
// be making the same pass over the frames, and then leaves it in the memo.
func (r *Recording) completeOutlines() {
	const patience = 100 * time.Millisecond
	if r.isClosed() || r.w.Leader == nil {
		return
	}
	k, w, undone := &r.scenery, r.w, r.Scene().Undone()
	k.declined = slices.DeleteFunc(k.declined, func(t *scene.Task) bool { return !slices.Contains(undone, t) })
	next := slices.IndexFunc(undone, func(t *scene.Task) bool { return t.IsSlow() && !slices.Contains(k.declined, t) })
	switch {
	case slices.Contains(w.Jobs, k.job) && slices.Contains(undone, k.slow):
	case next < 0 && slices.Contains(w.Jobs, k.job):
		k.job.Cancel()
	case next < 0:
	case len(w.Jobs) > len(w.QueuedJobs()):
		if k.job != nil {
			k.job.Cancel()
		}
		w.After(patience, r.completeOutlines)
	default:
		t := undone[next]
		k.slow, k.job = t, w.StartJob(Job{Title: t.Name(),
			Run: func(ctx context.Context, _ *Streams, report progress.Func) error { return t.Do(ctx, report) },
			Done: func(err error) {
				if errors.Is(err, context.Canceled) {
					k.declined = append(k.declined, t)
				}
				r.showScene()
				r.completeOutlines()
			}})
	}
}

func (r *Recording) showScene() { r.w.Shown.call(r.w.Leader) }

// ShowsMarks reports whether the window draws marks on its pictures. Its exports then carry them.
// Any goroutine may call it.
func (w *Workspace) ShowsMarks() bool { return w.showsMarks.Load() }

// HasMarks reports whether any open recording has something to draw.
func (w *Workspace) HasMarks() bool {
	isMarked := func(r *Recording) bool { return r != nil && !r.Scene().IsEmpty() }
	return isMarked(w.Leader) || slices.ContainsFunc(w.Followers, isMarked)
}

// ShowMarks puts them on, or takes them off.
func (w *Workspace) ShowMarks(on bool) {
	was := w.showsMarks.Swap(on)
	if on != was && w.Leader != nil {
		w.Leader.showScene()
	}
}

// exportsMarks is for the window what it shows, and for a command what the recipe asks.
func (r *Recording) exportsMarks() bool {
	if !r.viewing {
		return r.Recipe().Overlays.Marks
	}
	return r.w.ShowsMarks()
}
