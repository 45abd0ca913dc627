package track

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// A quadrant is a marker of four sectors, dark and light by turns. It is a patch that stays
// inside the marker, and whose centre is found again whenever its look changes.
type quadrant struct {
	*patch
	radius float64
}

const (
	minQuadrant = 4
	maxQuadrant = 60
)

// findQuadrant returns the centre and radius of a marker near a point. The radius is 0 if there is
// none. One that is expected may lie further off, and be less perfect.
func (o opening) findQuadrant(at marks.Point, expected bool, noise float64) (centre marks.Point, radius float64) {
	reach, flaw := 3, 1.0
	if expected {
		reach, flaw = 8, 3
	}
	s := o.load(o.first, around(at, float64(reach+minQuadrant+2)/min(1, o.aspect)))
	var best float64
	for i := range (2*reach + 1) * (2*reach + 1) {
		p := at.Add(marks.Point{X: float64(i%(2*reach+1) - reach), Y: float64(i/(2*reach+1) - reach)})
		if r := readRing(s, o.pose(p), minQuadrant, 12); r.share > 0.5 && cmplx.Abs(r.second) > best {
			centre, best = p, cmplx.Abs(r.second)
		}
	}
	if best*best < 9*noise {
		return centre, 0
	}
	centre, _ = symmetryCentre(s, o.pose(centre), minQuadrant)
	s = o.load(o.first, around(centre, (maxQuadrant+2)/min(1, o.aspect)))
	inner, sharpest := readRing(s, o.pose(centre), minQuadrant, 48), 0.0
	for r := float64(minQuadrant); r <= maxQuadrant; r++ {
		ring := readRing(s, o.pose(centre), r, 48)
		// A checkerboard would go on, but its corner is no longer alone.
		if ring.share < 0.78-0.06*flaw || real(ring.second/inner.second) < 0.75 || math.Abs(cmplx.Phase(ring.second/inner.second)) > 0.3 {
			break
		}
		radius, sharpest = r, max(sharpest, ring.sharpness)
	}
	// A smooth saddle has the two waves, but not the edges.
	if radius == 0 || !expected && (radius == minQuadrant || sharpest < 0.1) {
		return centre, 0
	}
	centre, found := symmetryCentre(s, o.pose(centre), radius-1)
	if !found || !s.has(centre) || distance(centre, at) > float64(reach)+0.5 {
		return centre, 0
	}
	// The gap between two dots is as light in its middle as at its ends.
	if outer := readRing(s, o.pose(centre), radius-1, 48); math.Abs(s.at(centre)-outer.mean) > 0.25*flaw*cmplx.Abs(outer.second) ||
		asymmetry(s, o.pose(centre), radius-1) > 0.02*flaw+2*blurredNoise*noise/(best*best) {
		return centre, 0
	}
	return centre, radius
}

// A ring is the brightness round a circle, as a Fourier series.
type ring struct {
	mean   float64
	second complex128
	// share is the second harmonic's part of the variance, and sharpness the sixth over the second.
	share, sharpness float64
}

func readRing(s *surface, p pose, radius float64, points int) ring {
	var second, sixth complex128
	var sum, squares float64
	turn, direction := cmplx.Rect(1, 2*math.Pi/float64(points)), complex(1, 0)
	for range points {
		at := p.place(marks.Point{X: real(direction), Y: imag(direction)}.Scale(radius))
		if !s.has(at) {
			return ring{}
		}
		v, twice := s.at(at), direction*direction
		second += complex(v, 0) * twice
		sixth += complex(v, 0) * twice * twice * twice
		sum, squares, direction = sum+v, squares+v*v, direction*turn
	}
	n, size := float64(points), cmplx.Abs(second)
	return ring{sum / n, second * complex(2/n, 0), 2 * size * size / max(1e-9, n*squares-sum*sum), cmplx.Abs(sixth) / max(1e-9, size)}
}

// symmetryCentre returns the point near a guess about which the picture is the same after half a
// turn. A marker's centre is that, from whatever side it is seen.
func symmetryCentre(s *surface, guess pose, radius float64) (centre marks.Point, found bool) {
	centre, m := guess.at, guess.toPixels()
	for range 12 {
		var normal matrix
		var pull marks.Point
		for y := 0.5; y < radius; y++ {
			for x := -math.Floor(radius); x <= radius; x++ {
				d := m.apply(marks.Point{X: x, Y: y})
				p, q := centre.Add(d), centre.Sub(d)
				if x*x+y*y > radius*radius || !s.has(p) || !s.has(q) {
					continue
				}
				here, there := s.at(p), s.at(q)
				g := s.slope(p, here).Sub(s.slope(q, there))
				normal = matrix{normal[0] + g.X*g.X, normal[1] + g.X*g.Y, normal[2] + g.X*g.Y, normal[3] + g.Y*g.Y}
				pull = pull.Add(g.Scale(there - here))
			}
		}
		step := normal.inverse().apply(pull)
		centre = centre.Add(step.Scale(1 / max(1, step.Length())))
		if !(distance(centre, guess.at) < 3) {
			break
		}
		if step.Length() < 1e-3 {
			return centre, true
		}
	}
	return guess.at, false
}

// asymmetry is the share of the variance round a centre that half a turn does not keep.
func asymmetry(s *surface, centre pose, radius float64) float64 {
	var here, there []float64
	w := disc(int(2 * radius))
	for i := range w.weights {
		u := w.offset(i)
		if p, q := centre.place(u), centre.place(u.Scale(-1)); u.Length() <= radius && s.has(p) && s.has(q) {
			here, there = append(here, s.at(p)), append(there, s.at(q))
		}
	}
	return (1 - stat.Correlation(here, there, nil)) / 2
}

func (q quadrant) learn(b *workbench, f *frame.Frame, m match) match {
	if !m.covered && (m.changed || q.isStale(m)) {
		m.at, _ = symmetryCentre(b.load(f, around(m.at, q.window.extent(m.pose)+3)), m.pose, q.radius-1)
	}
	return q.patch.learn(b, f, m)
}
