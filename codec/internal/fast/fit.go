package fast

import (
	"math"

	"example.org/jlx/codec/internal/leastsq"
)

const (
	// productCount covers each pair of features: the differences from the first
	// tap of the other taps, and of the sample itself.
	productCount = tapCount * (tapCount + 1) / 2
	sumLanes     = 8
)

// moments are the sums of the products of a tile's features. Each sum is kept
// in parts, and only their total has a meaning.
type moments [productCount][sumLanes]int32

// A fitter finds the weights of a band's tiles from a few of its rows.
type fitter struct {
	*window
	tileSpans, tiles int
	moments          []moments // by plane, then tile
}

var (
	fitStride = 13
	ridge     = 5000.0
	calm      = 8
	forceMode = 0
)

func newFitter(s *shape, k *kernels, tileSpans int) fitter {
	tiles := ceilDiv(s.spans, tileSpans)
	return fitter{newWindow(s, k), tileSpans, tiles, make([]moments, s.planes*tiles)}
}

// gather sums the moments of a band.
func (f *fitter) gather(h *header, pix, key []byte, top, bottom int) {
	clear(f.moments)
	stride := min(fitStride, (bottom-top)/12|1)
	for y := max(top+stride/2, ringRows-1); y < bottom; y += stride {
		f.addRow(h, pix, key, y)
	}
}

// addRow adds row y, which has all its taps inside the picture.
func (f *fitter) addRow(h *header, pix, key []byte, y int) {
	inFrame, inKey := f.reach()
	for dy := range inFrame {
		f.split(&f.samples, pix, y-dy, h.shift)
		if h.mode == modeKeyed && dy < inKey {
			f.split(&f.key, key, y-dy, h.shift)
		}
	}
	sites := f.sites(y, h.mode)
	for line := range sites {
		for tile := range f.tiles {
			first := tile * f.tileSpans * lanes
			sums := &f.moments[(f.firstPlane(y)+line)*f.tiles+tile]
			f.kernels.correlate(&sites[line], sums, first, min(first+f.tileSpans*lanes, f.length), calm<<h.scale>>1)
		}
	}
}

// fit sets the weights of the plane with the given index.
func (f *fitter) fit(p *plane, index int) {
	for tile := range f.tiles {
		f.moments[index*f.tiles+tile].solve(&p.latest)
		p.spread(tile*f.tileSpans, f.tileSpans)
	}
}

// solve moves w to the best weights.
func (m *moments) solve(w *weights) {
	var sums [productCount]float64
	for i := range m {
		p := &m[i]
		sums[i] = float64(p[0] + p[1] + p[2] + p[3] + p[4] + p[5] + p[6] + p[7])
	}
	var fitted [tapCount - 1]float64
	for i := range fitted {
		fitted[i] = float64(w[i+1]) / unitWeight
	}
	leastsq.Solve(fitted[:], sums[:], ridge)
	for i, v := range fitted {
		w[i+1] = int16(min(max(math.Round(v*unitWeight), -maxWeight), maxWeight))
	}
	w.balance()
}
