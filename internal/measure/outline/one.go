package outline

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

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
}

// A Course says how following an object went.
type Course struct {
	// Seen counts the frames that have an outline. First and Last are the indices of the outermost.
	Seen, First, Last int
	// Fitted says that the outline is an oval that was fitted to a rim.
	Fitted bool
}

// A follower finds one object again.
type follower interface {
	// find returns the object that is within reach of where a path leads, if there is one.
	find(f *frame.Frame, p path, n frame.Number) (blob, bool)
	// fork returns one that goes on independently.
	fork() follower
}

// One outlines an object in its seed's frame, then in each later frame of the input's range,
// and then in each earlier one. Frames in which it is not found are not visited.
func One(ctx context.Context, in analysis.Input, seed Seed, visit Visit) (Course, error) {
	if err := luma.CheckInside(in.Info.Layout, seed.At); err != nil {
		return Course{}, err
	}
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
	follower, first := seen.recognise(lease.Frame(), seed)
	lease.Release()
	if follower == nil {
		return Course{}, fmt.Errorf("at %.0f,%.0f in frame %d, %w: choose a point on it, in a frame where its edge shows all round",
			seed.At.X, seed.At.Y, in.Info.Number(seed.Index), ErrNoObject)
	}
	w := walk{in: in, cursor: cursor, visit: visit, Course: Course{First: seed.Index, Last: seed.Index}}
	_, w.Fitted = follower.(*rimFollower)
	var start path
	err = w.see(&start, seed.Index, first)
	for _, direction := range []int{1, -1} {
		if err == nil {
			err = w.follow(ctx, follower.fork(), start, seed.Index, direction*max(1, in.Range.Step))
		}
	}
	return w.Course, err
}

// A walk takes a follower through the frames.
type walk struct {
	Course
	in     analysis.Input
	cursor *scheduler.Cursor
	visit  Visit
	done   int
}

func (w *walk) see(p *path, index int, b blob) error {
	p.see(w.in.Info.Number(index), b.outline.centroid(), diameterOf(b.outline.area()))
	w.Seen, w.First, w.Last = w.Seen+1, min(w.First, index), max(w.Last, index)
	return w.visit(index, []Shape{shapeOf(w.in, 1, b.outline, b.cut)})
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
		} else if err := w.see(&p, index, b); err != nil {
			return err
		}
		w.done++
		w.in.Progress.Report(progress.Report{Doing: "Outlining", Done: w.done + 1, Total: max(w.done+1, w.in.Range.Len())})
	}
	return nil
}

// recognise returns the object at a seed and the way to follow it, which is nil if there is none.
func (s *survey) recognise(f *frame.Frame, seed Seed) (follower, blob) {
	const plain, likely = 0.75, 0.4
	var best *blobFollower
	for _, p := range seed.Polarity.candidates() {
		if c := s.scenery(p).follower(f, seed.At); c != nil && (best == nil || c.outranks(best, seed.At)) {
			best = c
		}
	}
	if best != nil && (best.clarity >= plain || len(seed.Polarity.candidates()) == 1) {
		return best, best.last
	}
	rim := &rimFollower{rimFinder: new(rimFinder), picture: s.median.rect}
	rim.read(f, rim.picture)
	rim.last = rim.around(seed.At)
	rim.usual = rim.support(rim.last)
	switch first := rim.blob(); {
	case rim.usual >= likely && first.outline.contains(seed.At) && (best == nil || best.clarity < rim.usual+0.15):
		return rim, first
	case best != nil:
		return best, best.last
	}
	return nil, blob{}
}

// A blobFollower follows an object that is darker, or brighter, than its background.
type blobFollower struct {
	*segmenter
	last blob
	// clarity is the share of the first outline that has a full step across it.
	clarity float64
}

// follower returns nil if no object is at a point. All other fixtures become background.
func (c *scenery) follower(f *frame.Frame, at marks.Point) *blobFollower {
	whole := pick(c.background(c.spans), f, at)
	if whole == nil {
		return nil
	}
	// What reaches the border and never changes is a needle or a stand, if the object is there without it.
	moving := pick(c.background(func(region) bool { return true }), f, at)
	isFree := moving != nil && moving.last.outline.contains(at) && moving.clarity >= 0.9*whole.clarity
	bounds := whole.last.outline.bounds()
	return pick(c.background(func(r region) bool {
		if c.spans(r) || !r.bounds.Overlaps(bounds) || isFree && reachesBorder(r.bounds, c.still.rect) {
			return true
		}
		return !slices.ContainsFunc(probes(len(r.pixels)), func(k int) bool { return whole.last.outline.contains(centreOf(c.still.point(r.pixels[k]))) })
	}), f, at)
}

// pick returns the follower of the object at a point, or beside it.
func pick(b *background, f *frame.Frame, at marks.Point) *blobFollower {
	const slip = 4
	s := &segmenter{background: b}
	s.read(f, b.plate.rect)
	var found *blobFollower
	least := float64(slip)
	for _, blob := range s.blobs(certain * s.noise) {
		if d := blob.outline.closedAgainst(s.isWall).distance(at); d < least {
			found, least = &blobFollower{segmenter: s, last: blob}, d
		}
	}
	if found != nil {
		found.last = s.refine(found.last)
		found.clarity = s.clarity(found.last.outline)
	}
	return found
}

// clarity returns the share of an outline where the contrast falls to next to nothing within a short way.
func (s *segmenter) clarity(outline polygon) float64 {
	reach := max(3, diameterOf(outline.area())/10)
	clear := 0
	for i, p := range outline {
		n := outline.normal(i)
		edge, beyond := s.soft.sample(p), p.Add(n.Scale(reach))
		if math.Abs(s.soft.sample(beyond)) < edge/2 || !nearest(beyond).In(s.soft.rect) {
			clear++
		}
	}
	return float64(clear) / float64(len(outline))
}

// outranks prefers what is under the point, and of that a clear drop to its bright centre.
func (b *blobFollower) outranks(other *blobFollower, at marks.Point) bool {
	weight := func(f *blobFollower) float64 {
		w := math.Pow(f.clarity, 4) * math.Sqrt(f.last.outline.area()) * float64(f.last.peak)
		if !f.last.outline.contains(at) {
			w /= 8
		}
		return w
	}
	return weight(b) > weight(other)
}

func (b *blobFollower) fork() follower { return new(*b) }

func (b *blobFollower) find(f *frame.Frame, p path, n frame.Number) (blob, bool) {
	const margin, fading = 12, 0.4
	shift := p.expected(n).Sub(p.at)
	expected := b.last.outline.mapped(shift.Add)
	// It may also have stopped dead, as at an impact.
	within := expected.bounds().Union(b.last.outline.bounds()).Inset(-margin - int(p.reach(n))).Intersect(b.plate.rect)
	for !within.Empty() {
		b.read(f, within)
		best, found := b.likeliest(b.blobs(max(certain*b.noise, fading*b.last.peak)), expected, p, n)
		if !found {
			break
		}
		bounds := best.outline.bounds()
		if bounds.Inset(-margin).Intersect(b.plate.rect).In(within) {
			b.last = b.refine(best)
			return b.last, true
		}
		within = within.Union(bounds.Inset(-margin - max(bounds.Dx(), bounds.Dy())/2)).Intersect(b.plate.rect)
	}
	return blob{}, false
}

// likeliest prefers the blob that overlaps the expected outline most, and then the nearest of about its size.
func (b *blobFollower) likeliest(blobs []blob, expected polygon, p path, n frame.Number) (best blob, found bool) {
	least := math.Inf(1)
	for _, c := range blobs {
		area, centre := c.outline.area(), c.outline.centroid()
		growth, miss := math.Abs(math.Log((diameterOf(area)+1)/(p.diameter+1))), centre.Sub(p.expected(n)).Length()
		overlaps := c.outline.bounds().Overlaps(expected.bounds()) || c.outline.bounds().Overlaps(b.last.outline.bounds())
		isSame := growth < 0.3 && miss < p.reach(n) || overlaps && (p.missed == 0 && area > expected.area()/8 || growth < 0.3)
		dimming := math.Abs(math.Log(float64(c.peak / b.last.peak)))
		if cost := miss + (growth+4*dimming)*p.diameter; isSame && cost < least {
			best, found, least = c, true, cost
		}
	}
	return best, found
}

// A rimFollower follows a clear drop by its rim.
type rimFollower struct {
	*rimFinder
	picture image.Rectangle
	last    oval
	// usual is the support that the drop had at first.
	usual float64
}

func (r *rimFollower) fork() follower { return new(*r) }

func (r *rimFollower) blob() blob {
	outline := r.last.polygon()
	return blob{outline: outline, cut: reachesBorder(outline.bounds(), r.picture)}
}

func (r *rimFollower) find(f *frame.Frame, p path, n frame.Number) (blob, bool) {
	// Unlike a blob, some oval is always found, so one that was lost is not sought for long.
	const weakest, patience = 0.5, 2
	expected, reach := r.last.moved(p.expected(n).Sub(p.at)), r.last.radius()/2
	if p.sightings == 1 {
		reach *= 3
	}
	within := expected.polygon().bounds().Inset(-int(2 * reach)).Intersect(r.picture)
	if within.Empty() || p.missed > patience {
		return blob{}, false
	}
	r.read(f, within)
	o := r.near(expected, reach)
	if r.support(o) < weakest*r.usual {
		return blob{}, false
	}
	r.last = o
	return r.blob(), true
}
