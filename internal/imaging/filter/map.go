package filter

import (
	"math"

	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/workspace/marks"
)

// A Map takes the points of the recorded picture to those of a filtered one, or back.
// Wherever undistort stands in a chain, it acts as if it came first: so a map is
// the correction of a lens, if any, and then an affine map.
type Map struct {
	affine
	lens *lens.Model
	// back says that the lens distorts, after the affine map.
	back      bool
	magnifies bool
	history   *history
}

// Identity leaves every point where it is.
var Identity = Map{affine: affine{XX: 1, YY: 1}}

// offPicture stands for a point that a lens model does not reach.
const offPicture = -1 << 20

// Apply returns where a point goes.
func (m Map) Apply(x, y float64) (float64, float64) {
	if m.back {
		return m.lens.Distort(m.affine.Apply(x, y))
	}
	x, y = m.lens.Undistort(x, y)
	if m.lens != nil && math.IsNaN(x) {
		return offPicture, offPicture
	}
	return m.affine.Apply(x, y)
}

// Point is Apply for a mark's point.
func (m Map) Point(p marks.Point) marks.Point {
	p.X, p.Y = m.Apply(p.X, p.Y)
	return p
}

// Inverse returns the map that undoes m.
func (m Map) Inverse() Map {
	m.affine, m.back = m.affine.Inverse(), !m.back
	return m
}

// Magnifies reports whether the filters enlarge motion, which the map leaves out.
func (m Map) Magnifies() bool { return m.magnifies }

// Step returns what a short step from (x, y) becomes.
func (m Map) Step(x, y, dx, dy float64) (float64, float64) {
	if m.lens == nil {
		return m.XX*dx + m.XY*dy, m.YX*dx + m.YY*dy
	}
	const half = 1e-3
	aheadX, aheadY := m.Apply(x+half*dx, y+half*dy)
	behindX, behindY := m.Apply(x-half*dx, y-half*dy)
	return (aheadX - behindX) / (2 * half), (aheadY - behindY) / (2 * half)
}
