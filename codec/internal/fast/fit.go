package fast

import (
	"context"
	"math"
	"slices"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/leastsq"
	"example.org/jlx/internal/base/pace"
)

const (
	// fitStride is odd, so that the rows of the fit cover both kinds of Bayer row.
	fitStride = 13
	// minFitRows keeps a low band's fit from resting on too few rows.
	minFitRows = 12
	// ridge is about a sample's worth of pull towards a form's prior.
	ridge = 5000
	// calm, shifted by the scale, is about the size of the noise.
	calm = 4
	// maxFitted keeps an anchor, which balances up to four taps, within maxWeight.
	maxFitted = maxWeight / 4

	productCount = tapCount * (tapCount + 1) / 2
	sumLanes     = 8
)

// features are what a line's fit sees: for each tap but the first, and then for
// the sample itself, the difference between two lines of memory.
type features struct {
	memory      []int16
	lines, less [tapCount]uint32
}

// moments are the sums of the products of each two features of a tile. Each sum
// is kept in parts, and only their total has a meaning.
type moments [productCount][sumLanes]int32

// A form is how a plane is fitted. Each tap is taken less its anchor, the first
// tap of its colour, so the weights of another colour add up to exactly 0 and
// that colour's brightness does not matter.
type form struct {
	anchors [tapCount]int
	prior   [tapCount - 1]float64
}

func (s *shape) form(plane int, m mode) (f form) {
	y, line := plane/s.lines, plane%s.lines
	taps := s.stencil(y, line).taps(m)
	for i, t := range taps {
		f.anchors[i] = slices.IndexFunc(taps[:], func(other tap) bool { return s.colour(y, line, other) == s.colour(y, line, t) })
		// Where channels are equal, many fits are exact but only this one survives rounding.
		if t == before(0, 0) {
			f.prior[i-1] = 1
		}
	}
	return f
}

func (f *form) features(at *site) features {
	out := features{memory: at.memory}
	for t := 1; t < tapCount; t++ {
		out.lines[t-1], out.less[t-1] = at.taps[t], at.taps[f.anchors[t]]
	}
	out.lines[tapCount-1], out.less[tapCount-1] = at.samples, at.taps[0]
	return out
}

func (f *form) solve(m *moments) weights {
	var sums [productCount]float64
	for i := range m {
		p := &m[i]
		sums[i] = float64(p[0] + p[1] + p[2] + p[3] + p[4] + p[5] + p[6] + p[7])
	}
	fitted, w := f.prior, firstWeights
	leastsq.Solve(fitted[:], sums[:], ridge)
	for i, v := range fitted {
		weight := int16(min(max(math.Round(v*unitWeight), -maxFitted), maxFitted))
		w[i+1] += weight
		w[f.anchors[i+1]] -= weight
	}
	return w
}

// A fitter finds the weights of a band's tiles from a few of its rows.
type fitter struct {
	*window
	tileSpans, tiles int
	forms            [modeKeyed + 1][]form // by plane
	features         features
	moments          []moments // by plane, then tile
}

func newFitter(s *shape, k *kernels, tileSpans int) fitter {
	f := fitter{window: newWindow(s, k, encoding), tileSpans: tileSpans, tiles: ceilDiv(s.spans, tileSpans)}
	f.moments = make([]moments, s.planes*f.tiles)
	for _, m := range []mode{modeAlone, modeKeyed} {
		for plane := range s.planes {
			f.forms[m] = append(f.forms[m], s.form(plane, m))
		}
	}
	return f
}

// gather sums the moments of a band.
func (f *fitter) gather(ctx context.Context, h *header, pix, key []byte, top, bottom int) error {
	clear(f.moments)
	stride := min(fitStride, (bottom-top)/minFitRows|1)
	for y := max(top+stride/2, ringRows-1); y < bottom; y += stride {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		f.addRow(h, pix, key, y, f.tileSpans)
	}
	return nil
}

// moveTo puts the window on row y, which has all its taps inside the picture.
func (f *fitter) moveTo(h *header, pix, key []byte, y int) []site {
	inFrame, inKey := f.reach()
	for dy := range inFrame {
		f.split(&f.samples, pix, y-dy, h.shift)
		if h.mode == modeKeyed && dy < inKey {
			f.split(&f.key, key, y-dy, h.shift)
		}
	}
	return f.sites(y, h.mode)
}

func (f *fitter) addRow(h *header, pix, key []byte, y, tileSpans int) {
	sites := f.moveTo(h, pix, key, y)
	for line := range sites {
		plane := f.firstPlane(y) + line
		f.features = f.forms[h.mode][plane].features(&sites[line])
		for tile := range ceilDiv(f.spans, tileSpans) {
			first := tile * tileSpans * lanes
			f.kernels.correlate(&f.features, &f.moments[plane*f.tiles+tile], first, min(first+tileSpans*lanes, f.length), calm<<h.scale)
		}
	}
}

// fit sets and writes the weights of the planes.
func (f *fitter) fit(planes []plane, m mode, w *expgolomb.Writer) {
	for i := range planes {
		p := &planes[i]
		for tile := range f.tiles {
			previous := p.latest
			p.latest = f.forms[m][i].solve(&f.moments[i*f.tiles+tile])
			p.latest.write(w, &previous)
			p.spread(tile*f.tileSpans, f.tileSpans)
		}
	}
}
