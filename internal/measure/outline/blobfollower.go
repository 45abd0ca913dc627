package outline

import (
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A blobFollower follows an object that is darker, or brighter, than its background.
type blobFollower struct {
	*segmenter
	last blob
	// clarity is the share of the first outline that has a full step across it.
	clarity float64
	// watch is nil if no mirror is sought.
	watch *mirrorWatch
}

// plain is the clarity of an object that needs no second thought.
const plain = 0.75

// follower returns nil if no object is at a point. All other fixtures become background.
func (c *scenery) follower(f *frame.Frame, at marks.Point) *blobFollower {
	whole := pick(c.background(c.spans), f, at)
	if whole == nil || whole.clarity < plain {
		// It may itself be fixed, and joined to something faint that spans the picture.
		if alone := pick(c.background(func(region) bool { return false }), f, at); alone != nil && alone.clarity >= plain && !alone.last.cut {
			return alone
		}
	}
	if whole == nil {
		return nil
	}
	// What reaches the border and never changes is a needle or a stand, if the object is there without it.
	moving := pick(c.background(func(region) bool { return true }), f, at)
	isFree := moving != nil && moving.last.outline.contains(at) && moving.clarity >= 0.9*whole.clarity
	return pick(c.background(func(r region) bool {
		isPart := slices.ContainsFunc(r.pixels, func(i int) bool { return whole.owners[i] == whole.last.mark })
		return !isPart || c.spans(r) || isFree && reachesBorder(r.bounds, c.still.rect)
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
		if d := blob.outline.closedAgainst(s.isWall).distance(at); d < least && !b.plate.rect.In(blob.outline.bounds()) {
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
		if math.Abs(s.soft.sample(beyond)) < edge/2 || !beyond.Nearest().In(s.soft.rect) {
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
		if f.last.cut {
			w /= 2
		}
		return w
	}
	return weight(b) > weight(other)
}

func (b *blobFollower) findsMirror() bool {
	if b.watch == nil {
		return false
	}
	y, found := b.watch.see(b.last.outline, &b.soft)
	if found {
		b.mirror = y
	}
	return found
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
