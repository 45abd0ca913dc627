package generate

// tilt is how much of the pool's depth shows as height. The projection is
// oblique, so that heights stay true to the ruler.
const tilt = 0.27

// A point is to the right of the impact, behind it and above the pool.
type point struct{ x, depth, z float64 }

// A camera takes the scene to picture coordinates.
type camera struct {
	// scale is in pixels per millimetre.
	scale float64
	// x and y are where the drop hits.
	x, y float64
}

func newCamera(width, height int) camera {
	scale := float64(min(width, height)) / sceneSize
	spare := float64(height) - sceneSize*scale
	return camera{scale: scale, x: float64(width-1) / 2, y: 0.73*sceneSize*scale + 0.7*spare - 0.5}
}

// A ball is a sphere as the picture shows it.
type ball struct{ x, y, radius float64 }

func (c camera) ball(p point, radius float64) ball {
	return ball{c.x + p.x*c.scale, c.y - (p.z+tilt*p.depth)*c.scale, radius * c.scale}
}

// plane returns the point that a pixel shows in the plane of the fall.
func (c camera) plane(x, y int) (across, up float64) {
	return (float64(x) - c.x) / c.scale, (c.y - float64(y)) / c.scale
}
