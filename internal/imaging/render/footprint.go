package render

import "math"

// An axis is one direction of a view: across or down.
type axis struct {
	scale, corner float64
	// pixels is the picture's size in this direction.
	pixels int
}

// A span is an interval of the picture, in pixels from its edge.
type span struct{ from, to float64 }

// footprint returns what a screen pixel shows: all that it covers when the
// picture is reduced, else the one pixel under its middle.
func (a axis) footprint(screen int) span {
	size := float64(a.pixels)
	from, to := max(0, (float64(screen)-a.corner)/a.scale), min(size, (float64(screen+1)-a.corner)/a.scale)
	if a.scale < 1 && to > from {
		return span{from, to}
	}
	pixel := float64(a.nearest(screen))
	return span{pixel, pixel + 1}
}

// nearest returns the picture's pixel under the middle of a screen pixel, or at its edge.
func (a axis) nearest(screen int) int {
	return int(max(0, min(math.Floor((float64(screen)+0.5-a.corner)/a.scale), float64(a.pixels-1))))
}

// A lattice is the pixels of an axis at which one colour was sampled: every
// period-th from phase on. Each stands for the picture nearer to it than to
// the others, which at actual size makes a mosaic's colours bilinear.
type lattice struct{ period, phase int }

var everyPixel = lattice{period: 1}

// A tap is one pixel's share of a footprint.
type tap struct {
	pixel  int
	weight float32
}

// sliver is the share below which only rounding made an overlap.
const sliver = 1e-6

// appendTaps appends the pixels of l that overlap s, with weights that add up to 1.
func (a axis) appendTaps(taps []tap, s span, l lattice) []tap {
	phase, reach := min(l.phase, a.pixels-1), float64(l.period)/2
	p := phase + max(0, (int(s.from)-phase)/l.period-1)*l.period
	for ; p < a.pixels; p += l.period {
		from, to := s.from, s.to
		if p > phase {
			from = max(from, float64(p)+0.5-reach)
		}
		if p+l.period < a.pixels {
			to = min(to, float64(p)+0.5+reach)
		}
		if from >= s.to {
			break
		}
		if to-from > sliver*(s.to-s.from) {
			taps = append(taps, tap{p, float32((to - from) / (s.to - s.from))})
		}
	}
	return taps
}
