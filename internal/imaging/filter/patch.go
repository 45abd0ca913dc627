package filter

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"
	"sync"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

const (
	// patchReach is how far, in pixels each way, a patch is looked for.
	patchReach = 64
	// The search begins in pictures halved at most so often, and never to a
	// patch of fewer than coarsePixels: too few to tell one place from another.
	maxHalvings  = 4
	coarsePixels = 256
	// leads is the number of coarse matches that are followed up.
	leads = 8
)

// A patch is a rectangle of one frame, to be found in others.
type patch struct {
	area image.Rectangle
	// levels holds its brightness less the mean, each level half the one before.
	levels   []plane
	searches sync.Pool
}

// A search is the memory for finding a patch once.
type search struct {
	levels  [maxHalvings + 1]plane
	row     []byte
	matches []match
}

// A match is a place in a search's level, and its correlation with the patch.
type match struct {
	at    image.Point
	score float64
}

func newPatch(f *frame.Frame, area image.Rectangle) *patch {
	p := &patch{area: area, levels: make([]plane, 1)}
	p.searches.New = func() any { return new(search) }
	p.levels[0].load(f, area, new([]byte))
	for last := p.levels[0]; len(p.levels) <= maxHalvings && len(last.values) >= 4*coarsePixels && min(last.width, last.height) >= minPatch; {
		var half plane
		half.halve(last)
		p.levels, last = append(p.levels, half), half
	}
	for _, level := range p.levels {
		level.subtractMean()
	}
	return p
}

func (p *patch) isFlat() bool {
	return slices.Min(p.levels[0].values) == slices.Max(p.levels[0].values)
}

// chance returns a correlation that the best of all places in noise stays under. It is
// higher for a small patch, and for one whose neighbouring pixels are alike.
func (p *patch) chance() float64 {
	const deviations, least, most = 5.5, 0.2, 0.8
	var energy, across, down float64
	t := p.levels[0]
	for y := range t.height {
		for x, v := range t.row(y) {
			energy += float64(v) * float64(v)
			if x > 0 && y > 0 {
				across += float64(v) * float64(t.row(y)[x-1])
				down += float64(v) * float64(t.row(y - 1)[x])
			}
		}
	}
	across, down = across/energy, down/energy
	independent := float64(len(t.values)) / ((1 + 2*across*across) * (1 + 2*down*down))
	return max(least, min(most, deviations/math.Sqrt(independent)))
}

// A sighting is how far a patch has moved, and its correlation with what is there.
type sighting struct {
	dx, dy, score float64
	// atLimit says that a better match may lie beyond the search.
	atLimit bool
}

func (p *patch) find(ctx context.Context, f *frame.Frame) (sighting, error) {
	s := p.searches.Get().(*search)
	defer p.searches.Put(s)
	s.levels[0].load(f, p.area.Inset(-patchReach), &s.row)
	top := len(p.levels) - 1
	for i := range top {
		s.levels[i+1].halve(s.levels[i])
	}

	s.matches = s.matches[:0]
	for y := range 2*patchReach>>top + 1 {
		if err := pace.Yield(ctx); err != nil {
			return sighting{}, err
		}
		for x := range 2*patchReach>>top + 1 {
			s.matches = append(s.matches, p.match(s, top, image.Pt(x, y)))
			s.keepBest(leads)
		}
	}
	for level := top - 1; level >= 0; level-- {
		for i, m := range s.matches {
			if err := pace.Yield(ctx); err != nil {
				return sighting{}, err
			}
			s.matches[i] = p.hillClimb(s, level, m.at.Mul(2))
		}
		s.keepBest(1 << level)
	}
	best := s.matches[0].at
	dx, dy := p.refine(s.levels[0], best)
	inside := best.In(image.Rect(1, 1, 2*patchReach, 2*patchReach))
	return sighting{float64(best.X-patchReach) + dx, float64(best.Y-patchReach) + dy, s.matches[0].score, !inside}, nil
}

func (s *search) keepBest(n int) {
	slices.SortFunc(s.matches, func(a, b match) int { return cmp.Compare(b.score, a.score) })
	s.matches = s.matches[:min(n, len(s.matches))]
}

func (p *patch) match(s *search, level int, at image.Point) match {
	// Among equal matches, as along a straight edge, the smallest move wins.
	moved := at.Mul(1 << level).Sub(image.Pt(patchReach, patchReach))
	return match{at, s.levels[level].correlation(p.levels[level], at) - 1e-7*float64(moved.X*moved.X+moved.Y*moved.Y)}
}

// hillClimb returns the best match that is reached by going uphill from a place.
func (p *patch) hillClimb(s *search, level int, from image.Point) match {
	places := image.Rect(0, 0, 2*patchReach>>level+1, 2*patchReach>>level+1)
	best := p.match(s, level, from)
	for {
		for _, step := range [...]image.Point{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}} {
			if at := from.Add(step); at.In(places) {
				if m := p.match(s, level, at); m.score > best.score {
					best = m
				}
			}
		}
		if best.at == from {
			return best
		}
		from = best.at
	}
}

// refine returns the fraction of a pixel to add to a match: the least-squares
// fit of the patch and its two gradients to what is there, which allows for a
// change of brightness and contrast.
func (p *patch) refine(scene plane, at image.Point) (dx, dy float64) {
	var products [3][4]float64
	var sums [4]float64
	t := p.levels[0]
	for y := 1; y < t.height-1; y++ {
		above, row, below, seen := t.row(y-1), t.row(y), t.row(y+1), scene.row(at.Y + y)[at.X:]
		for x := 1; x < t.width-1; x++ {
			terms := [4]float64{float64(row[x]), float64(row[x-1]-row[x+1]) / 2, float64(above[x]-below[x]) / 2, float64(seen[x])}
			for i := range products {
				for j, term := range &terms {
					products[i][j] += terms[i] * term
				}
				sums[i] += terms[i]
			}
			sums[3] += terms[3]
		}
	}
	for i := range products {
		for j := range sums {
			products[i][j] -= sums[i] * sums[j] / float64((t.width-2)*(t.height-2))
		}
	}
	// Damping settles the direction along a straight edge, which nothing else does.
	damping := 1e-4 * (products[1][1] + products[2][2])
	products[1][1] += damping
	products[2][2] += damping
	fit := solve(products)
	dx, dy = fit[1]/fit[0], fit[2]/fit[0]
	if math.Abs(dx) <= 1 && math.Abs(dy) <= 1 {
		return dx, dy
	}
	return 0, 0
}

// solve eliminates in a symmetric system that has its right side as last column.
func solve(m [3][4]float64) [3]float64 {
	for pivot := range m {
		for i := range m {
			if factor := m[i][pivot] / m[pivot][pivot]; i != pivot {
				for j := range m[i] {
					m[i][j] -= factor * m[pivot][j]
				}
			}
		}
	}
	return [3]float64{m[0][3] / m[0][0], m[1][3] / m[1][1], m[2][3] / m[2][2]}
}
