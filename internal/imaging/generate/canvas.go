package generate

import (
	"math"

	"example.org/jlx/frame"
)

// A canvas draws backlit water, which bends the light away at its edges and
// passes it in the middle. Outlines only darken and middles only brighten, so
// overlapping shapes merge without seams.
type canvas struct {
	*frame.Frame
	camera camera
	// behind is the picture without the liquid.
	behind *frame.Frame
	// mirrored draws the reflection in the pool instead.
	mirrored bool
}

const (
	waterLevel = 16
	// blur is the width of an edge in pixels.
	blur = 1.6
)

// ball places a sphere, or its reflection.
func (c *canvas) ball(p point, radius float64) ball {
	if c.mirrored {
		p.z = -p.z
	}
	return c.camera.ball(p, radius)
}

func (c *canvas) opacity() float64 {
	if c.mirrored {
		return 0.42
	}
	return 1
}

// cover says how much of a pixel lies in a shape, given how far inside it is.
// Shapes thinner than the blur fade rather than swell.
func cover(inside, radius float64) float64 {
	return smoothStep(-blur/2, blur/2, inside) * unit(2*radius/blur)
}

// stroke visits the pixels of the tube from a to b, with their offsets from its
// axis and its radius there.
func (c *canvas) stroke(a, b ball, visit func(i int, dx, dy, radius float64)) {
	reach := max(a.radius, b.radius) + blur
	alongX, alongY := b.x-a.x, b.y-a.y
	perLength := 1 / (alongX*alongX + alongY*alongY + 1e-9)
	left, right := max(0, int(min(a.x, b.x)-reach)), min(c.Width-1, int(max(a.x, b.x)+reach))
	for y := max(0, int(min(a.y, b.y)-reach)); y <= min(c.Height-1, int(max(a.y, b.y)+reach)); y++ {
		for x := left; x <= right; x++ {
			dx, dy := float64(x)-a.x, float64(y)-a.y
			part := unit((dx*alongX + dy*alongY) * perLength)
			dx, dy = dx-part*alongX, dy-part*alongY
			if dx*dx+dy*dy < reach*reach {
				visit(y*c.Width+x, dx, dy, mix(a.radius, b.radius, part))
			}
		}
	}
}

func (c *canvas) darken(a, b ball) {
	c.stroke(a, b, func(i int, dx, dy, radius float64) {
		covered := c.opacity() * cover(radius-math.Sqrt(dx*dx+dy*dy), radius)
		c.Pix[i] = min(c.Pix[i], grey(mix(float64(c.behind.Pix[i]), waterLevel, covered)))
	})
}

func (c *canvas) brighten(a, b ball) {
	c.stroke(a, b, func(i int, dx, dy, radius float64) {
		if d := math.Sqrt(dx*dx+dy*dy) / radius; d < 1 {
			c.Pix[i] = max(c.Pix[i], grey(waterLevel+unit(radius/2)*(60*(1-d*d)+125*smoothStep(0.55, 0, d))))
		}
	})
}

// tubes draws chains of balls as one body.
func (c *canvas) tubes(chains ...[]ball) {
	passes := []func(a, b ball){c.darken, c.brighten}
	if c.mirrored {
		passes = passes[:1]
	}
	for _, pass := range passes {
		for _, chain := range chains {
			for i := 1; i < len(chain); i++ {
				pass(chain[i-1], chain[i])
			}
		}
	}
}

// drop draws the part of a sphere that is above the pool.
func (c *canvas) drop(p point, radius float64) {
	b, foot := c.ball(p, radius), c.ball(point{p.x, p.depth, 0}, 0)
	// The waterline is the near half of the circle in which the sphere meets the pool.
	wet := max(0, radius*radius-p.z*p.z) * c.camera.scale * c.camera.scale
	if p.z < -radius || c.mirrored && p.z < 0 {
		return
	}
	c.stroke(b, b, func(i int, dx, dy, r float64) {
		covered := c.opacity() * cover(r-math.Sqrt(dx*dx+dy*dy), r)
		if p.z < radius && !c.mirrored {
			covered *= cover(foot.y+tilt*math.Sqrt(max(0, wet-dx*dx))-b.y-dy, r)
		}
		if c.mirrored {
			dy = -dy
		}
		c.blend(i, lens(dx/r, dy/r, unit(r/2.5)), covered)
	})
}

func (c *canvas) blend(i int, level, part float64) {
	c.Pix[i] = grey(mix(float64(c.Pix[i]), level, part))
}

// lens is the level of a point of a round body of water whose outline is the
// unit circle: the lamp's image in the middle, the pool's below, and a glint.
// Detail fades all that in a body too small to show it.
func lens(x, y, detail float64) float64 {
	d := math.Sqrt(x*x + y*y)
	lamp := 178*smoothStep(0.44, 0.2, math.Sqrt(x*x+1.25*(y-0.03)*(y-0.03))) + 52*smoothStep(0.9, 0.1, d)
	rim := smoothStep(0.62, 0.84, d) * smoothStep(0.97, 0.86, d) * (18 + 70*smoothStep(0.1, 0.9, y+0.3*x))
	glint := 190 * smoothStep(0.014, 0.002, (x+0.42)*(x+0.42)+(y+0.52)*(y+0.52))
	return waterLevel + detail*min(lamp+rim+glint, 226)
}
