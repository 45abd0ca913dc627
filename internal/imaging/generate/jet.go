package generate

import "math"

// The closing crater throws up a jet. Its head pinches off as a drop, which
// flies freely and lands after the jet has sunk.
const (
	jetStart      = 42.0
	pinchTime     = 90.0
	jetEnd        = 144.0
	reboundSpeed  = 0.63
	reboundEnd    = jetStart + 2*reboundSpeed/gravity
	reboundRadius = 1.75
)

func reboundHeight(t float64) float64 {
	t -= jetStart
	return reboundSpeed*t - gravity*t*t/2
}

// A column is the jet at one time.
type column struct{ head, headRadius, neck, foot float64 }

func columnAt(t float64) column {
	j := column{
		head: reboundHeight(t), headRadius: reboundRadius,
		neck: mix(1, 0.12, smoothStep(jetStart+8, pinchTime+4, t)),
		foot: smoothStep(jetStart-4, jetStart+12, t) * smoothStep(jetEnd+4, jetEnd-30, t),
	}
	if t > pinchTime {
		sunk := (t - pinchTime) / (jetEnd - pinchTime)
		j.headRadius, j.neck = mix(0.35, 1.7, math.Sqrt(unit(2*sunk))), mix(0.85, 1, unit(2*sunk))
		j.head = mix(reboundHeight(pinchTime)-reboundRadius-0.3, -j.headRadius, 0.45*sunk+0.55*sunk*sunk)
	}
	return j
}

// radius is the jet's at a height.
func (j column) radius(z float64) float64 {
	above := z - j.head
	head := math.Sqrt(max(0, j.headRadius*j.headRadius-above*above))
	if above >= 0 {
		return head
	}
	girth := 1.45 + 0.9*math.Exp(-z/6) + 0.1*math.Sin(1.1*above) + 3*j.foot*math.Exp(-z/1.5)
	neck := j.neck * j.headRadius * 0.9
	stem := mix(neck, girth, smoothStep(0.6*j.headRadius, j.headRadius+min(5, j.head), -above))
	// The power mean rounds the corner between head and stem.
	stem *= smoothStep(0, 0.9*j.headRadius, -above)
	return math.Pow(math.Pow(head, 5)+math.Pow(stem, 5), 0.2)
}

func (c *canvas) jet(t float64) {
	if t > pinchTime {
		c.drop(point{z: reboundHeight(t)}, reboundRadius)
	}
	if t < jetStart-3 || t > jetEnd {
		return
	}
	j, scale := columnAt(t), c.camera.scale
	rising := smoothStep(jetStart-3, jetStart+1, t) * smoothStep(jetEnd, jetEnd-6, t)
	for y := range c.Height {
		_, z := c.camera.plane(0, y)
		if c.mirrored {
			z = -z
		}
		if z < 0 || z > j.head+j.headRadius {
			continue
		}
		radius := j.radius(z) * scale
		slope := (j.radius(z+0.5/scale) - j.radius(z-0.5/scale)) * scale
		steep := 1 / math.Sqrt(1+slope*slope)
		// At its foot the jet and its reflection become each other.
		opacity := rising * mix(0.62, c.opacity(), smoothStep(0, 2, z))
		for x := max(0, int(c.camera.x-radius-blur)); x < min(c.Width, int(c.camera.x+radius+blur)+1); x++ {
			dx := float64(x) - c.camera.x
			edge := cover((radius-math.Abs(dx))*steep, radius) * smoothStep(1.05, mix(0.5, 1.04, unit(z/1.6)), math.Abs(dx)/(radius+blur))
			c.blend(y*c.Width+x, lens(dx/(radius+1e-9)*steep, slope*steep*mix(0.45, 1, smoothStep(-2.5, -1, z-j.head)), unit(radius/2.5)), opacity*edge)
		}
	}
}
