package track

import (
	"context"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/marks"
)

// Recorded returns a track that was followed in filtered frames, in the pixels
// of the recording. filtered takes the one to the other.
func Recorded(t marks.Track, filtered filter.Map) marks.Track {
	t = t.Clone()
	t.Magnified, t.Stabilized = filtered.Magnifies(), filtered.Stabilized()
	if len(t.Fixes) > 0 {
		t.Flaws = filtered.Flaws(t.Fixes[0].Frame, t.Fixes[len(t.Fixes)-1].Frame)
	}
	back := filtered.Inverse()
	for i := range t.Fixes {
		f := &t.Fixes[i]
		if f.Degrees != 0 && mirrors(back, f.Point) {
			f.Degrees = -f.Degrees
		}
		f.Point = back.Point(f.Point)
	}
	return t
}

func mirrors(m filter.Map, at marks.Point) bool {
	xx, xy := m.Step(at.X, at.Y, 1, 0)
	yx, yy := m.Step(at.X, at.Y, 0, 1)
	return xx*yy < xy*yx
}

// An Extension follows one feature on from a fix, in filtered frames. Its fixes
// and its results are in the pixels of the recording.
type Extension struct {
	// Track is what is known so far, with the model to use. It has a fix in the frame From.
	Track marks.Track
	From  frame.Number
	// Size is that of a Seed.
	Size int
	// Within bounds the frames, unless From lies outside it.
	Within              frame.Range
	Forwards, Backwards bool
}

// A Run is the part of a track that goes one way from a fix.
type Run struct {
	marks.Track
	Backwards bool
	// Left is that of a Result.
	Left bool
}

// Follow returns a run for each direction. With an error come the runs so far.
func (e Extension) Follow(ctx context.Context, chain *filter.Chain, report progress.Func) (runs []Run, err error) {
	if err := e.Track.CheckStabilized(chain.Map.Stabilized()); err != nil {
		return nil, err
	}
	info := chain.Stream.Info()
	start, _ := info.Index(e.From)
	within := e.Within
	if start < within.First || start > within.Last {
		within = info.All()
	}
	var jobs []Job
	if e.Forwards {
		jobs = append(jobs, Job{Range: frame.Range{First: start, Last: within.Last}})
	}
	if e.Backwards {
		jobs = append(jobs, Job{Range: frame.Range{First: within.First, Last: start}, Backwards: true})
	}
	slices.SortStableFunc(jobs, func(a, b Job) int { return b.Range.Len() - a.Range.Len() })
	for _, job := range jobs {
		if len(runs) > 0 && job.Range.Len() == 1 {
			break
		}
		job.Seeds, job.Progress = []Seed{e.seed(chain.Map, job.Backwards)}, report
		results, err := Follow(ctx, chain.Stream, job)
		if len(results) > 0 {
			runs = append(runs, Run{e.joined(Recorded(results[0].Track, chain.Map), job.Backwards), job.Backwards, results[0].Left})
		}
		if err != nil {
			return runs, err
		}
	}
	return runs, nil
}

// behind returns the track's fixes from From on, against the direction of tracking.
func (e Extension) behind(backwards bool) []marks.Fix {
	i, _ := e.Track.Find(e.From)
	if backwards {
		return e.Track.Fixes[i:]
	}
	fixes := slices.Clone(e.Track.Fixes[:i+1])
	slices.Reverse(fixes)
	return fixes
}

func (e Extension) seed(m filter.Map, backwards bool) Seed {
	const near = 10
	seed, fixes := Seed{Size: e.Size, Model: e.Track.Model, Edge: e.Track.Edge}, e.behind(backwards)
	from := fixes[0]
	seed.At = m.Point(from.Point)
	// What the tracker found before a correction may be the very mistake.
	if len(fixes) > 1 && (fixes[1].Manual || !from.Manual) {
		if frames := math.Abs(float64(from.Frame - fixes[1].Frame)); frames <= near {
			x, y := m.Apply(fixes[1].X, fixes[1].Y)
			seed.Stride = seed.At.Sub(marks.Point{X: x, Y: y}).Scale(1 / frames)
		}
	}
	return seed
}

// joined returns a run that goes on from the track: from its fix, and from its last known angle.
func (e Extension) joined(run marks.Track, backwards bool) marks.Track {
	fixes := e.behind(backwards)
	known := slices.IndexFunc(fixes, func(f marks.Fix) bool { return f.HasAngle })
	for i := range run.Fixes {
		if f := &run.Fixes[i]; f.HasAngle && known >= 0 {
			f.Degrees += fixes[known].Degrees
		}
	}
	i, _ := run.Find(e.From)
	first := fixes[0]
	// A marker or a blob is taken by its centre, wherever the click was.
	if distance(run.Fixes[i].Point, first.Point) > 1e-6 {
		first.Point = run.Fixes[i].Point
	}
	if known < 0 {
		first.HasAngle = run.HasAngle()
	}
	run.Fixes[i] = first
	return run
}

// Splice returns t with runs in place of what it had in their frames.
func Splice(t marks.Track, runs []Run) marks.Track {
	for _, run := range runs {
		t = t.Splice(run.Track, run.Backwards)
	}
	return t
}
