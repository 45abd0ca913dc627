package track

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/jlx/frame"
	"example.org/jlx/internal/workspace/marks"
)

// ErrNoTexture marks a patch whose motion cannot be seen.
var ErrNoTexture = errors.New("no texture")

// autoSizes are the sides of patch that are tried when none is asked for.
var autoSizes = []int{37, 55, 85, 127}

// A texture is a first look, with the variance of the noise in its frame.
type texture struct {
	*template
	// asked is its window, before the border of the picture cut it.
	asked  window
	slopes []marks.Point
	noise  float64
}

// An opening is the frames in which tracking starts.
type opening struct {
	*workbench
	// next is the frame after the first, or nil.
	first, next *frame.Frame
	aspect      float64
}

func (o opening) pose(at marks.Point) pose { return pose{at: at, shape: identity, aspect: o.aspect} }

func (o opening) texture(centre marks.Point, w window) texture {
	t := texture{asked: w, noise: spatialNoise(o.first, around(centre, min(w.reach(), 15)))}
	t.template, t.slopes = newTemplate(o.workbench, o.first, o.pose(centre), w)
	if t.noise > 4*roundingNoise {
		t.noise = min(t.noise, o.temporalNoise(t.template))
	}
	return t
}

// stands reports whether slopes of this energy are more than noise would give.
func (t texture) stands(energy float64) bool {
	return energy > (1.25+12/math.Sqrt(t.area()))*t.slopeNoise()
}

func (t texture) slopeNoise() float64 { return slopeNoise * t.noise * t.area() }

// pinned reports whether the patch shows motion in both directions. A slanted
// edge has a trace of slope along it, from the steps of its pixels.
func (t texture) pinned() bool { return t.stands(t.weak) && t.weak > 0.01*t.strong }

// scatter predicts the error of a position, in pixels.
func (t texture) scatter() float64 { return math.Sqrt(t.noise*t.weak) / (t.weak - t.slopeNoise()) }

// misfit predicts that of a match in another frame.
func (t texture) misfit() float64 {
	noise := blurredNoise * t.noise * t.area()
	return 2 * noise / max(t.energy()-noise, noise)
}

// allow gives the look those motions up to a freedom that it can show. A round one shows no turn.
func (t texture) allow(b *workbench, most freedom) {
	for _, m := range append([]motion{turning}, deformations...) {
		if m.freedom > most {
			return
		}
		var noise, whole float64
		for i, weight := range t.weights {
			lever := t.columns[1][i]*t.columns[1][i] + t.columns[2][i]*t.columns[2][i]
			noise += weight * lever * slopeNoise * t.noise
			whole += weight * lever * t.sharpness[i]
		}
		if t.add(b, m, t.slopes) < 1.5*noise+0.02*whole {
			t.keep(len(t.motions) - 1)
		}
	}
}

// chooseTexture returns the smallest patch round a seed that gives precise positions,
// or else the best one.
func (o opening) chooseTexture(seed Seed, sizes []int) (texture, error) {
	const precise, minShaded = 0.02, 25
	var best, edge texture
	for _, size := range sizes {
		w := disc(size)
		w.shaded = size >= minShaded
		t := o.texture(seed.At, w)
		// A soft feature has too little detail.
		if w.shaded && !(t.pinned() && t.scatter() < precise) {
			w.shaded = false
			if plain := o.texture(seed.At, w); !t.pinned() || plain.pinned() && plain.scatter() < 0.6*t.scatter() {
				t = plain
			}
		}
		switch {
		case !t.pinned():
			if edge.template == nil && t.stands(t.strong) {
				edge = t
			}
		// A larger patch takes in more background, so it must be clearly better.
		case best.template == nil || t.scatter() < 0.7*best.scatter():
			best = t
		}
		if best.template != nil && best.scatter() < precise || seed.Edge && edge.template != nil && best.template == nil {
			break
		}
	}
	switch {
	case best.template != nil:
		return best, nil
	case edge.template == nil:
		return best, fmt.Errorf("the patch at %.6g,%.6g has %w to follow: choose a spot, a corner or a speckled surface, or a larger patch size", seed.At.X, seed.At.Y, ErrNoTexture)
	case !seed.Edge:
		return best, fmt.Errorf("the patch at %.6g,%.6g is a straight edge, with %w along it: choose a spot or a corner, or a larger patch size", seed.At.X, seed.At.Y, ErrNoTexture)
	}
	edge.keep(0)
	edge.add(o.workbench, motion{shift: edge.across}, edge.slopes)
	return edge, nil
}

// spatialNoise estimates the variance of the noise from the roughness of one
// frame. Fine texture passes for noise, so the estimate may be too high.
func spatialNoise(f *frame.Frame, r image.Rectangle) float64 {
	// In a mosaic, only every second pixel is of the same colour.
	step, channel := 1, f.Channels()/2
	if f.Pixel.IsBayer() {
		step = 2
	}
	r = r.Intersect(image.Rect(0, 0, f.Width, f.Height).Inset(step))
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
func (o opening) temporalNoise(t *template) float64 {
	if o.next == nil {
		return math.Inf(1)
	}
	m := t.align(o.workbench, o.next, t.taken, nil, shifts)
	if m.quality < 0.9 {
		for _, at := range t.search(o.workbench, o.next, t.taken, 8, 1) {
			m = t.align(o.workbench, o.next, t.taken.movedTo(at), nil, shifts)
		}
	}
	if m.quality < chanceQuality(t) {
		return math.Inf(1)
	}
	return max((1-m.quality)*t.energy()/blurredNoise/t.area(), roundingNoise)
}

// chanceQuality is a correlation that noise does not reach, even in a wide search.
func chanceQuality(t *template) float64 {
	const blurredPixel = 4
	return max(0.55, min(0.9, math.Tanh(5/math.Sqrt(t.area()/blurredPixel))))
}
