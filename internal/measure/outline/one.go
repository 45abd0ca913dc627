package outline

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/scheduler"
)

// ErrNoObject says that nothing stands out from the background at a place.
var ErrNoObject = errors.New("no object stands out there")

// A Seed is a place on an object in the frame of an index, in the stream's pixels.
type Seed struct {
	Index    int
	At       marks.Point
	Polarity Polarity
	// KeepsReflection takes a reflection that joins the object to be part of it.
	KeepsReflection bool
}

// A Course says how following an object went.
type Course struct {
	// Seen counts the frames of the range that have an outline. First and Last are the indices of the outermost.
	Seen, First, Last int
	// Fitted says that the outline is an oval that was fitted to a rim.
	Fitted bool
	// Mirror is nil, or the y of a surface below which the object's reflection was left out.
	Mirror *float64
	// Enclosed says that the object lies within the rim of a far larger one, which may be what was meant.
	Enclosed bool

	shapes map[int][]Shape
	// chosen is the shape in the seed's frame, which may be outside the range.
	chosen Shape
}

// A follower finds one object again.
type follower interface {
	// find returns the object that is within reach of where a path leads, if there is one.
	find(f *frame.Frame, p path, n frame.Number) (blob, bool)
	// findsMirror reports whether the object just found has shown a surface that reflects it.
	findsMirror() bool
	// fork returns one that goes on independently.
	fork() follower
}

// one outlines an object from its seed's frame to both ends of the input's range.
func one(ctx context.Context, in analysis.Input, seed Seed) (Course, error) {
	if err := luma.CheckInside(in.Info.Layout, seed.At); err != nil {
		return Course{}, err
	}
	wanted := in.Range
	in.Range.First, in.Range.Last = min(wanted.First, seed.Index), max(wanted.Last, seed.Index)
	seen, err := surveyOf(ctx, in, pictureOf(in))
	if err != nil {
		return Course{}, err
	}
	cursor := in.Stream.NewCursor(scheduler.Background)
	defer cursor.Close()
	lease, err := cursor.Get(ctx, seed.Index)
	if err != nil {
		return Course{}, err
	}
	defer lease.Release()
	f, first, enclosed := seen.recognise(ctx, lease.Frame(), seed)
	if err := ctx.Err(); err != nil {
		return Course{}, err
	}
	if f == nil {
		return Course{}, fmt.Errorf("at %.0f,%.0f in frame %d, %w: choose a point on it, in a frame where its edge shows all round",
			seed.At.X, seed.At.Y, in.Info.Number(seed.Index), ErrNoObject)
	}
	w := walk{in: in, wanted: wanted, cursor: cursor}
	blobs, isBlob := f.(*blobFollower)
	if isBlob && !seed.KeepsReflection {
		blobs.watch = &mirrorWatch{}
	}
	err = w.bothWays(ctx, f, first, seed.Index)
	if errors.Is(err, errMirror) {
		if seed.At.Y > blobs.mirror {
			seed.At.Y = 2*blobs.mirror - seed.At.Y
		}
		above := pick(blobs.background, lease.Frame(), seed.At)
		if above == nil {
			blobs.mirror, blobs.watch = math.Inf(1), nil
			above = blobs
		}
		err = w.bothWays(ctx, above, above.last, seed.Index)
	}
	w.Fitted, w.Enclosed = !isBlob, enclosed
	if isBlob && !math.IsInf(blobs.mirror, 1) {
		w.Mirror = new(blobs.mirror)
	}
	return w.Course, err
}

// errMirror ends a walk that has taken a reflection for part of its object.
var errMirror = errors.New("the object lies on a mirror")

// A walk takes a follower through the frames.
type walk struct {
	Course
	in analysis.Input
	// wanted are the frames whose shapes are kept. The input's range also has the way to them from the seed.
	wanted frame.Range
	cursor *scheduler.Cursor
	done   int
}

func (w *walk) bothWays(ctx context.Context, f follower, first blob, index int) error {
	w.Course, w.shapes, w.done = Course{First: w.wanted.Last, Last: w.wanted.First, chosen: shapeOf(w.in, 1, first.outline, first.cut)}, map[int][]Shape{}, 0
	start := path{room: float64(max(w.in.Info.Width, w.in.Info.Height)) / 3}
	w.see(&start, index, first)
	step := max(1, w.in.Range.Step)
	// A range that skips frames may skip the seed's.
	past := wrap((index-w.wanted.First)%step, step)
	if err := w.follow(ctx, f.fork(), start, index-past, step); err != nil {
		return err
	}
	return w.follow(ctx, f.fork(), start, index+(step-past)%step, -step)
}

func (w *walk) see(p *path, index int, b blob) {
	p.see(w.in.Info.Number(index), b.outline.centroid(), diameterOf(b.outline.area()))
	if index < w.wanted.First || index > w.wanted.Last || (index-w.wanted.First)%max(1, w.wanted.Step) != 0 {
		return
	}
	w.Seen, w.First, w.Last = w.Seen+1, min(w.First, index), max(w.Last, index)
	w.shapes[index] = []Shape{shapeOf(w.in, 1, b.outline, b.cut)}
}

func (w *walk) follow(ctx context.Context, f follower, p path, from, step int) error {
	const patience = 30
	for index := from + step; index >= w.in.Range.First && index <= w.in.Range.Last && p.missed < patience; index += step {
		if err := ctx.Err(); err != nil {
			return err
		}
		lease, err := w.cursor.Get(ctx, index)
		if err != nil {
			return err
		}
		b, found := f.find(lease.Frame(), p, w.in.Info.Number(index))
		lease.Release()
		if !found {
			p.missed++
		} else if f.findsMirror() {
			return errMirror
		} else {
			w.see(&p, index, b)
		}
		w.done++
		w.in.Progress.Report(progress.Report{Doing: "Outlining", Done: w.done + 1, Total: max(w.done+1, w.in.Range.Len())})
	}
	return nil
}

// recognise returns the object at a seed and the way to follow it, which is nil if there is none.
// It also reports whether a far larger object encloses it.
func (s *survey) recognise(ctx context.Context, f *frame.Frame, seed Seed) (_ follower, _ blob, enclosed bool) {
	const likely, larger = 0.4, 2
	var best *blobFollower
	for _, p := range seed.Polarity.candidates() {
		if c := s.scenery(p).follower(f, seed.At); c != nil && (best == nil || c.outranks(best, seed.At)) {
			best = c
		}
		if ctx.Err() != nil {
			return nil, blob{}, false
		}
	}
	if best != nil && len(seed.Polarity.candidates()) == 1 {
		return best, best.last, false
	}
	rim := &rimFollower{rimFinder: new(rimFinder), picture: s.median.rect}
	rim.read(f, rim.picture)
	least := float64(leastRim)
	if best != nil && best.clarity >= plain {
		least = max(least, larger*diameterOf(best.last.outline.area())/2)
	}
	rim.last = rim.around(seed.At, least)
	rim.usual = rim.support(rim.last)
	oval := rim.blob()
	isRim := rim.usual >= likely && oval.outline.distance(seed.At) < 2
	if best == nil {
		if !isRim {
			return nil, blob{}, false
		}
		return rim, oval, false
	}
	spot := best.last.outline
	enclosed = isRim && oval.outline.contains(spot.centroid()) && oval.outline.area() > larger*larger*spot.area()
	isHighlight := best.sign > 0 || !spot.contains(seed.At)
	if isRim && best.clarity < min(plain, rim.usual+0.15) || enclosed && isHighlight && !s.hasRim(rim.last, rim.usual) {
		return rim, oval, false
	}
	return best, best.last, enclosed
}

// hasRim reports whether an oval with some support in a frame is also in the background, as a dish or a porthole is.
func (s *survey) hasRim(o oval, support float64) bool {
	still := rimFinder{raw: *s.median}
	still.prepare()
	return still.support(o) > 0.7*support
}
