package track

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/workspace/marks"
)

// ErrNoTexture marks a patch whose motion cannot be seen.
var ErrNoTexture = errors.New("no texture")

// autoSizes are the sides of patch that are tried when none is asked for.
var autoSizes = []int{21, 31, 45, 63, 91}

// What white noise of unit variance leaves in a pixel of a blurred patch, and
// in its slope.
const (
	blurredNoise = 0.156
	slopeNoise   = 0.146
)

// A texture is a pattern with the variance of the noise in its frame.
type texture struct {
	*pattern
	size  int
	noise float64
}

// stands reports whether slopes of this energy are more than noise would give.
func (t texture) stands(energy float64) bool {
	return energy > (1.25+12/float64(t.size))*t.slopeNoise()
}

func (t texture) slopeNoise() float64 { return slopeNoise * t.noise * float64(len(t.value.Values())) }

// pinned reports whether the patch shows motion in both directions. A slanted
// edge has a trace of slope along it, from the steps of its pixels.
func (t texture) pinned() bool { return t.stands(t.weak) && t.weak > 0.01*t.strong }

// scatter predicts the error of a position, in pixels.
func (t texture) scatter() float64 {
	return math.Sqrt(t.noise*t.firmness()) / (t.firmness() - t.slopeNoise())
}

// misfit predicts that of a match in another frame.
func (t texture) misfit() float64 {
	noise := blurredNoise * t.noise * float64(len(t.value.Values()))
	return 2 * noise / max(t.energy-noise, noise)
}

// chooseTexture returns the smallest patch round centre that gives precise
// positions, or else the best one. next is the following frame, or nil.
func chooseTexture(s *sampler, f, next *frame.Frame, centre marks.Point, seed Seed) (texture, error) {
	const precise = 0.02
	sizes := autoSizes
	if seed.Size != 0 {
		sizes = []int{seed.Size}
	}
	var best, edge texture
	for _, size := range sizes {
		shape := square(size / 2).Intersect(room(f.Layout, centre))
		if min(shape.Dx(), shape.Dy()) < 3 {
			break
		}
		t := texture{pattern: newPattern(s, f, centre, shape), size: size}
		t.noise = min(spatialNoise(f, centre, shape), temporalNoise(s, t.pattern, next, centre))
		switch {
		case !t.pinned():
			if edge.pattern == nil && t.stands(t.strong) {
				edge, t.edge = t, true
			}
		// A larger patch takes in more background, so it must be clearly better.
		case best.pattern == nil || t.scatter() < 0.7*best.scatter():
			best = t
		}
		if best.pattern != nil && best.scatter() < precise || seed.Edge && edge.pattern != nil && best.pattern == nil {
			break
		}
	}
	switch {
	case best.pattern != nil:
		return best, nil
	case edge.pattern == nil:
		return best, fmt.Errorf("the patch at %.6g,%.6g has %w to follow: choose a spot, a corner or a speckled surface, or a larger patch size", seed.At.X, seed.At.Y, ErrNoTexture)
	case !seed.Edge:
		return best, fmt.Errorf("the patch at %.6g,%.6g is a straight edge, with %w along it: choose a spot or a corner, or a larger patch size", seed.At.X, seed.At.Y, ErrNoTexture)
	}
	return edge, nil
}

// room returns the offsets from centre whose blur is drawn from the picture,
// and hardly from its mirror image.
func room(l frame.Layout, centre marks.Point) image.Rectangle {
	at := image.Pt(int(math.Round(centre.X)), int(math.Round(centre.Y)))
	return image.Rect(0, 0, l.Width, l.Height).Inset(2).Sub(at)
}

// spatialNoise estimates the variance of the noise from the roughness of one
// frame. Fine texture passes for noise, so the estimate may be too high.
func spatialNoise(f *frame.Frame, centre marks.Point, shape image.Rectangle) float64 {
	// In a mosaic, only every second pixel is of the same colour.
	step, channel := 1, f.Channels()/2
	if f.Pixel.IsBayer() {
		step = 2
	}
	r := shape.Add(image.Pt(int(centre.X), int(centre.Y))).Intersect(image.Rect(0, 0, f.Width, f.Height).Inset(step))
	rough := []float64{0}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			var v float64
			for i, weight := range [9]float64{1, -2, 1, -2, 4, -2, 1, -2, 1} {
				v += weight * float64(f.Sample(x+(i%3-1)*step, y+(i/3-1)*step, channel))
			}
			rough = append(rough, v*v/36)
		}
	}
	// The smallest nine tenths of normal squares average 0.623 of the variance.
	slices.Sort(rough)
	rough = rough[:(9*len(rough)+9)/10]
	variance := floats.Sum(rough) / float64(len(rough)) / 0.623
	if f.Pixel != frame.Grey {
		// Brightness averages the noise of several samples.
		variance *= 0.45
	}
	return max(variance, roundingNoise)
}

const roundingNoise = 1.0 / 12

// temporalNoise estimates the variance of the noise from what changes in the
// next frame. A change of shape passes for noise, so it too may be too high.
func temporalNoise(s *sampler, p *pattern, next *frame.Frame, centre marks.Point) float64 {
	if next == nil {
		return math.Inf(1)
	}
	var patch luma.Plane
	m := p.refine(s, &patch, next, centre.Add(newSearch(s, p, next, centre, 8).best()))
	if m.quality < chanceQuality(p) {
		return math.Inf(1)
	}
	return max((1-m.quality)*p.energy/blurredNoise/float64(len(p.value.Values())), roundingNoise)
}

// chanceQuality is a correlation that noise does not reach, even in a wide search.
func chanceQuality(p *pattern) float64 {
	const blurredPixel = 4
	return max(0.55, min(0.9, math.Tanh(5/math.Sqrt(float64(len(p.value.Values()))/blurredPixel))))
}
