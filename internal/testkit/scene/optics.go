package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Optics is a wide lens that looks at a flat scene. Its distortion follows the division
// model, which no fitted polynomial matches exactly.
type Optics struct {
	// Focal is in pixels, and X and Y are where the axis meets the picture.
	Focal, X, Y float64
	// Barrel shrinks what lies a focal length from the axis by about this part.
	Barrel float64
}

// A Pose places a flat scene before a lens. Its origin is at a point, in its own unit; it
// is then turned by so many degrees about the upright, the level and the lens's axis.
type Pose struct {
	Origin           r3.Vec
	Yaw, Pitch, Roll float64
}

func (p Pose) axes() (x, y r3.Vec) {
	turn := func(v r3.Vec) r3.Vec {
		v = r3.Rotate(v, p.Yaw*math.Pi/180, r3.Vec{Y: 1})
		v = r3.Rotate(v, p.Pitch*math.Pi/180, r3.Vec{X: 1})
		return r3.Rotate(v, p.Roll*math.Pi/180, r3.Vec{Z: 1})
	}
	return turn(r3.Vec{X: 1}), turn(r3.Vec{Y: 1})
}

// Pixel returns where a place in the scene appears.
func (o Optics) Pixel(p Pose, x, y float64) (float64, float64) {
	across, down := p.axes()
	ray := r3.Add(p.Origin, r3.Add(r3.Scale(x, across), r3.Scale(y, down)))
	u, v := ray.X/ray.Z, ray.Y/ray.Z
	shrink := 2 / (1 + math.Sqrt(1+4*o.Barrel*(u*u+v*v)))
	return o.X + o.Focal*u*shrink, o.Y + o.Focal*v*shrink
}

// View returns the picture of a scene.
func (o Optics) View(p Pose, scene Light) Light {
	across, down := p.axes()
	normal := r3.Cross(across, down)
	return func(x, y float64) float64 {
		u, v := (x-o.X)/o.Focal, (y-o.Y)/o.Focal
		ray := r3.Vec{X: u, Y: v, Z: 1 - o.Barrel*(u*u+v*v)}
		distance := r3.Dot(normal, p.Origin) / r3.Dot(normal, ray)
		if distance <= 0 {
			return 0
		}
		place := r3.Sub(r3.Scale(distance, ray), p.Origin)
		return scene(r3.Dot(place, across), r3.Dot(place, down))
	}
}

// Checkerboard has so many inner corners, a unit apart and centred on the origin, and a white
// rim on a grey ground. Its edges are blurred over a part of a square.
func Checkerboard(columns, rows int, blur float64) Light {
	wave := func(t float64) float64 {
		whole := math.Round(t)
		return max(-1, min(1, 2*(t-whole)/blur)) * float64(1-2*(int(whole)&1))
	}
	return func(x, y float64) float64 {
		beyond := max(math.Abs(x)-float64(columns+1)/2, math.Abs(y)-float64(rows+1)/2)
		switch {
		case beyond > 0.6:
			return 110
		case beyond > 0:
			return 210
		}
		return 125 + 85*wave(x+float64(columns-1)/2)*wave(y+float64(rows-1)/2)
	}
}

// WideLens has a field of about 93° across a picture of some size, and is a little off centre.
func WideLens(width, height int) Optics {
	w, h := float64(width), float64(height)
	return Optics{Focal: 0.58 * w, X: 0.51 * w, Y: 0.485 * h, Barrel: 0.25}
}

// BoardPoses show a board of 9×6 corners all over the picture of a WideLens.
var BoardPoses = []Pose{
	{Origin: r3.Vec{Z: 7}, Yaw: 5},
	{Origin: r3.Vec{X: -5, Y: -2.5, Z: 9}, Yaw: -25, Pitch: 15},
	{Origin: r3.Vec{X: 5, Y: -2.5, Z: 9}, Yaw: 25, Pitch: 20, Roll: 8},
	{Origin: r3.Vec{X: -5, Y: 3, Z: 9}, Yaw: -20, Pitch: -20, Roll: -10},
	{Origin: r3.Vec{X: 5, Y: 3, Z: 9}, Yaw: 30, Pitch: -15},
	{Origin: r3.Vec{Z: 11}, Pitch: 35, Roll: 80},
}
