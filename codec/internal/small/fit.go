package small

import (
	"math"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/leastsq"
)

const (
	// A fit looks at one row in rowGap, which is odd because sensors treat even rows alike.
	rowGap = 3
	// tableLength is the number of samples whose products are added up at a time.
	tableLength = 448
	// The columns of a fit are a constant, the inputs and the target.
	maxColumns = maxInputs + 2
	// dotColumns stay in the cache while they are multiplied with all the later ones.
	dotColumns = 4
	tableWidth = (maxColumns + dotColumns - 1) / dotColumns * dotColumns
	// leastNoise is in 64ths of a rank, as spreads are.
	leastNoise = 10
	// constant is so large that the ridge leaves its weight free.
	constant = 1 << 17
	ridge    = 30
	// Limits on the weights keep their changes within an Exp-Golomb code.
	maxFactor, maxBias = 1 << 13, 1 << 24
)

// A table holds the columns of a fit for some samples, each divided by its noise.
type table [tableWidth]column

type column [tableLength]float32

// A productRow holds the sums of the products of a column with the others.
type productRow [tableWidth]float64

// A fitter finds weights by least squares. It fits the change from the tile
// before, so small changes, which cost few bits, are preferred.
type fitter struct {
	table    table
	scales   column
	values   [2][tableLength]int32
	products [tableWidth]productRow
	*window
	formulas [maxColumns]formula // of the columns
	local    formula             // the mean error around a sample
	filled   int
	sums     [maxColumns * (maxColumns + 1) / 2]float64
}

func (f *fitter) fit(h *half, s *sum, b band, tile int) {
	x, width := f.columns(tile)
	level := int32(f.row(h, sampleBuffer, b.rows/2, 0)[x+width/2])
	f.prepare(h, s, tile, level)
	clear(f.products[:s.used+2])
	for y := max(openingRows-b.top, 0); y < b.rows; y += rowGap {
		for at := 0; at < width; at += tableLength {
			n := min(width-at, tableLength)
			if f.filled+n > tableLength {
				f.addProducts(s.used + 2)
			}
			f.setScales(h, s, tile, x+at, y, n)
			f.tabulate(s.used+2, x+at, y, wholeLanes(n))
		}
	}
	f.addProducts(s.used + 2)
	s.tiles[tile] = f.solve(s, s.before(tile), level)
}

// prepare chooses columns that are small numbers, to keep precision: the first
// input less a typical level and, in a prediction, the others less the first.
func (f *fitter) prepare(h *half, s *sum, tile int, level int32) {
	m := f.motions[tile]
	f.formulas[0].reset(constant)
	for i, in := range s.inputs[:s.used] {
		c := &f.formulas[i+1]
		c.reset(0)
		switch {
		case i == 0:
			c.bias = -level
		case i == len(s.inputs)-1 && s.target == sampleBuffer && m == motion{}:
			// Without motion, the tap that never moves repeats another.
			continue
		case s.target == sampleBuffer:
			f.add(c, h, s.inputs[0], -1, m)
		}
		f.add(c, h, in, 1, m)
	}
	miss := &f.formulas[s.used+1]
	f.formulate(miss, h, s, s.before(tile), m)
	miss.bias -= 1 << (eighthShift - 1)
	f.add(miss, h, input{{buffer: s.target, plane: h.colour}}, -one, m)

	f.local.reset(0)
	for _, in := range h.sums[spread].inputs[2:] {
		if in[0].plane == h.colour {
			f.add(&f.local, h, in, 4, m)
		}
	}
}

// setScales finds the scales of n samples, and zeros for the rest of their last group.
func (f *fitter) setScales(h *half, s *sum, tile, x, y, n int) {
	f.weightedSum(f.values[0][:n], &h.sums[spread].formulas[tile], x, y)
	f.weightedSum(f.values[1][:n], &f.local, x, y)
	unit, outliers := float32(8), int32(0)
	if s.target == sampleBuffer {
		unit, outliers = 64, 2
	}
	f.kernels.weigh(f.scales[:wholeLanes(n)], &f.values, f.numbers, y*f.stride+x, &h.buffers, unit, outliers)
	clear(f.scales[n:wholeLanes(n)])
}

func (f *fitter) tabulate(columns, x, y, n int) {
	for i := range columns {
		f.kernels.scaledSum(f.table[i][f.filled:][:n], &f.scales, f.numbers, y*f.stride+x, &f.formulas[i])
	}
	f.filled += n
}

// addProducts empties the table into the products.
func (f *fitter) addProducts(columns int) {
	for j := 0; j < columns && f.filled > 0; j += dotColumns {
		f.kernels.dots(f.products[j:columns], &f.table, j, f.filled)
	}
	f.filled = 0
}

// triangle returns the lower one of the products, row by row.
func (f *fitter) triangle(columns int) []float64 {
	sums := f.sums[:0]
	for i := range columns {
		sums = append(sums, f.products[i][:i+1]...)
	}
	return sums
}

// solve returns the best weights, or those before if the change would not pay for itself.
func (f *fitter) solve(s *sum, before *weights, level int32) weights {
	// A sample's miss has a mean square of about 1.5·one², and some of any gain is luck.
	const bitsPerGain, luckyBits = 0.5 * rowGap / one / one, 3
	var room [maxColumns]float64
	misses := room[:s.used+1]
	gain := leastsq.SolveRounded(misses, f.triangle(s.used+2), ridge)
	now := *before
	bias := float64(before.bias) - (float64(misses[0]*constant)-float64(misses[1]*float64(level)))/(1<<eighthShift)
	if !(math.Abs(bias) < maxBias) {
		return *before
	}
	now.bias = int32(math.Round(bias))
	for i, miss := range misses[1:] {
		if !(math.Abs(float64(now.factors[i])-miss) < maxFactor) {
			return *before
		}
		now.factors[i] -= int32(miss)
		if i > 0 && s.target == sampleBuffer && len(f.formulas[i+1].terms) > 0 {
			now.factors[0] += int32(miss)
		}
	}
	cost := expgolomb.Len(expgolomb.Fold(now.bias-before.bias), biasOrder)
	for i := range s.used {
		cost += expgolomb.Len(expgolomb.Fold(now.factors[i]-before.factors[i]), factorOrder) + luckyBits
	}
	if gain*bitsPerGain < float64(cost) {
		return *before
	}
	return now
}
