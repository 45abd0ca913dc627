package track

import (
	"context"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/workspace/marks"
)

// Recorded returns a track that was followed in filtered frames, in the pixels
// of the recording. filtered takes the one to the other.
func Recorded(t marks.Track, filtered filter.Affine) marks.Track {
	t = t.Clone()
	back := filtered.Inverse()
	for i := range t.Fixes {
		p := &t.Fixes[i].Point
		p.X, p.Y = back.Apply(p.X, p.Y)
	}
	return t
}

// An Extension follows one feature on from a fix, in filtered frames. Its fix
// and its results are in the pixels of the recording.
type Extension struct {
	From marks.Fix
	// Size and Edge are those of a Seed.
	Size int
	Edge bool
	// Within bounds the frames, unless From lies outside it.
	Within              frame.Range
	Forwards, Backwards bool
}

// A Run is the part of a track that goes one way from a fix.
type Run struct {
	marks.Track
	Backwards bool
}

// Follow returns a run for each direction. With an error come the runs so far.
func (e Extension) Follow(ctx context.Context, chain *filter.Chain, report progress.Func) (runs []Run, err error) {
	info := chain.Stream.Info()
	start, _ := info.Index(e.From.Frame)
	within := e.Within
	if start < within.First || start > within.Last {
		within = info.All()
	}
	seed := Seed{Size: e.Size, Edge: e.Edge}
	seed.At.X, seed.At.Y = chain.Map.Apply(e.From.X, e.From.Y)
	var jobs []Job
	if e.Forwards {
		jobs = append(jobs, Job{Range: frame.Range{First: start, Last: within.Last}})
	}
	if e.Backwards {
		jobs = append(jobs, Job{Range: frame.Range{First: within.First, Last: start}, Backwards: true})
	}
	// The longer run goes first, and settles the size of the patch for both.
	slices.SortStableFunc(jobs, func(a, b Job) int { return b.Range.Len() - a.Range.Len() })
	for _, job := range jobs {
		job.Seeds, job.Progress = []Seed{seed}, report
		if len(runs) > 0 && job.Range.Len() == 1 {
			break
		}
		tracks, err := Follow(ctx, chain.Stream, job)
		if len(tracks) > 0 {
			run := Recorded(tracks[0], chain.Map)
			i, _ := run.Find(e.From.Frame)
			run.Fixes[i], seed.Size = e.From, run.Size
			runs = append(runs, Run{run, job.Backwards})
		}
		if err != nil {
			return runs, err
		}
	}
	return runs, nil
}

// Splice returns t with runs in place of what it had in their frames.
func Splice(t marks.Track, runs []Run) marks.Track {
	for _, run := range runs {
		t = t.Splice(run.Track, run.Backwards)
	}
	return t
}
