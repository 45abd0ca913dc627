package workspace

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/relabel"
	"example.org/jlx/internal/base/timetable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/diskcache"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

// A refCount ends something when the last of its holders releases it. Ending may
// wait for reads, so release is not for the main goroutine.
type refCount struct {
	holders atomic.Int32
	end     func()
}

func newRefCount(end func()) *refCount {
	c := &refCount{end: end}
	return c.hold()
}

func (c *refCount) hold() *refCount {
	c.holders.Add(1)
	return c
}

func (c *refCount) release() {
	if c.holders.Add(-1) == 0 {
		c.end()
	}
}

// Streams are a recording under one rate, time zero and stack of filters. They never
// change, and any goroutine may use them while a job or the recording holds them.
type Streams struct {
	// Source is the recording as its files have it.
	Source frame.Source
	// Recorded has the user's rate and time zero, and Filtered the filters too. They have the
	// same frame numbers and times.
	Recorded, Filtered *scheduler.Stream
	Chain              *filter.Chain
	// Rate is the one that the user supplied, or zero.
	Rate frame.Rate
	// Zero is the frame that the user made time zero, or nil.
	Zero *frame.Number
	// LeftOut are the filters that are switched on, but could not be applied.
	LeftOut []*filter.Error

	// asked are the recipe's filters, and applied the same with those left out switched off.
	asked, applied []recipe.Filter
	// lens is the one that the filters were given.
	lens *lens.Model
	// shift is the time that Zero has on the recording's own clock.
	shift frame.Time
	// reading says how the source was opened. Flat and dark frames come from the
	// same camera, and are opened alike; aidFiles are theirs.
	reading  input.Options
	aidFiles []string
	// onDisk is nil unless the recording is viewed, and its frames are dear.
	onDisk *diskcache.Store
	timing
	// info is that of Filtered, with the timeline of timing.
	info *frame.Info
	// Each count holds the one before it.
	sourceCount, recordedCount, count *refCount
}

// timing is what the main goroutine may know of a recording's times.
type timing struct {
	// times is nil unless the recording is for viewing. It calls timesRead.
	times     *timetable.View
	timesRead func()
	clock     units.Clock
	timeZero  string
	trigger   int
	triggered bool
}

// preloadBudget is the longest that opening spends on time stamps which it does not need yet.
const preloadBudget = 30 * time.Millisecond

func (s *Streams) hold() *Streams {
	s.count.hold()
	return s
}

func (s *Streams) release() { s.count.release() }

// release ends a hold from the main goroutine.
func (w *Workspace) release(s *Streams) {
	w.Spawn(func() func() {
		s.release()
		return nil
	})
}

// openRecorded gives s a stream of its own at its rate and time zero.
func (s *Streams) openRecorded(ctx context.Context, threads *scheduler.Scheduler) error {
	rated := input.WithRate(s.frames(), s.Rate)
	source, shift, err := input.WithZero(rated, s.Zero)
	if err != nil {
		return err
	}
	s.shift = shift
	if s.timesRead != nil {
		info, table := *source.Info(), timetable.Of(source.Info())
		if err := table.Preload(ctx, preloadBudget); err != nil {
			return err
		}
		info.Timeline = table
		source, s.times = relabel.Source(source, &info, nil), table.View(s.timesRead)
		s.clock, s.timeZero = units.ClockOf(&info), units.TimeZero(&info)
		s.trigger, s.triggered = units.Trigger(rated.Info())
	}
	recorded, held := threads.Open(source), s.sourceCount.hold()
	s.Recorded, s.recordedCount = recorded, newRefCount(func() {
		recorded.Close()
		held.release()
	})
	return nil
}

// suit reports whether s was made for a recipe.
func (s *Streams) suit(r recipe.Recipe) bool { return sameStreams(s.restore(r), r) }

// restore returns r with all that s was made from.
func (s *Streams) restore(r recipe.Recipe) recipe.Recipe {
	r.Rate, r.Zero, r.Filters = s.Rate, s.Zero, s.asked
	if undistorts(r) {
		r.Marks.Lens = s.lens
	}
	return r
}

func sameStreams(a, b recipe.Recipe) bool {
	return a.Rate == b.Rate && recipe.SameZero(a.Zero, b.Zero) && slices.Equal(a.Filters, b.Filters) && (!undistorts(a) || a.Marks.Lens.Equal(b.Marks.Lens))
}

func undistorts(r recipe.Recipe) bool {
	return slices.ContainsFunc(r.Active(), func(spec filter.Spec) bool { return spec.Kind().Name == "undistort" })
}

// under returns new streams of the same recording for a recipe. They keep the
// cache of recorded frames unless their times have changed. A filter among optional is
// left out if it fails.
func (s *Streams) under(ctx context.Context, threads *scheduler.Scheduler, r recipe.Recipe, optional []filter.Spec, report progress.Func) (*Streams, error) {
	next := *s
	next.Rate, next.asked, next.applied = r.Rate, r.Filters, slices.Clone(r.Filters)
	next.Zero, next.lens = r.Zero, r.Marks.Lens
	next.LeftOut, next.aidFiles = nil, slices.Clip(s.aidFiles)
	if s.Recorded != nil && next.Rate == s.Rate && recipe.SameZero(next.Zero, s.Zero) {
		next.recordedCount.hold()
	} else if err := next.openRecorded(ctx, threads); err != nil {
		return nil, err
	}
	if err := next.applyFilters(ctx, optional, report); err != nil {
		next.recordedCount.release()
		return nil, err
	}
	next.Filtered, next.info = next.Chain.Stream, next.Chain.Stream.Info()
	if next.times != nil {
		next.info = next.times.Describe(next.info)
	}
	next.count = newRefCount(func() {
		next.Chain.Close()
		next.recordedCount.release()
	})
	return &next, nil
}

func (s *Streams) applyFilters(ctx context.Context, optional []filter.Spec, report progress.Func) error {
	options := filter.Options{Progress: report, Previous: s.Chain, Open: s.openAid, Lens: s.lens}
	for {
		chain, err := filter.Apply(ctx, s.Recorded, s.Filters(), options)
		failed, isFilter := errors.AsType[*filter.Error](err)
		if !isFilter || ctx.Err() != nil || !slices.Contains(optional, failed.Spec) {
			s.Chain = chain
			return err
		}
		s.LeftOut = append(s.LeftOut, failed)
		s.switchOff(failed.Position)
	}
}

// switchOff takes a position among the filters that are on.
func (s *Streams) switchOff(position int) {
	for i, f := range s.applied {
		if f.Off {
			continue
		}
		if position == 0 {
			s.applied[i].Off = true
			return
		}
		position--
	}
}

func (s *Streams) openAid(ctx context.Context, name string) (frame.Source, error) {
	source, err := input.OpenBeside(ctx, name, s.reading)
	if err == nil {
		s.aidFiles = append(s.aidFiles, source.Info().Files...)
	}
	return source, err
}

// Filters returns those that are in force.
func (s *Streams) Filters() filter.Specs { return recipe.Recipe{Filters: s.applied}.Active() }

// FromRecorded returns where a point of the recording is in the filtered picture.
func (s *Streams) FromRecorded(p marks.Point) marks.Point {
	return s.Chain.Map.Point(p)
}

// ToRecorded is the inverse of FromRecorded.
func (s *Streams) ToRecorded(p marks.Point) marks.Point {
	return s.Chain.Map.Inverse().Point(p)
}

// InputAt returns the layout of the picture that the recipe's filter at a position
// is given, and maps recorded coordinates to it.
func (s *Streams) InputAt(position int) (frame.Layout, filter.Map) {
	before := recipe.Recipe{Filters: s.applied[:min(position, len(s.applied))]}
	if i := len(before.Active()); i < len(s.Chain.Steps) {
		return s.Chain.Steps[i].Input.Layout, s.Chain.Steps[i].Map
	}
	return s.info.Layout, s.Chain.Map
}

// FiltersReadFiles reports whether a filter has opened another recording, such as a flat field.
func (s *Streams) FiltersReadFiles() bool { return len(s.aidFiles) > 0 }
