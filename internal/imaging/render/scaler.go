package render

import (
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/bayer"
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
	// sums has a row for each route.
	sums         [4][]float32
	store, means [3][]float32

	// colours holds the channels of row colouredRow, which screen rows may share.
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
	switch {
	case g.corrected || g.layout.Pixel == frame.RGB:
		for c := range s.colours {
			s.routes = append(s.routes, route{c, c, rowShape{everyPixel, s.first}, 1})
			s.colours[c] = resized(s.colours[c], s.end-s.first)
		}
	case g.layout.Pixel.IsBayer():
		s.routeMosaic()
	default:
		s.routes = append(s.routes, route{0, 0, rowShape{everyPixel, s.first}, 1})
	}
	spare := 0
	for i, r := range s.routes {
		s.plans[i].plan(g.across, g.left, g.right, r.shape, r.share)
		spare = max(spare, s.plans[i].groups*tapGroup)
	}
	for i := range s.sums {
		s.sums[i] = s.sums[i][:0]
	}
	for _, r := range s.routes {
		s.store[r.channel] = resized(s.store[r.channel], g.right-g.left)
	}
	for i := range s.routes {
		s.sums[i] = resized(s.sums[i], (s.end-s.first)/s.routes[0].shape.period+1+spare)
	}
}

// routeMosaic takes red, two halves of green, and blue from their places in the cell.
func (s *scaler) routeMosaic() {
	s.first, s.end = max(0, s.first-1)&^1, min(s.layout.Width, s.end+1)
	redX, redY := s.layout.Pixel.Red()
	for i, share := range [4]float32{1, 0.5, 0.5, 1} {
		x, y := min(redX^i%2, s.layout.Width-1), redY^i/2
		s.routes = append(s.routes, route{2*y + x, (i + 1) / 2, rowShape{lattice{2, x}, s.first}, share})
	}
}

func (s *scaler) draw(j *job, top, bottom int) {
	var above span
	for y := top; y < bottom; y++ {
		out, rows := pixels(j.dst, j.left, j.right, y), j.down.footprint(y)
		if rows == above {
			copy(out, pixels(j.dst, j.left, j.right, y-1))
			continue
		}
		above = rows
		j.tone.paint(j.kernels, out, s.row(j.kernels, j.frame, j.down, rows, j.tone.saturated))
	}
}

// row returns each channel's means for the screen row that shows a span of rows.
func (s *scaler) row(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) *[3][]float32 {
	for _, sums := range s.sums {
		clear(sums)
	}
	switch {
	case s.corrected || f.Pixel == frame.RGB:
		s.sumColours(k, f, down, rows, saturated)
	case f.Pixel.IsBayer():
		s.sumMosaic(k, f, down, rows, saturated)
	default:
		s.sumRows(k, f, down, rows, saturated)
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

func (s *scaler) sumRows(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) {
	s.taps = down.appendTaps(s.taps[:0], rows, everyPixel)
	for _, t := range s.taps {
		if from, to := s.samplesOf(t.pixel); f.Bits > 8 {
			k.add16(s.sums[0], f.Pix16()[from:to], t.weight, saturated)
		} else {
			k.add8(s.sums[0], f.Pix[from:to], t.weight, saturated)
		}
	}
}

// samplesOf bounds the samples that are read of row y, of a picture with one to a pixel.
func (s *scaler) samplesOf(y int) (from, to int) {
	return y*s.layout.Width + s.first, y*s.layout.Width + s.end
}

func (s *scaler) sumMosaic(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) {
	for phase := range 2 {
		even, odd := s.sums[2*phase], s.sums[2*phase+1]
		s.taps = down.appendTaps(s.taps[:0], rows, lattice{2, phase})
		for _, t := range s.taps {
			if from, to := s.samplesOf(t.pixel); f.Bits > 8 {
				k.split16(even, odd, f.Pix16()[from:to], t.weight, saturated)
			} else {
				k.split8(even, odd, f.Pix[from:to], t.weight, saturated)
			}
		}
	}
}

func (s *scaler) sumColours(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) {
	s.taps = down.appendTaps(s.taps[:0], rows, everyPixel)
	for _, t := range s.taps {
		if s.colouredRow != t.pixel {
			k.colourRow(s.colours, f, s.first, t.pixel)
			s.colouredRow = t.pixel
		}
		for c, samples := range s.colours {
			k.add16(s.sums[c], samples, t.weight, saturated)
		}
	}
}
