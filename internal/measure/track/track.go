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
	Size int
	// Edge accepts a straight edge, and follows only its motion across itself.
	Edge bool
}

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

// Follow returns a track for each seed, in the stream's pixels. A track ends at
// the first frame in which its feature is lost. If a frame cannot be read or ctx
// ends, the tracks so far come with the error.
func Follow(ctx context.Context, stream *scheduler.Stream, job Job) ([]marks.Track, error) {
	if err := job.check(stream.Info()); err != nil {
		return nil, err
	}
	cursor := stream.NewCursor(scheduler.Background)
	defer cursor.Close()
	before, err := cursor.Get(ctx, job.index(0))
	if err != nil {
		return nil, err
	}
	defer func() { before.Release() }()
	p, err := start(ctx, cursor, stream.Info(), job, before.Frame())
	if err != nil {
		return nil, err
	}
	for k := 1; k < job.Range.Len() && p.following > 0; k++ {
		if err := ctx.Err(); err != nil {
			return p.finish(), err
		}
		lease, err := cursor.Get(ctx, job.index(k))
		if err != nil {
			return p.finish(), err
		}
		p.advance(before.Frame(), lease.Frame(), job.index(k-1), job.index(k))
		before.Release()
		before = lease
		job.Progress.Report(progress.Report{Doing: "Tracking", Done: k + 1, Total: job.Range.Len()})
	}
	return p.finish(), nil
}

func (j Job) check(info *frame.Info) error {
	for _, seed := range j.Seeds {
		if err := luma.CheckInside(info.Layout, seed.At); err != nil {
			return err
		}
		if seed.Size != 0 && (seed.Size < marks.MinPatch || seed.Size > marks.MaxPatch) {
			return fmt.Errorf("a patch of %d pixels cannot be tracked: choose a size from %d to %d", seed.Size, marks.MinPatch, marks.MaxPatch)
		}
	}
	return nil
}

// A pursuit is the followers of a job and their tracks so far.
type pursuit struct {
	info *frame.Info
	// followers holds nil for a feature that is lost.
	followers []*follower
	tracks    []marks.Track
	following int
}

func start(ctx context.Context, cursor *scheduler.Cursor, info *frame.Info, job Job, first *frame.Frame) (*pursuit, error) {
	var next *frame.Frame
	if job.Range.Len() > 1 {
		lease, err := cursor.Get(ctx, job.index(1))
		if err != nil {
			return nil, err
		}
		defer lease.Release()
		next = lease.Frame()
	}
	p := &pursuit{info: info, following: len(job.Seeds)}
	for _, seed := range job.Seeds {
		w, err := newFollower(first, next, seed)
		if err != nil {
			return nil, err
		}
		p.followers = append(p.followers, w)
		spot := marks.Spot{Frame: info.Number(job.index(0)), Point: seed.At}
		p.tracks = append(p.tracks, marks.Track{Size: w.whole.size}.Correct(spot))
	}
	return p, nil
}

func (p *pursuit) advance(before, f *frame.Frame, from, to int) {
	number, step := p.info.Number(to), interval(p.info, from, to)
	for i, w := range p.followers {
		switch t := &p.tracks[i]; {
		case w == nil:
		case w.advance(before, f, step):
			t.Fixes = append(t.Fixes, marks.Fix{Spot: marks.Spot{Frame: number, Point: w.position()}, Quality: w.last.quality})
		default:
			t.Lost, p.followers[i] = []frame.Number{number}, nil
			p.following--
		}
	}
}

// finish puts the fixes in rising order.
func (p *pursuit) finish() []marks.Track {
	for i := range p.tracks {
		if fixes := p.tracks[i].Fixes; fixes[0].Frame > fixes[len(fixes)-1].Frame {
			slices.Reverse(fixes)
		}
	}
	return p.tracks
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
