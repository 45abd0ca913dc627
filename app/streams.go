//go:build !nogui

package app

import (
	"context"
	"slices"
	"sync/atomic"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

// A share ends something when the last of its holders lets go. Ending may wait
// for reads, so release is not for the main goroutine.
type share struct {
	holders atomic.Int32
	end     func()
}

func newShare(end func()) *share {
	s := &share{end: end}
	return s.hold()
}

func (s *share) hold() *share {
	s.holders.Add(1)
	return s
}

func (s *share) release() {
	if s.holders.Add(-1) == 0 {
		s.end()
	}
}

// The streams of a recording under one rate and one stack of filters. They never
// change, and any goroutine may use them while a job or the document holds them.
type streams struct {
	// source is the recording as its files have it.
	source frame.Source
	// reading says how the source was opened. Flat and dark frames come from the
	// same camera, and are opened alike.
	reading input.Options
	// recorded has the user's rate, and filtered the filters too. They have the
	// same frame numbers and times.
	recorded, filtered *scheduler.Stream
	chain              *filter.Chain

	// rate and filters are the parts of the recipe that they were made from.
	rate    frame.Rate
	filters []recipe.Filter
	// Each share holds the one before it.
	sourceShare, recordedShare, share *share
}

// newStreams takes over a source.
func newStreams(s *scheduler.Scheduler, source frame.Source) *streams {
	bare := &streams{source: source, sourceShare: newShare(func() { _ = source.Close() })}
	defer bare.sourceShare.release()
	bare.openRecorded(s)
	bare.filtered, bare.chain = bare.recorded, &filter.Chain{Stream: bare.recorded, Map: filter.Identity}
	bare.share = bare.recordedShare
	return bare
}

func (s *streams) openRecorded(threads *scheduler.Scheduler) {
	source, held := s.source, s.sourceShare.hold()
	if s.rate > 0 {
		source = input.WithRate(source, s.rate)
	}
	recorded := threads.Open(source)
	s.recorded, s.recordedShare = recorded, newShare(func() {
		recorded.Close()
		held.release()
	})
}

// suit reports whether s has the rate and filters of a recipe.
func (s *streams) suit(r recipe.Recipe) bool {
	return s.rate == r.RateFor(s.source.Info()) && slices.Equal(s.filters, r.Filters)
}

// under returns new streams of the same recording for a recipe. They keep the
// cache of recorded frames unless the rate has changed.
func (s *streams) under(ctx context.Context, r recipe.Recipe, report progress.Func) (*streams, error) {
	next := *s
	next.rate, next.filters = r.RateFor(s.source.Info()), r.Filters
	if next.rate == s.rate {
		next.recordedShare.hold()
	} else {
		next.openRecorded(s.recorded.Scheduler())
	}
	chain, err := filter.Apply(ctx, next.recorded, r.Active(), filter.Options{Progress: report, Previous: s.chain,
		Open: func(ctx context.Context, name string) (frame.Source, error) {
			return input.Open(ctx, name, s.reading)
		}})
	if err != nil {
		next.recordedShare.release()
		return nil, err
	}
	next.filtered, next.chain = chain.Stream, chain
	next.share = newShare(func() {
		chain.Close()
		next.recordedShare.release()
	})
	return &next, nil
}

// fromRecorded returns where a point of the recording is in the filtered picture.
func (s *streams) fromRecorded(p marks.Point) marks.Point {
	p.X, p.Y = s.chain.Map.Apply(p.X, p.Y)
	return p
}

// toRecorded is the inverse of fromRecorded.
func (s *streams) toRecorded(p marks.Point) marks.Point {
	p.X, p.Y = s.chain.Map.Inverse().Apply(p.X, p.Y)
	return p
}

// inputAt describes the picture that the filter at a position is given, and
// maps recorded coordinates to it.
func (s *streams) inputAt(position int) (*frame.Info, filter.Affine) {
	before := recipe.Recipe{Filters: s.filters[:min(position, len(s.filters))]}
	if i := len(before.Active()); i < len(s.chain.Steps) {
		return s.chain.Steps[i].Input, s.chain.Steps[i].Map
	}
	return s.filtered.Info(), s.chain.Map
}

// letGo releases streams, from the main goroutine.
func (w *window) letGo(s *streams) {
	w.spawn(func() func() {
		s.share.release()
		return nil
	})
}
