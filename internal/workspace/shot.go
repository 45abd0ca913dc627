package workspace

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

// A Shot is a recording in a [Browser]. Its fields fill in as it is read.
type Shot struct {
	holdings.Entry
	State ShotState
	// Err is why it is Unreadable.
	Err    error
	Review review.Review
	Facts  ShotFacts
	Glance Glance
	// Poster is of its strongest event, as far as that is known. Only shots in or near the view have one.
	Poster Thumbnail

	stamp fileStamp
	// revision counts the changes to its files, and reviews those to its review, so that
	// what was read before one is not believed after it.
	revision, reviews int
	reading           bool
	// listed is false while it may be no shot.
	listed bool
	// settled says that the files of one that is Saving have stopped changing.
	settled bool
}

// A ShotState says how far a shot can be used.
type ShotState int

// The states.
const (
	Unread ShotState = iota
	// Saving is a shot whose files are still changing.
	Saving
	Readable
	Unreadable
	// noShot turned out to be something else.
	noShot
)

// Name is what a person calls it.
func (s *Shot) Name() string { return filepath.Base(s.Path) }

// IsUsable reports whether it opens whole, as far as is known.
func (s *Shot) IsUsable() bool { return s.State == Unread || s.State == Readable }

// IndexAt returns the frame at a part of its length, from 0 to 1.
func (s *Shot) IndexAt(part float64) int {
	return max(0, min(s.Facts.Frames-1, int(part*float64(s.Facts.Frames))))
}

func (s *Shot) isDue() bool { return s.State == Unread || s.State == Saving && s.settled }

// ShotFacts are what opening a shot tells.
type ShotFacts struct {
	Layout frame.Layout
	Frames int
	// Rate and Length are zero if unknown.
	Rate     frame.Rate
	Length   frame.Time
	Warnings []string
	// Badges say what its recipe does to it, in a word each.
	Badges []string

	serial bool
	// savedRate and savedZero are its recipe's.
	savedRate frame.Rate
	savedZero *frame.Number
}

// factsOf takes a recording from loadSaved.
func factsOf(r *Recording) ShotFacts {
	info := r.Info()
	f := ShotFacts{Layout: info.Layout, Frames: info.Frames, Rate: cmp.Or(r.Reading.Rate, r.saved.Rate, info.Rate), Warnings: r.Warnings(),
		Badges: badgesOf(r.saved), serial: r.streams.isSerial(), savedRate: r.saved.Rate, savedZero: r.saved.Zero}
	for _, remark := range r.Remarks {
		f.Warnings = append(slices.Clip(f.Warnings), remark.Text)
	}
	if f.Rate > 0 {
		f.Length = frame.Seconds(float64(f.Frames) / float64(f.Rate))
	}
	return f
}

func badgesOf(r recipe.Recipe) (badges []string) {
	for _, p := range SharedParts(r) {
		if p.badge != "" {
			badges = append(badges, p.badge)
		}
	}
	return badges
}

// takeRecipe has a shot read again if its times have changed.
func (s *Shot) takeRecipe(r recipe.Recipe) {
	s.Facts.Badges = badgesOf(r)
	if s.IsUsable() && (r.Rate != s.Facts.savedRate || !recipe.SameZero(r.Zero, s.Facts.savedZero)) {
		s.State, s.Glance, s.Facts.savedRate, s.Facts.savedZero = Unread, Glance{}, r.Rate, r.Zero
		s.revision++
	}
}

// timedRequest opens a shot on the clock that its recipe gives it.
func (b *Browser) timedRequest(s *Shot) Request {
	q := Request{Name: s.Path, Reading: b.reading}
	q.Reading.Rate, q.Reading.Zero = cmp.Or(q.Reading.Rate, s.Facts.savedRate), cmp.Or(q.Reading.Zero, s.Facts.savedZero)
	return q
}

// A fileStamp changes whenever a shot's files are written to.
type fileStamp struct {
	size     int64
	modified int64
}

func stampOf(e holdings.Entry) (s fileStamp) {
	for _, path := range []string{e.Path, e.Pixels} {
		if stat, err := os.Stat(path); err == nil {
			s.size, s.modified = s.size+stat.Size(), max(s.modified, stat.ModTime().UnixNano())
		}
	}
	return s
}

// A file that is incomplete counts as being saved for usualPause after it was last written to,
// and is watched for longestPause.
const usualPause, longestPause = 10 * time.Second, 10 * time.Minute

// isWithin reports whether it was written to so recently. A network drive's clock may be ahead.
func (s fileStamp) isWithin(pause time.Duration) bool {
	return time.Since(time.Unix(0, s.modified)).Abs() < pause
}

// loadSaved opens a recording as its files have it, and reads its saved recipe. Any goroutine may call it.
func (b *Browser) loadSaved(ctx context.Context, path string) (*Recording, error) {
	r, err := b.load(ctx, Request{Name: path, Reading: b.reading}, nil)
	if err != nil {
		return nil, err
	}
	r.keeper = b.w.store.Keeper(r.subject)
	loaded, err := r.keeper.Load(ctx)
	if err != nil {
		r.Close()
		return nil, err
	}
	r.saved = loaded.Recipe
	if loaded.Problem != nil {
		r.remark(Notice{Text: loaded.Problem.Error()})
	}
	return r, nil
}

// ReviewOf returns the saved review of a source from [OpenSource]. Any goroutine may call it.
func ReviewOf(ctx context.Context, store recipe.Store, name string, source frame.Source, reading Reading) (review.Review, error) {
	subject := subjectOf(name, AsStored(source), reading.AsStored())
	subject.Part = reading.Part()
	loaded, err := store.Keeper(subject).Load(ctx)
	return loaded.Recipe.Review, cmp.Or(err, loaded.Problem)
}
