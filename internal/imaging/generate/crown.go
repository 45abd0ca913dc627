package generate

import "math"

// crownTime is when the crown has sunk back into the pool.
const crownTime = 46.0

func crownRadius(t float64) float64 { return 1.2 + 2.3*math.Pow(min(t, crownTime+10), 0.38) }

func crownHeight(t float64) float64 {
	return 9.5 * math.Pow(math.Sin(math.Pi*math.Pow(unit(t/crownTime), 0.62)), 1.15)
}

func beadRadius(t float64) float64 { return 0.1 + 0.085*math.Sqrt(t) }

// A wall is the crown's sheet at one time.
type wall struct{ foot, height, flare float64 }

func wallAt(t float64) wall {
	height := crownHeight(t)
	return wall{crownRadius(t), height, height * mix(0.62, 0.16, smoothStep(0, 34, t))}
}

// radius is that at a part of the height: a skirt, a waist and a flaring lip.
func (w wall) radius(part float64) float64 {
	low := (1 - part) * (1 - part)
	return w.foot + w.flare*part*part + 0.13*w.height*(low*low*low-0.5)
}

// peak is 1 at a finger, and 0 half way to the next.
func (s *splash) peak(angle float64) float64 {
	nearest := math.Pi
	slot := int(math.Floor(angle / (2 * math.Pi) * fingerCount))
	for i := slot - 1; i <= slot+1; i++ {
		turns := math.Floor(float64(i) / fingerCount)
		nearest = min(nearest, math.Abs(angle-s.fingers[i-int(turns)*fingerCount].angle-2*math.Pi*turns))
	}
	v := 1 - unit(nearest*fingerCount/math.Pi)
	return v * v
}

// rimHeight is the part of the wall's height that the rim has at an angle.
func (s *splash) rimHeight(angle float64) float64 {
	return 0.87 + 0.11*s.peak(angle) + 0.02*math.Sin(3*angle+s.fingers[0].length*9)
}

func (s *splash) rim(w wall, angle float64) point {
	part := s.rimHeight(angle)
	sin, cos := math.Sincos(angle)
	return point{w.radius(part) * cos, w.radius(part) * sin, part * w.height}
}

// tip returns the end of a finger.
func (s *splash) tip(f finger, t float64) point {
	w := wallAt(t)
	p, length := s.rim(w, f.angle), 0.27*w.height*f.length
	sin, cos := math.Sincos(f.angle)
	out := length * math.Sin(f.lean)
	return point{p.x + out*cos, p.depth + out*sin, p.z + length*math.Cos(f.lean)}
}

// crown draws one half of the crown.
func (c *canvas) crown(s *splash, t float64, half side) {
	w := wallAt(t)
	if t <= 0 || t >= crownTime || c.mirrored && half == far {
		return
	}
	c.sheet(s, w, t, half)
	const steps = 12 * fingerCount / 2
	thickness := beadRadius(t) * smoothStep(0, 1.6, w.height)
	rim := make([]ball, steps+1)
	for i := range rim {
		angle := float64(half) * math.Pi * float64(i) / steps
		rim[i] = c.ball(s.rim(w, angle), thickness*(0.62+0.2*s.peak(angle)))
	}
	chains := [][]ball{rim}
	for _, f := range s.fingers {
		if math.Sin(f.angle)*float64(half) >= 0 {
			root, tip := c.ball(s.rim(w, f.angle), 0.85*thickness), c.ball(s.tip(f, t), thickness)
			neck := ball{mix(root.x, tip.x, 0.6), mix(root.y, tip.y, 0.6), 0.5 * tip.radius}
			chains = append(chains, []ball{root, neck, {tip.x, tip.y, neck.radius}, tip, tip})
		}
	}
	c.tubes(chains...)
}

// sheet darkens what is seen through one half of the wall, by following each
// column of the picture up it.
func (c *canvas) sheet(s *splash, w wall, t float64, half side) {
	const levels, spokes = 56, 512
	var tops, ribs [spokes + 1]float64
	for i := range tops {
		angle := float64(half) * math.Acos(2*float64(i)/spokes-1)
		tops[i], ribs[i] = s.rimHeight(angle), s.peak(angle)
	}
	var radii, bands [levels + 1]float64
	for i := range radii {
		part := float64(i) / levels
		radii[i] = w.radius(part)
		bands[i] = 0.1 + 0.42*bell(part-0.08, 0.2) + 0.07*part*part*(1+math.Sin(34*part*part+0.5*t))
	}
	strength := c.opacity() * smoothStep(0, 2, w.height)
	reach := max(radii[0], radii[levels]) * c.camera.scale
	for x := max(0, int(c.camera.x-reach)); x < min(c.Width, int(c.camera.x+reach)+2); x++ {
		across, _ := c.camera.plane(x, 0)
		lastY, lastShade := math.NaN(), 0.0
		for i, r := range radii {
			cos, part := max(-1, min(across/r, 1)), float64(i)/levels
			spoke := (cos + 1) / 2 * (spokes - 1e-6)
			k := int(spoke)
			top, rib := mix(tops[k], tops[k+1], spoke-float64(k)), mix(ribs[k], ribs[k+1], spoke-float64(k))
			// The sheet is darkest where it is seen edge on.
			sin := math.Sqrt(1 - cos*cos)
			shade := min(0.86, (bands[i]+0.24*rib*part*part)/(0.16+0.84*sin)) * strength
			shade *= cover((r-math.Abs(across))*c.camera.scale, blur) * smoothStep(-0.02, 0.07, part)
			y := c.ball(point{0, float64(half) * r * sin, min(part, top) * w.height}, 0).y
			if i > 0 {
				c.shadeColumn(x, lastY, y, lastShade, shade)
			}
			lastY, lastShade = y, shade
			if part >= top {
				break
			}
		}
	}
}

func (c *canvas) shadeColumn(x int, fromY, toY, from, to float64) {
	if fromY > toY {
		fromY, toY, from, to = toY, fromY, to, from
	}
	for y := max(0, int(math.Ceil(fromY))); y < min(c.Height, int(math.Ceil(toY))); y++ {
		c.blend(y*c.Width+x, waterLevel, mix(from, to, (float64(y)-fromY)/(toY-fromY)))
	}
}
