// Package track follows features from frame to frame, to a fraction of a pixel.
//
// A look (patch, quadrant, spot or silhouette) recognises a feature near a guess. A follower
// makes the guesses, searches, and waits out a loss. A contest runs several followers on one
// seed, and keeps the most precise that does not fail.
package track

import (
	"context"
	"fmt"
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

// batch is the most features that are followed in one reading of the frames. It bounds the
// memory that their looks take.
const batch = 256

// Follow returns a result for each seed, in the stream's pixels. It fails if no seed can be
// followed. If a frame cannot be read or ctx ends, the results so far come with the error.
func Follow(ctx context.Context, stream *scheduler.Stream, job Job) (results []Result, err error) {
	frames, readings := job.Range.Len(), (len(job.Seeds)+batch-1)/batch
	for seeds := range slices.Chunk(job.Seeds, batch) {
		p := &pursuit{Job: job, info: stream.Info()}
		p.Seeds = seeds
		done := len(results) / batch * frames
		err = p.run(ctx, stream, func(k int) {
			job.Progress.Report(progress.Report{Doing: "Tracking", Done: done + k, Total: readings * frames})
		})
		if p.started {
			results = append(results, p.finish()...)
		}
		if err != nil {
			return results, err
		}
	}
	if len(results) > 0 && !slices.ContainsFunc(results, func(r Result) bool { return r.Refusal == nil }) {
		return nil, results[0].Refusal
	}
	return results, nil
}

func (s Seed) check(l frame.Layout) error {
	if s.Size != 0 && (s.Size < marks.MinPatch || s.Size > marks.MaxPatch) {
		return fmt.Errorf("a patch of %d pixels cannot be tracked: choose a size from %d to %d", s.Size, marks.MinPatch, marks.MaxPatch)
	}
	return luma.CheckInside(l, s.At)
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
