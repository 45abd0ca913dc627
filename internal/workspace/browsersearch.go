package workspace

import (
	"cmp"
	"context"
	"image"
	"slices"
	"sync"

	"example.org/jlx/internal/measure/survey"
)

type search struct {
	shot   *Shot
	depth  Depth
	cancel context.CancelFunc
}

// nextDepth is that of a shot's next search. Skimming a compressed video costs as much as reading it through.
func (s *Shot) nextDepth() Depth {
	if s.Facts.serial {
		return Searched
	}
	return s.Glance.Depth + 1
}

// bySearchOrder has every shot skimmed before any is searched through, and the small ones searched first.
func bySearchOrder(a, b *Shot) int {
	pixels := func(s *Shot) float64 {
		if s.nextDepth() == Skimmed {
			return 0
		}
		return float64(s.Facts.Frames) * float64(s.Facts.Layout.Width*s.Facts.Layout.Height)
	}
	return cmp.Compare(pixels(a), pixels(b))
}

func (b *Browser) searchNext() {
	waiting := slices.DeleteFunc(slices.Clone(b.inView()), func(s *Shot) bool { return s.State != Readable || s.Glance.Depth == Searched })
	if len(waiting) == 0 {
		if b.search != nil {
			b.search.cancel()
		}
		return
	}
	next := slices.MinFunc(waiting, bySearchOrder)
	switch under := b.search; {
	case under == nil:
		b.startSearch(next, next.nextDepth())
	case !slices.Contains(waiting, under.shot), under.depth > next.nextDepth():
		under.cancel()
	}
}

func (b *Browser) startSearch(s *Shot, depth Depth) {
	ctx, cancel := context.WithCancel(b.ctx)
	b.search = &search{s, depth, cancel}
	q, revision, room := b.timedRequest(s), s.revision, b.view.Room
	b.w.Spawn(func() func() {
		glance, poster := b.survey(ctx, q, depth, room)
		return func() {
			if ctx.Err() == nil && s.revision == revision {
				s.Glance = glance
				if poster.Picture != nil {
					s.Poster = poster
				}
				b.changed.Request()
			}
			cancel()
			b.search = nil
			b.fill()
		}
	})
}

// survey stops at the first result if it is only to skim. Any goroutine may call it.
func (b *Browser) survey(ctx context.Context, q Request, depth Depth, room image.Point) (g Glance, poster Thumbnail) {
	r, err := b.load(ctx, q, nil)
	if err != nil {
		return Glance{Depth: Searched, Err: err}, poster
	}
	defer r.Close()
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var mu sync.Mutex
	var found survey.Result
	err = survey.Survey{Stream: r.streams.Recorded, Serial: r.streams.isSerial(), Cache: survey.UserCache(), Show: func(result survey.Result) {
		mu.Lock()
		defer mu.Unlock()
		found = result
		if depth == Skimmed && len(result.Fine.Level) < r.Info().Frames {
			stop()
		}
	}}.Run(searching)
	g = glanceOf(found, r.Info())
	if err != nil && searching.Err() == nil {
		g.Depth, g.Err = Searched, err
	}
	return g, r.thumbnail(ctx, posterFrame(g, r.Info()), room, nil)
}
