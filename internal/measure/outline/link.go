package outline

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A path is what is known of an object's motion, in pixels and camera frames.
type path struct {
	object       int
	at, velocity marks.Point
	diameter     float64
	// room is how far it is likely to be to any other object.
	room float64
	// last is the frame in which it was last seen, and missed counts those searched since.
	last              frame.Number
	sightings, missed int
}

func (p path) expected(n frame.Number) marks.Point {
	return p.at.Add(p.velocity.Scale(float64(n - p.last)))
}

// reach is how far from there it may be. One that was seen only once may be going anywhere, fast.
func (p path) reach(n frame.Number) float64 {
	if p.sightings == 1 && p.missed == 0 {
		return max(24+4*p.diameter, p.room)
	}
	return 4 + 0.75*p.diameter + p.velocity.Length()*math.Abs(float64(n-p.last))/2
}

func (p *path) see(n frame.Number, at marks.Point, diameter float64) {
	if p.sightings > 0 && n != p.last {
		step := at.Sub(p.at).Scale(1 / float64(n-p.last))
		// A step within the object's own size may be jitter, which is best averaged.
		weight := 1.0
		if p.sightings > 1 && step.Length() < diameter/2 {
			weight = 0.4
		}
		p.velocity = p.velocity.Add(step.Sub(p.velocity).Scale(weight))
	}
	p.at, p.diameter, p.last, p.missed = at, diameter, n, 0
	p.sightings++
}

// A linker gives an object the same number in every frame.
type linker struct {
	paths   []path
	objects int
	// area is that of the picture.
	area float64
}

// A match is a path and a blob that may be the same object.
type match struct {
	path, blob int
	cost       float64
}

// link returns the number of each blob. The likeliest matches are made first.
func (l *linker) link(n frame.Number, blobs []blob) []int {
	const memory = 12
	centres, diameters, order := make([]marks.Point, len(blobs)), make([]float64, len(blobs)), make([]int, len(blobs))
	for i, b := range blobs {
		centres[i], diameters[i], order[i] = b.outline.centroid(), diameterOf(b.outline.area()), i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(centres[a].X, centres[b].X) })
	matches := l.matches(n, centres, diameters, order)
	for k := range l.paths {
		l.paths[k].missed++
	}
	objects := make([]int, len(blobs))
	for _, m := range matches {
		if p := &l.paths[m.path]; p.missed > 0 && objects[m.blob] == 0 {
			p.see(n, centres[m.blob], diameters[m.blob])
			objects[m.blob] = p.object
		}
	}
	l.paths = slices.DeleteFunc(l.paths, func(p path) bool { return p.missed > min(memory, 2*p.sightings) })
	for _, i := range order {
		if objects[i] == 0 {
			l.objects++
			p := path{object: l.objects, room: math.Sqrt(l.area/float64(len(blobs))) / 2}
			p.see(n, centres[i], diameters[i])
			l.paths, objects[i] = append(l.paths, p), p.object
		}
	}
	return objects
}

// matches returns those within reach, likeliest first. Order lists the blobs from left to right.
func (l *linker) matches(n frame.Number, centres []marks.Point, diameters []float64, order []int) (matches []match) {
	for k, p := range l.paths {
		expected, reach := p.expected(n), p.reach(n)
		first := sort.Search(len(order), func(j int) bool { return centres[order[j]].X >= expected.X-reach })
		for _, i := range order[first:] {
			offset := centres[i].Sub(expected)
			if offset.X > reach {
				break
			}
			if offset.Dot(offset) > reach*reach {
				continue
			}
			// An object may change its size, or jump, but hardly both at once.
			miss, growth := offset.Length(), math.Abs(math.Log((diameters[i]+1)/(p.diameter+1)))
			if growth < 0.3 || miss < max(p.diameter, diameters[i])/2+2 {
				matches = append(matches, match{k, i, miss + growth*(8+2*p.diameter) + float64(p.missed)})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(a.cost, b.cost) })
	return matches
}
