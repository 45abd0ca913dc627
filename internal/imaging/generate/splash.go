package generate

import "math"

// A splash holds what the seed decides: the crown's points, and the droplets
// that they throw.
type splash struct {
	fingers  [fingerCount]finger
	droplets []droplet
}

const fingerCount = 19

type finger struct{ angle, length, lean float64 }

// A droplet flies freely from its birth on.
type droplet struct {
	birth, radius float64
	from, speed   point
}

func newSplash(seed uint64) *splash {
	r, s := newRandom(seed, -1), &splash{}
	for i := range s.fingers {
		s.fingers[i] = finger{2 * math.Pi * (float64(i) + r.between(0.3, 0.7)) / fingerCount, r.between(0.65, 1.3), r.between(0.4, 0.75)}
	}
	for _, f := range s.fingers {
		// Early droplets are small and fast.
		for birth := r.between(0.8, 2); birth < 22; birth += r.between(1.6, 4) + birth*0.55 {
			from := s.tip(f, birth)
			speed, lean := r.between(0.85, 1.2)*2/(1+birth/3.4), f.lean+r.between(-0.15, 0.2)
			sin, cos := math.Sincos(f.angle + r.between(-0.08, 0.08))
			out := speed * math.Sin(lean)
			s.droplets = append(s.droplets, droplet{birth, r.between(0.75, 1.15) * beadRadius(birth), from, point{out * cos, out * sin, speed * math.Cos(lean)}})
		}
	}
	return s
}

func (d droplet) at(t float64) point {
	t -= d.birth
	return point{d.from.x + d.speed.x*t, d.from.depth + d.speed.depth*t, d.from.z + d.speed.z*t - gravity*t*t/2}
}

// paintLiquid draws all that is above the pool at time t, from the back.
func (c *canvas) paintLiquid(s *splash, t float64) {
	c.droplets(s, t, far)
	c.crown(s, t, far)
	c.drop(point{z: dropHeight(t)}, dropRadius)
	c.jet(t)
	c.crown(s, t, near)
	c.droplets(s, t, near)
}

// A side is the sign of depth in one half of the splash.
type side float64

const near, far side = -1, 1

func (c *canvas) droplets(s *splash, t float64, half side) {
	for _, d := range s.droplets {
		if p := d.at(t); t >= d.birth && p.depth*float64(half) >= 0 {
			c.drop(p, d.radius)
		}
	}
}
