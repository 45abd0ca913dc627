// Package survey searches and checks a whole recording in the background: first
// coarsely, so that something shows at once, and then frame by frame. It keeps
// the result on disk for the next time.
package survey

import (
	"context"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/scheduler"
)

// A Result is what is known so far. Nothing changes one once it is handed over.
type Result struct {
	// Fine has every frame from the first, as far as the search has come. Coarse
	// stands in for the rest.
	Fine, Coarse activity.Curve
	// Events are in order of frame.
	Events   []activity.Event
	Findings []health.Finding
	// Final says that the survey has ended. Until then there are no findings.
	Final bool
}

// Level returns the highest activity in the frames from first to last.
func (r Result) Level(first, last int) float32 {
	known := len(r.Fine.Level)
	level := highest(r.Fine.Level[min(first, known):min(last+1, known)])
	if coarse, step := r.Coarse.Level, r.Coarse.Range.Step; last >= known && len(coarse) > 0 {
		level = max(level, highest(coarse[max(first, known)/step:last/step+1]))
	}
	return level
}

func highest(levels []float32) float32 {
	if len(levels) == 0 {
		return 0
	}
	return slices.Max(levels)
}

// withEvents lists the fine curve's events, and the coarse one's that reach beyond it.
func (r Result) withEvents() Result {
	r.Events = r.Fine.Events()
	for _, e := range r.Coarse.Events() {
		if e.Last >= len(r.Fine.Level) {
			r.Events = slices.DeleteFunc(r.Events, func(part activity.Event) bool { return part.Last >= e.First && part.First <= e.Last })
			r.Events = append(r.Events, e)
		}
	}
	slices.SortFunc(r.Events, func(a, b activity.Event) int { return a.First - b.First })
	return r
}

// Nearest returns the event that holds a frame, or else is closest to it.
func (r Result) Nearest(index int) (e activity.Event, found bool) {
	if len(r.Events) == 0 {
		return e, false
	}
	away := func(e activity.Event) int { return max(0, e.First-index, index-e.Last) }
	return slices.MinFunc(r.Events, func(a, b activity.Event) int { return away(a) - away(b) }), true
}

// Around returns an event's frames with a little to spare on both sides.
func Around(e activity.Event, frames int) frame.Range {
	spare := max(5, (e.Last-e.First)/20)
	return frame.Range{First: max(0, e.First-spare), Last: min(frames-1, e.Last+spare)}
}

// A Survey is the work on one recording.
type Survey struct {
	Stream *scheduler.Stream
	// Serial says that skipping frames saves no time, as in compressed video.
	Serial bool
	Cache  Cache
	// Show hears each advance, and Progress each frame, on any goroutine.
	Show     func(Result)
	Progress progress.Func
}

// Run uses only the threads that nothing else wants, and obeys the context's pace.Gate.
func (s Survey) Run(ctx context.Context) error {
	info := s.Stream.Info()
	path := s.Cache.path(info)
	if r, found := load(path, info); found {
		s.Show(r)
		return nil
	}
	var r Result
	var err error
	// The health check reports the damaged frames.
	pass := digest.Pass{Stream: s.Stream, Range: info.All(), Priority: scheduler.Idle, Damaged: func(error) {}}
	for _, step := range s.coarseSteps() {
		coarse := pass
		coarse.Range.Step = step
		if r.Coarse, err = (activity.Search{Pass: coarse}).Run(ctx); err != nil {
			return err
		}
		s.Show(r.withEvents())
	}
	checker, both := health.NewChecker(info, pass.Range), pass
	both.Shared = checker
	fine, err := activity.Search{Pass: both, Progress: s.Progress, Partial: func(c activity.Curve) {
		s.Show(Result{Fine: c, Coarse: r.Coarse}.withEvents())
	}}.Run(ctx)
	if err != nil {
		return err
	}
	r = Result{Fine: fine, Final: true}.withEvents()
	if info.Frames >= activity.MinFrames {
		r.Findings = checker.Findings()
	} else if r.Findings, err = health.Check(ctx, pass, s.Progress); err != nil {
		// So few frames are not searched, and were not read.
		return err
	}
	s.Cache.save(path, r)
	s.Show(r)
	return nil
}

// coarseSteps gives passes that together read less than a sixth of the frames.
func (s Survey) coarseSteps() (steps []int) {
	const fewest, finer = 128, 7
	for step := finer; !s.Serial && s.Stream.Info().Frames/step >= fewest; step *= finer {
		steps = append(steps, step)
	}
	slices.Reverse(steps)
	return steps
}
