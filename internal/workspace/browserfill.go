package workspace

import (
	"context"
	"image"
	"slices"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
)

const (
	// mostReaders is how many shots are opened at once, so that a slow drive's delays overlap.
	// One of them is kept free for those in view.
	mostReaders = 4
	// spareThumbnails is how many shots on each side of the view keep their posters.
	spareThumbnails = 60
	// A reader takes many shots out of view at a time, since each return to the main goroutine
	// waits for the window to be drawn. After batchTime it hands back the rest, which may have come into view.
	longestBatch, batchTime = 128, 200 * time.Millisecond
)

// A View is what a client shows of a browser.
type View struct {
	// First and End bound the places in Shots.
	First, End int
	// Room is the largest thumbnail, in pixels.
	Room image.Point
}

// filling is the reading of a browser's shots.
type filling struct {
	view    View
	readers int
	// search is the one under way, or nil.
	search *search
	// waiters hear how many shots are unread.
	waiters []chan int
}

// SetView says which shots are on screen. With none, the browser searches nothing,
// and leaves the drive to a recording that plays.
func (b *Browser) SetView(v View) {
	b.view = v
	if v.End > v.First {
		for i, s := range b.Shots {
			if i < v.First-spareThumbnails || i >= v.End+spareThumbnails {
				s.Poster = Thumbnail{}
			}
		}
	}
	b.fill()
}

func (b *Browser) inView() []*Shot {
	return b.Shots[min(b.view.First, len(b.Shots)):min(b.view.End, len(b.Shots))]
}

// fill starts whatever is most wanted, as far as there is room.
func (b *Browser) fill() {
	if b.ctx.Err() != nil {
		return
	}
	for _, s := range b.inView() {
		if b.readers < mostReaders && !s.reading && (s.isDue() || s.State == Readable && s.Poster.room != b.view.Room) {
			b.read([]*Shot{s}, b.view.Room)
		}
	}
	if free := b.roomOutOfView() - b.readers; free > 0 {
		due := slices.DeleteFunc(slices.Clone(b.all), func(s *Shot) bool { return s.reading || !s.isDue() })
		due = due[:min(len(due), free*longestBatch)]
		for batch := range slices.Chunk(due, max(1, (len(due)+free-1)/free)) {
			b.read(batch, image.Point{})
		}
	}
	for _, counts := range b.waiters {
		select {
		case <-counts:
		default:
		}
		counts <- b.countUnread()
	}
	b.searchNext()
}

// roomOutOfView is how many shots may be read at once for their facts alone.
func (b *Browser) roomOutOfView() int {
	switch {
	case b.view.End > b.view.First, len(b.waiters) > 0:
		return mostReaders - 1
	case b.w.State.Playing:
		return 0
	}
	return 1
}

// read opens shots in turn for their facts and reviews, and for posters if it is given room.
func (b *Browser) read(batch []*Shot, room image.Point) {
	await, before := b.awaitWrites(), make([]Shot, len(batch))
	for i, s := range batch {
		before[i], s.reading = *s, true
	}
	b.readers++
	b.w.Spawn(func() func() {
		await(b.ctx)
		var found []Shot
		began := time.Now()
		for _, s := range before {
			found = append(found, b.look(s, room))
			if time.Since(began) > batchTime || b.ctx.Err() != nil {
				break
			}
		}
		return func() {
			b.readers--
			for i, s := range batch {
				s.reading = false
				if i < len(found) && s.revision == before[i].revision {
					b.take(s, found[i], before[i].reviews)
				}
			}
			b.relist()
			b.fill()
		}
	})
}

// look returns a shot as its files have it now. Any goroutine may call it.
func (b *Browser) look(s Shot, room image.Point) Shot {
	s.stamp = stampOf(s.Entry)
	if s.State != Readable && !input.IsRecording(b.ctx, s.Entry, b.reading) {
		s.State, s.listed = noShot, false
		if s.Doubt != holdings.Subfolder && s.stamp.isWithin(usualPause) {
			s.State = Saving
		}
		return s
	}
	r, err := b.loadSaved(b.ctx, s.Path)
	if err == nil {
		defer r.Close()
		s.Review, s.Facts = r.saved.Review, factsOf(r)
	}
	switch {
	// A file that is half written is damaged, or lacks frames.
	case s.stamp.isWithin(usualPause) && (err != nil || isCutShort(b.ctx, r.streams.Source)):
		s.State = Saving
		return s
	case err != nil:
		s.State, s.Err, s.Review = Unreadable, err, b.w.store.ReviewOfUnopened(s.Path)
	default:
		s.State = Readable
	}
	s.listed = true
	if err == nil && room != (image.Point{}) {
		s.Poster = r.thumbnail(b.ctx, posterFrame(s.Glance, r.Info()), room, nil)
	}
	return s
}

func isCutShort(ctx context.Context, source frame.Source) bool {
	audited, is := source.(interface {
		Audit(context.Context) ([]string, error)
	})
	if !is || len(source.Info().Warnings) == 0 {
		return false
	}
	faults, _ := audited.Audit(ctx)
	return len(faults) > 0
}

// take keeps a review that is later than the one found.
func (b *Browser) take(s *Shot, found Shot, reviews int) {
	s.State, s.Err, s.Facts, s.listed, s.stamp = found.State, found.Err, found.Facts, found.listed, found.stamp
	s.settled = false
	if s.reviews == reviews {
		s.Review = found.Review
	}
	// A search may have found a better frame meanwhile.
	if s.Glance.Depth == found.Glance.Depth {
		s.Poster = found.Poster
	}
	b.changed.Request()
}
