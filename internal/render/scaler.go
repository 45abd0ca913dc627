package render

import (
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/bayer"
)

// geometry is all that the screen's columns depend on.
type geometry struct {
	layout      frame.Layout
	across      axis
	left, right int
	// corrected says that a mosaic's colours are gradient-corrected first.
	corrected bool
}

// A scaler averages the samples under one row of the screen: first down, into
// rows of sums, and then across.
type scaler struct {
	geometry
	// first and end bound the picture's columns that are read.
	first, end int
	routes     []route
	plans      [4]columns

	taps []tap
	// sums has a row for each corrected colour, or one for a mosaic's rows with
	// red and one for those with blue, or else just one.
	sums         [3][]float32
	store, means [3][]float32

	// colours holds the corrected row colouredRow, which screen rows may share.
	colours     bayer.Planes
	colouredRow int
}

// A route takes a share of one channel from a row of sums.
type route struct {
	sums, channel int
	shape         rowShape
	share         float32
}

func (s *scaler) prepare(g geometry) {
	s.colouredRow = -1
	if g == s.geometry {
		return
	}
	s.geometry, s.routes = g, s.routes[:0]
	s.first, s.end = int(g.across.footprint(g.left).from), int(math.Ceil(g.across.footprint(g.right-1).to))
	switch channels := g.layout.Channels(); {
	case g.corrected:
		for c := range s.colours {
			s.routes = append(s.routes, route{c, c, rowShape{everyPixel, s.first, 1, 0}, 1})
			s.colours[c] = resized(s.colours[c], s.end-s.first)
		}
	case g.layout.Pixel.IsBayer():
		s.first, s.end = max(0, s.first-1), min(g.layout.Width, s.end+1)
		x, _ := g.layout.Pixel.Red()
		red, blue := rowShape{lattice{2, x}, s.first, 1, 0}, rowShape{lattice{2, 1 - x}, s.first, 1, 0}
		s.routes = append(s.routes, route{0, 0, red, 1}, route{0, 1, blue, 0.5}, route{1, 1, red, 0.5}, route{1, 2, blue, 1})
	default:
		for c := range channels {
			s.routes = append(s.routes, route{0, c, rowShape{everyPixel, s.first, channels, c}, 1})
		}
	}
	spare := 0
	for i, r := range s.routes {
		s.plans[i].plan(g.across, g.left, g.right, r.shape, r.share)
		spare = max(spare, s.plans[i].groups*tapGroup)
	}
	for _, r := range s.routes {
		s.sums[r.sums] = resized(s.sums[r.sums], (s.end-s.first)*g.layout.Channels()+spare)
		s.store[r.channel] = resized(s.store[r.channel], g.right-g.left)
	}
}

// row returns each channel's means for the screen row that shows a span of rows.
func (s *scaler) row(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) *[3][]float32 {
	switch _, redRow := f.Pixel.Red(); {
	case s.corrected:
		s.sumColours(k, f, down, rows, saturated)
	case f.Pixel.IsBayer():
		s.sumRows(k, s.sums[0], f, down, rows, lattice{2, redRow}, saturated)
		s.sumRows(k, s.sums[1], f, down, rows, lattice{2, 1 - redRow}, saturated)
	default:
		s.sumRows(k, s.sums[0], f, down, rows, everyPixel, saturated)
	}
	for i, r := range s.routes {
		if s.plans[i].direct {
			s.means[r.channel] = s.sums[r.sums]
			continue
		}
		if i == 0 || s.routes[i-1].channel != r.channel {
			s.means[r.channel] = s.store[r.channel]
			clear(s.means[r.channel])
		}
		s.plans[i].add(k, s.means[r.channel], s.sums[r.sums])
	}
	return &s.means
}

func (s *scaler) sumRows(k *kernels, sums []float32, f *frame.Frame, down axis, rows span, l lattice, saturated float32) {
	clear(sums)
	s.taps = down.appendTaps(s.taps[:0], rows, l)
	for _, t := range s.taps {
		from, to := (t.pixel*f.Width+s.first)*f.Channels(), (t.pixel*f.Width+s.end)*f.Channels()
		if f.Bits > 8 {
			k.add16(sums, f.Pix16()[from:to], t.weight, saturated)
		} else {
			k.add8(sums, f.Pix[from:to], t.weight, saturated)
		}
	}
}

func (s *scaler) sumColours(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) {
	for _, sums := range s.sums {
		clear(sums)
	}
	s.taps = down.appendTaps(s.taps[:0], rows, everyPixel)
	for _, t := range s.taps {
		if s.colouredRow != t.pixel {
			bayer.Row(s.colours, f, s.first, t.pixel)
			s.colouredRow = t.pixel
		}
		for c, sums := range s.sums {
			k.add16(sums, s.colours[c], t.weight, saturated)
		}
	}
}
