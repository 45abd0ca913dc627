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
	// corrected says that a mosaic is turned into RGB rows first.
	corrected bool
}

// A scaler averages the samples under one row of the screen: first down, into
// a row of sums, and then across.
type scaler struct {
	geometry
	// first and end bound the picture's columns that are read.
	first, end int
	// passes has one entry for each lattice of rows: two for a mosaic.
	passes []pass
	plans  [4]columns

	taps  []tap
	sums  []float32
	store [3][]float32
	means [3][]float32

	// rgb is the corrected row numbered rgbRow, which two screen rows may share.
	rgb    frame.Frame
	rgbRow int
}

// A pass sums one lattice of rows, and takes colours from the sums.
type pass struct {
	rows lattice
	// The pass serves so many channels, with the scaler's plans and means
	// from these on.
	firstPlan, firstChannel, channels int
}

func (s *scaler) prepare(g geometry) {
	s.rgbRow = -1
	if g == s.geometry {
		return
	}
	s.geometry = g
	mosaic := g.layout.Pixel.IsBayer() && !g.corrected
	s.first, s.end = int(g.across.footprint(g.left).from), int(math.Ceil(g.across.footprint(g.right-1).to))
	channels := g.layout.Channels()
	if g.corrected {
		channels = 3
		s.rgb.Layout = frame.Layout{Width: s.end - s.first, Height: 1, Bits: g.layout.Bits, Pixel: frame.RGB}
		s.rgb.Pix = resized(s.rgb.Pix, s.rgb.Size()+8)[:s.rgb.Size()]
	}
	if mosaic {
		s.planMosaic()
	} else {
		s.passes = append(s.passes[:0], pass{rows: everyPixel, channels: channels})
		for c := range channels {
			s.plans[c].plan(g.across, g.left, g.right, rowShape{everyPixel, s.first, channels, c}, 1)
		}
	}
	spare := max(s.plans[0].groups, s.plans[1].groups, s.plans[2].groups, s.plans[3].groups) * tapGroup
	s.sums = resized(s.sums, (s.end-s.first)*channels+spare)
	for c := range s.store {
		s.store[c] = resized(s.store[c], g.right-g.left)
	}
}

// planMosaic takes red and half the green from the rows that hold red, and the
// other half and blue from the rest.
func (s *scaler) planMosaic() {
	s.first, s.end = max(0, s.first-1), min(s.layout.Width, s.end+1)
	x, y := s.layout.Pixel.Red()
	s.passes = append(s.passes[:0],
		pass{rows: lattice{2, y}, channels: 2},
		pass{rows: lattice{2, 1 - y}, firstPlan: 2, firstChannel: 1, channels: 2})
	for i, share := range [4]float32{1, 0.5, 0.5, 1} {
		s.plans[i].plan(s.across, s.left, s.right, rowShape{lattice{2, (x + i) & 1}, s.first, 1, 0}, share)
	}
}

// row returns each channel's means for the screen row that shows a span of rows.
func (s *scaler) row(k *kernels, f *frame.Frame, down axis, rows span, saturated float32) *[3][]float32 {
	s.means = s.store
	if s.layout.Pixel == frame.Grey && s.plans[0].direct {
		s.sumRows(k, f, down, rows, everyPixel, saturated)
		s.means[0] = s.sums
		return &s.means
	}
	last := s.passes[len(s.passes)-1]
	for _, means := range s.means[:last.firstChannel+last.channels] {
		clear(means)
	}
	for _, p := range s.passes {
		s.sumRows(k, f, down, rows, p.rows, saturated)
		for c := range p.channels {
			s.plans[p.firstPlan+c].add(k, s.means[p.firstChannel+c], s.sums)
		}
	}
	return &s.means
}

func (s *scaler) sumRows(k *kernels, f *frame.Frame, down axis, rows span, l lattice, saturated float32) {
	clear(s.sums)
	s.taps = down.appendTaps(s.taps[:0], rows, l)
	for _, t := range s.taps {
		from, start := f, (t.pixel*f.Width+s.first)*f.Channels()
		if s.corrected {
			if s.rgbRow != t.pixel {
				bayer.Row(&s.rgb, 0, f, s.first, t.pixel)
				s.rgbRow = t.pixel
			}
			from, start = &s.rgb, 0
		}
		end := start + (s.end-s.first)*from.Channels()
		if from.Bits > 8 {
			k.add16(s.sums, from.Pix16()[start:end], t.weight, saturated)
		} else {
			k.add8(s.sums, from.Pix[start:end], t.weight, saturated)
		}
	}
}
