package workspace

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/workspace/settings"
)

// A bookmark is a place that means the same in every shot.
type bookmark struct {
	number frame.Number
	time   frame.Time
	timed  bool
	// in and index are where it last put the playhead.
	in    *Recording
	index int
}

func (m bookmark) indexIn(info *frame.Info) int {
	if m.timed {
		if index, known := info.Nearest(m.time); known {
			return index
		}
	}
	index, _ := info.Index(m.number)
	return min(index, info.Frames-1)
}

// An Opener is [Workspace.Open], or a client's way to call it. It calls done, unless it is cancelled.
type Opener func(q Request, done func(*Recording, error))

// Open makes a shot the leader, paused at a frame.
func (b *Browser) Open(s *Shot, index int, open Opener) {
	b.open(s, open, func(r *Recording) { b.w.GoTo(min(index, r.Info().Frames-1)) })
}

func (b *Browser) open(s *Shot, open Opener, then func(*Recording)) {
	start := func() {
		open(Request{Name: s.Path, Reading: b.reading, browsed: true}, func(r *Recording, err error) {
			if err == nil {
				// A day's shots would push all else off the list of recent ones.
				b.w.ChangeSettings(func(saved *settings.Settings) { saved.Forget(s.Path) })
				b.w.remember(Request{Name: b.Dir, Reading: b.reading})
				then(r)
			}
		})
	}
	select {
	case <-b.written:
		start()
	default:
		// It must open with the review that it was just given.
		await := b.awaitWrites()
		b.w.launch(b.ctx, Job{Title: "Saving",
			Run: func(ctx context.Context, _ *Streams, _ progress.Func) error {
				await(ctx)
				return ctx.Err()
			},
			Done: func(err error) {
				if err == nil {
					start()
				}
			}})
	}
}

// Neighbour returns the nearest shot after one, or before it for a step of −1, that may open. It is nil at the ends.
func (b *Browser) Neighbour(s *Shot, step int) *Shot {
	from := b.Index(s)
	for i := from + step; from >= 0 && i >= 0 && i < len(b.Shots); i += step {
		if b.Shots[i].IsUsable() {
			return b.Shots[i]
		}
	}
	return nil
}

// Switch puts a shot in the leader's place, at the same time from its trigger or time
// zero, and playing as the leader was.
func (b *Browser) Switch(s *Shot, open Opener) {
	w := b.w
	if index := w.Playhead(); b.bookmark.in != w.Leader || b.bookmark.index != index {
		b.bookmark = bookmark{number: w.Leader.Info().Number(index)}
		b.bookmark.time, b.bookmark.timed = w.Leader.Info().Time(index)
	}
	before := w.Player.State()
	b.open(s, open, func(r *Recording) {
		w.Player.SetRate(before.Rate)
		w.Player.SetRepeat(before.Repeat)
		w.Player.SetReverse(before.Reverse)
		w.Player.SetEveryFrame(before.EveryFrame)
		b.goToBookmark(r, before.Playing)
	})
}

func (b *Browser) goToBookmark(r *Recording, play bool) {
	wanted := b.bookmark
	arrive := func(index int) {
		b.bookmark.in, b.bookmark.index = r, index
		b.w.GoTo(index)
		if play {
			b.w.Player.Play()
		}
	}
	r.streams.times.Missed()
	index := wanted.indexIn(r.Info())
	if !r.streams.times.Missed() {
		arrive(index)
		return
	}
	// Another step may come before the time stamps do.
	b.bookmark.in, b.bookmark.index = r, b.w.Playhead()
	b.w.StartJob(Job{Title: "Reading time stamps",
		Run: func(_ context.Context, s *Streams, _ progress.Func) error {
			index = wanted.indexIn(s.Filtered.Info())
			return nil
		},
		Done: func(err error) {
			if err == nil {
				arrive(index)
			}
		}})
}
