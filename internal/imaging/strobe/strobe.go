// Package strobe cuts a moving object out of frames, to paste it along its path on one picture.
package strobe

import (
	"image"
	"math"
	"slices"

	"example.org/jlx/frame"
)

// A Sighting is where the object's tracked feature is in a frame.
type Sighting struct {
	Frame *frame.Frame
	At    image.Point
}

// A Cutter tells the object from the scene without it.
type Cutter struct {
	// Radius is how far from its feature the object reaches, in pixels. Nothing beyond is pasted.
	Radius int

	background *frame.Frame
	// noise is the usual difference of a still pixel from the background.
	noise int
	// patch is half the side of the square round the feature, which surely has some of the object.
	patch int
}

// NewCutter learns from a few sightings, which should be spread along the path. Patch is the
// side of the square that was tracked.
func NewCutter(sightings []Sighting, patch int) *Cutter {
	c := &Cutter{background: median(sightings), patch: patch / 2}
	c.noise = c.noiseIn(sightings)
	l := c.background.Layout
	c.Radius = max(3*patch, min(l.Width, l.Height)/4)
	var reaches []int
	for _, s := range sightings {
		reaches = append(reaches, c.moving(s).reachFrom(s.At))
	}
	// In some frames the object touches a hand, or what it hits.
	c.Radius = min(c.Radius, max(c.patch, quantile(reaches, 0.5)*5/4)+feather)
	return c
}

func quantile[T int | uint16](values []T, share float64) T {
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}

func median(sightings []Sighting) *frame.Frame {
	out, values := frame.New(sightings[0].Frame.Layout), make([]uint16, len(sightings))
	for y := range out.Height {
		for x := range out.Width {
			for channel := range out.Channels() {
				for i, s := range sightings {
					values[i] = s.Frame.Sample(x, y, channel)
				}
				out.SetSample(x, y, channel, quantile(values, 0.5))
			}
		}
	}
	return out
}

func (c *Cutter) noiseIn(sightings []Sighting) int {
	const across = 32
	var differences []int
	for _, s := range sightings {
		for i := range across * across {
			differences = append(differences, c.difference(s.Frame, i%across*s.Frame.Width/across, i/across*s.Frame.Height/across))
		}
	}
	return quantile(differences, 0.75)
}

func (c *Cutter) difference(f *frame.Frame, x, y int) (most int) {
	for channel := range f.Channels() {
		d := int(f.Sample(x, y, channel)) - int(c.background.Sample(x, y, channel))
		most = max(most, d, -d)
	}
	return most
}

func (c *Cutter) around(at image.Point, reach int) image.Rectangle {
	return image.Rect(at.X-reach, at.Y-reach, at.X+reach+1, at.Y+reach+1).Intersect(image.Rect(0, 0, c.background.Width, c.background.Height))
}

// moving returns the pixels that differ from the background and are joined to the feature.
// Where nothing stands out, that is the patch.
func (c *Cutter) moving(s Sighting) plane {
	area := c.around(s.At, c.Radius)
	differences := newPlane(area)
	for p := range points(area) {
		*differences.at(p) = c.difference(s.Frame, p.X, p.Y)
	}
	// This also evens out the colours of a mosaic.
	differences = differences.blurred(1)
	seeds := slices.Collect(points(c.around(s.At, min(c.patch, c.Radius))))
	var inPatch []int
	for _, p := range seeds {
		inPatch = append(inPatch, *differences.at(p))
	}
	contrast, least := quantile(inPatch, 0.9), 2*c.noise+1
	if contrast <= least {
		return flood(area, seeds, func(p image.Point) bool { return distance(p, s.At) <= float64(c.patch) })
	}
	threshold := max(least, contrast/5)
	return flood(area, seeds, func(p image.Point) bool { return *differences.at(p) > threshold })
}

// feather is how many pixels the pasted edge takes to fade.
const feather = 2

// Paste lays the object over dst. Its place must be within the frame.
func (c *Cutter) Paste(dst *frame.Frame, s Sighting) {
	// A blur reaches as far as it is asked to, so what it touches is the mask grown by that.
	mask := c.moving(s).filled().blurred(feather)
	for i, v := range mask.values {
		mask.values[i] = min(v, 1) * opaque
	}
	mask = mask.blurred(1)
	for p := range points(mask.area) {
		rim := max(0, min(1, (float64(c.Radius)-distance(p, s.At))/feather))
		share := rim * float64(*mask.at(p)) / opaque
		for channel := range dst.Channels() {
			under, over := float64(dst.Sample(p.X, p.Y, channel)), float64(s.Frame.Sample(p.X, p.Y, channel))
			dst.SetSample(p.X, p.Y, channel, uint16(math.Round(under+share*(over-under))))
		}
	}
}

func distance(a, b image.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }
