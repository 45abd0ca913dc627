// Package activity finds the frames in which something happens. It compares
// each small window of the picture with the frames before and after, allows for
// the lamp, and judges the rest against the window's own noise.
package activity

import (
	"context"
	"fmt"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/scheduler"
)

const (
	maxCells = 1 << 16
	// Frames are scored in chunks, whose noise is taken to be steady. A chunk
	// has up to chunkValues sums, but at least minChunk frames.
	chunkValues        = 1 << 23
	minChunk, maxChunk = 192, 512
	// MinFrames is the least from which noise can be told from change.
	MinFrames = 8
)

// Doubt returns why finding no event in so many frames proves nothing, if that is so.
// Noise is learnt from the frames themselves, so a change that lasts through most
// of a short recording passes for it.
func Doubt(frames int) string {
	const enough = 2 * flank
	if frames >= enough {
		return ""
	}
	verb := "are"
	if frames == 1 {
		verb = "is"
	}
	return fmt.Sprintf("%s %s too few to judge: it takes %d to tell a lasting change from noise", units.Count(frames, "frame"), verb, enough)
}

// A Search looks for activity in the frames of a pass.
type Search struct {
	digest.Pass
	Progress progress.Func
	// Partial, if not nil, is called with the curve as far as it is known. The
	// part that it is given never changes afterwards.
	Partial func(Curve)
}

// Run returns the activity of each frame of the pass.
func (s Search) Run(ctx context.Context) (Curve, error) {
	n := s.Range.Len()
	curve := Curve{Range: s.Range, Level: make([]float32, n), Sharp: make([]float32, n)}
	if n < MinFrames {
		return curve, ctx.Err()
	}
	grid := digest.NewGrid(s.Stream.Info().Layout, maxCells)
	longest := max(minChunk, min(maxChunk, chunkValues/grid.Cells()))
	spans := cut(n, longest)
	threads := s.Stream.Scheduler().Threads()
	if s.Priority == scheduler.Idle {
		threads = 1
	}
	d := newDetector(grid, n, threads)

	// One chunk is scored while the next is read.
	var filling, scored chunk
	idle := make(chan struct{}, 1)
	idle <- struct{}{}
	err := s.Each(ctx, digest.Sums{Grid: grid}, func(k int, sums []float32) error {
		s.Progress.Report(progress.Report{Doing: "Searching", Done: k + 1, Total: n})
		here := spans[0]
		if sums != nil {
			filling = chunk{append(slices.Grow(filling.sums, min(n, longest)*len(sums)-len(filling.sums)), sums...), append(filling.places, k)}
		}
		if k+1 < here.end {
			return nil
		}
		<-idle
		filling, scored = chunk{scored.sums[:0], scored.places[:0]}, filling
		spans = spans[1:]
		if len(spans) > 0 {
			shared := scored.find(spans[0].start)
			filling = chunk{append(filling.sums, scored.sums[shared*grid.Cells():]...), append(filling.places, scored.places[shared:]...)}
		}
		go func(c chunk) {
			d.scoreChunk(ctx, c, here, curve)
			if s.Partial != nil && ctx.Err() == nil {
				s.Partial(curve.upTo(here.last + 1))
			}
			idle <- struct{}{}
		}(scored)
		return nil
	})
	<-idle
	if err == nil {
		curve = s.withoutHotPixels(ctx, d, curve)
		curve.joinOngoing(d.ongoing)
		err = ctx.Err()
	}
	return curve, err
}

// A chunk is the sums of some frames, and their places in the pass. Damaged
// frames are left out.
type chunk struct {
	sums   []float32
	places []int
}

// find returns the number of c's frames that come before a place.
func (c chunk) find(place int) int {
	i, _ := slices.BinarySearch(c.places, place)
	return i
}

// A span is a chunk's frames, from start up to end. It scores those from first
// to last; the others are shared with its neighbours.
type span struct{ start, first, last, end int }

// cut divides n frames evenly among chunks of no more than size.
func cut(n, size int) (spans []span) {
	own := size - 2*reach
	count := (n + own - 1) / own
	if n <= size {
		count = 1
	}
	for i := range count {
		first, after := i*n/count, (i+1)*n/count
		spans = append(spans, span{max(0, first-reach), first, after - 1, min(n, after+reach)})
	}
	return spans
}
