package track

import (
	"image"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// A pattern is a feature as it looked where tracking began. Every frame is
// compared with it, and never with the frame before, so errors do not add up.
type pattern struct {
	// value is the blurred patch, and dx and dy are its slopes, less whatever a
	// change of light could explain.
	value, dx, dy luma.Plane
	energy        float64
	// strong and weak are the energies of the slopes in the direction where
	// they are greatest, across, and at right angles to it.
	strong, weak float64
	across       marks.Point
	// edge says that only motion along across can be seen.
	edge bool
}

func newPattern(s *sampler, f *frame.Frame, centre marks.Point, shape image.Rectangle) *pattern {
	p := new(pattern)
	s.read(&p.value, f, centre, shape)
	s.filter(&p.dx, slope, blur)
	s.filter(&p.dy, blur, slope)
	p.prepare()
	return p
}

// crop returns the part of p that has the given shape.
func (p *pattern) crop(shape image.Rectangle) *pattern {
	part := &pattern{edge: p.edge}
	offset := shape.Min.Sub(p.value.Rect.Min)
	for _, planes := range [][2]*luma.Plane{{&part.value, &p.value}, {&part.dx, &p.dx}, {&part.dy, &p.dy}} {
		planes[0].Reshape(shape)
		for y := range shape.Dy() {
			copy(planes[0].Row(y), planes[1].Row(y + offset.Y)[offset.X:])
		}
	}
	part.prepare()
	return part
}

func (p *pattern) prepare() {
	level(&p.value)
	p.energy = energy(&p.value) + 1e-12
	for _, d := range []*luma.Plane{&p.dx, &p.dy} {
		level(d)
		floats.AddScaled(d.Values(), -floats.Dot(d.Values(), p.value.Values())/p.energy, p.value.Values())
	}
	xx, yy, xy := energy(&p.dx), energy(&p.dy), floats.Dot(p.dx.Values(), p.dy.Values())
	spread := math.Hypot((xx-yy)/2, xy)
	p.strong, p.weak = (xx+yy)/2+spread, (xx+yy)/2-spread
	p.across.Y, p.across.X = math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
}

// firmness is the energy of the slopes in the weakest direction that is used.
func (p *pattern) firmness() float64 {
	if p.edge {
		return p.strong
	}
	return p.weak
}

// visible returns the part of a displacement that p can reveal.
func (p *pattern) visible(d marks.Point) marks.Point {
	if !p.edge {
		return d
	}
	return p.across.Scale(d.X*p.across.X + d.Y*p.across.Y)
}

// A match is a place that looks like a pattern.
type match struct {
	at marks.Point
	// quality is the correlation, and gain the contrast relative to the pattern.
	quality, gain float64
}

// misfit is the energy that the pattern leaves unexplained, as a share of what
// it explains.
func (m match) misfit() float64 {
	if m.quality <= 0 {
		return math.Inf(1)
	}
	return 1/(m.quality*m.quality) - 1
}

// refine moves from start to the nearest best fit by Gauss-Newton steps. It
// returns the zero match if there is none within reach.
func (p *pattern) refine(s *sampler, patch *luma.Plane, f *frame.Frame, start marks.Point) match {
	const (
		steps   = 25
		reach   = 3
		settled = 1e-3
	)
	m, damping, previous := match{at: start}, 1.0, marks.Point{}
	for range steps {
		s.read(patch, f, m.at, p.value.Rect)
		level(patch)
		shared := floats.Dot(patch.Values(), p.value.Values())
		if shared <= 1e-9 {
			break
		}
		m.gain, m.quality = shared/p.energy, min(1, shared/math.Sqrt(p.energy*energy(patch)))
		step := p.displacement(patch).Scale(1 / m.gain)
		// A feature that has grown sharper than its pattern makes steps overshoot.
		if step.X*previous.X+step.Y*previous.Y < 0 && step.Length() > previous.Length()/2 {
			damping /= 2
		}
		previous = step
		m.at = m.at.Sub(step.Scale(damping / max(1, step.Length())))
		if !(m.at.Sub(start).Length() <= reach) {
			break
		}
		if step.Length()*damping < settled {
			return m
		}
	}
	if m.at.Sub(start).Length() <= reach && previous.Length() < 20*settled {
		return m
	}
	return match{}
}

// displacement solves the normal equations, along their eigenvectors.
func (p *pattern) displacement(patch *luma.Plane) marks.Point {
	x, y := floats.Dot(patch.Values(), p.dx.Values()), floats.Dot(patch.Values(), p.dy.Values())
	d := p.across.Scale((x*p.across.X + y*p.across.Y) / p.strong)
	if p.edge {
		return d
	}
	along := marks.Point{X: -p.across.Y, Y: p.across.X}
	return d.Add(along.Scale((x*along.X + y*along.Y) / p.weak))
}
