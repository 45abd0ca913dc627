// Package track follows features from frame to frame, to a fraction of a pixel.
package track

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
)

// A Seed is a feature in the frame where tracking starts.
type Seed struct {
	At marks.Point
	// Size is the side of the patch, rounded up to odd. Zero suits it to the feature.
	Size  int
	Model marks.Model
	// Search is the furthest that the feature is sought from where it is expected, in
	// pixels. Zero suits it to the feature's speed.
	Search int
	// Stride is about how far it goes to the next frame, if that is known.
	Stride marks.Point
	// Edge accepts a straight edge, and follows only its motion across itself.
	Edge bool
}

// MaxSearch is the furthest search that can be asked for.
const MaxSearch = 1024

// A Job is the features to follow, and through which frames.
type Job struct {
	Seeds []Seed
	Range frame.Range
	// Backwards starts at the end of the range.
	Backwards bool
	Progress  progress.Func
}

func (j Job) index(k int) int {
	if j.Backwards {
		k = j.Range.Len() - 1 - k
	}
	return j.Range.At(k)
}

// A Result is what came of one seed.
type Result struct {
	marks.Track
	// Refusal says why the seed could not be followed. Its track is then lost in the first frame.
	Refusal error
	// Left says that the track ends because its feature went out of the picture.
	Left bool
}

// Follow returns a result for each seed, in the stream's pixels. It fails if no seed can be
// followed. If a frame cannot be read or ctx ends, the results so far come with the error.
func Follow(ctx context.Context, stream *scheduler.Stream, job Job) ([]Result, error) {
	cursor := stream.NewCursor(scheduler.Background)
	defer cursor.Close()
	before, err := cursor.Get(ctx, job.index(0))
	if err != nil {
		return nil, err
	}
	defer func() { before.Release() }()
	first, err := cursor.Get(ctx, job.index(0))
	if err != nil {
		return nil, err
	}
	defer first.Release()
	p := &pursuit{Job: job, info: stream.Info(), first: first.Frame()}
	if err := p.start(ctx, cursor); err != nil {
		return nil, err
	}
	for k := 1; k < job.Range.Len() && !p.ended(); k++ {
		lease, err := cursor.Get(ctx, job.index(k))
		if err != nil {
			return p.finish(), err
		}
		err = p.advance(ctx, before.Frame(), lease.Frame(), k)
		before.Release()
		before = lease
		if err != nil {
			return p.finish(), err
		}
		job.Progress.Report(progress.Report{Doing: "Tracking", Done: k + 1, Total: job.Range.Len()})
	}
	return p.finish(), nil
}

func (s Seed) check(l frame.Layout) error {
	if s.Size != 0 && (s.Size < marks.MinPatch || s.Size > marks.MaxPatch) {
		return fmt.Errorf("a patch of %d pixels cannot be tracked: choose a size from %d to %d", s.Size, marks.MinPatch, marks.MaxPatch)
	}
	return luma.CheckInside(l, s.At)
}

// A pursuit is a job under way.
type pursuit struct {
	Job
	info  *frame.Info
	first *frame.Frame
	bench workbench
	// Each seed has either a contest or a refusal.
	contests []contest
	refusals []error
	time     float64
}

func (p *pursuit) start(ctx context.Context, cursor *scheduler.Cursor) error {
	o := opening{workbench: &p.bench, first: p.first, aspect: p.info.Aspect()}
	if p.Range.Len() > 1 {
		lease, err := cursor.Get(ctx, p.index(1))
		if err != nil {
			return err
		}
		defer lease.Release()
		o.next = lease.Frame()
	}
	p.contests, p.refusals = make([]contest, len(p.Seeds)), make([]error, len(p.Seeds))
	for i, seed := range p.Seeds {
		if err := ctx.Err(); err != nil {
			return err
		}
		p.refusals[i] = seed.check(p.info.Layout)
		if p.refusals[i] == nil {
			p.contests[i], p.refusals[i] = o.enter(seed, p.info.Number(p.index(0)))
		}
	}
	if len(p.Seeds) > 0 && p.ended() {
		return p.refusals[0]
	}
	return nil
}

func (p *pursuit) ended() bool {
	return !slices.ContainsFunc(p.contests, func(c contest) bool { return !c.ended() })
}

func (p *pursuit) advance(ctx context.Context, before, now *frame.Frame, k int) error {
	s := step{first: p.first, before: before, now: now, number: p.info.Number(p.index(k)), interval: interval(p.info, p.index(k-1), p.index(k))}
	p.time += s.interval
	s.time = p.time
	for i, c := range p.contests {
		if err := ctx.Err(); err != nil {
			return err
		}
		p.contests[i] = c.advance(&p.bench, s)
	}
	return nil
}

func (p *pursuit) finish() []Result {
	results := make([]Result, len(p.Seeds))
	for i, c := range p.contests {
		r := &results[i]
		r.Refusal = p.refusals[i]
		if r.Refusal == nil {
			w := c.winner()
			r.Track, r.Left = w.track(p.Backwards), w.left && !w.seen()
		} else {
			r.Lost = []frame.Number{p.info.Number(p.index(0))}
		}
		r.Model = p.Seeds[i].Model
	}
	return results
}

// interval is the time between two frames, or the distance between their
// numbers if times are unknown.
func interval(info *frame.Info, from, to int) float64 {
	if start, known := info.Time(from); known {
		end, _ := info.Time(to)
		return math.Abs((end - start).Seconds())
	}
	return math.Abs(float64(info.Number(to) - info.Number(from)))
}

// Hidden says of a feature that it was lost in some gaps and found after each, as the end of a sentence.
func Hidden(gaps []marks.Gap) string {
	first := fmt.Sprintf("frames %d to %d", gaps[0].First, gaps[0].Last)
	if gaps[0].First == gaps[0].Last {
		first = fmt.Sprint("frame ", gaps[0].First)
	}
	if len(gaps) > 1 {
		return fmt.Sprintf("is not seen in %d stretches, the first being %s", len(gaps), first)
	}
	return "is not seen in " + first + ", and is found again"
}
