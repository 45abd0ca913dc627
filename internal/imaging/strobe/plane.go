package strobe

import (
	"image"
	"iter"
)

// opaque is the value of a pixel that is within a mask.
const opaque = 255

// A plane has a number for each pixel of an area.
type plane struct {
	area   image.Rectangle
	values []int
}

func newPlane(area image.Rectangle) plane { return plane{area, make([]int, area.Dx()*area.Dy())} }

func (p plane) at(pixel image.Point) *int {
	return &p.values[(pixel.Y-p.area.Min.Y)*p.area.Dx()+pixel.X-p.area.Min.X]
}

func points(area image.Rectangle) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				if !yield(image.Pt(x, y)) {
					return
				}
			}
		}
	}
}

// blurred returns the mean of the square that reaches so far from each pixel.
func (p plane) blurred(reach int) plane {
	out := newPlane(p.area)
	for pixel := range points(p.area) {
		square, sum := image.Rectangle{Min: pixel, Max: pixel.Add(image.Pt(1, 1))}.Inset(-reach).Intersect(p.area), 0
		for other := range points(square) {
			sum += *p.at(other)
		}
		*out.at(pixel) = sum / (square.Dx() * square.Dy())
	}
	return out
}

// flood returns the mask of the pixels that can be reached from seeds over those that belong.
func flood(area image.Rectangle, seeds []image.Point, belongs func(image.Point) bool) plane {
	mask := newPlane(area)
	for len(seeds) > 0 {
		p := seeds[len(seeds)-1]
		seeds = seeds[:len(seeds)-1]
		if p.In(area) && *mask.at(p) == 0 && belongs(p) {
			*mask.at(p) = opaque
			seeds = append(seeds, image.Pt(p.X-1, p.Y), image.Pt(p.X+1, p.Y), image.Pt(p.X, p.Y-1), image.Pt(p.X, p.Y+1))
		}
	}
	return mask
}

// filled returns a mask with its holes, such as the clear middle of a drop.
func (p plane) filled() plane {
	var border []image.Point
	for pixel := range points(p.area) {
		if !pixel.In(p.area.Inset(1)) {
			border = append(border, pixel)
		}
	}
	out := flood(p.area, border, func(pixel image.Point) bool { return *p.at(pixel) == 0 })
	for i, v := range out.values {
		out.values[i] = opaque - v
	}
	return out
}

// reachFrom returns the distance to the farthest pixel of a mask.
func (p plane) reachFrom(centre image.Point) (reach int) {
	for pixel := range points(p.area) {
		if *p.at(pixel) != 0 {
			reach = max(reach, int(distance(pixel, centre))+1)
		}
	}
	return reach
}
