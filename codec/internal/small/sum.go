package small

import (
	"math"

	"example.org/jlx/codec/internal/expgolomb"
)

const (
	// one is the factor that leaves an input as it is.
	one = 256
	// A sum is rounded to eighths of its inputs' unit, and its bias is in those.
	eighthShift = 5
	// maxInputs is that of the last plane of a keyed mosaic.
	maxInputs = 47
	// openingRows have too little above them for a tile's weights.
	openingRows = reach
)

// Each half has two sums.
const (
	prediction = iota
	spread
	sumCount
)

// A sum is a weighted sum of numbers near a sample, with weights for each tile.
type sum struct {
	inputs []input
	alone  int    // how many of them, from the first, need no key frame
	used   int    // how many this frame has
	target buffer // what the sum estimates

	opening weights
	// above is the weights of the first tile of the band before.
	above weights
	tiles []weights
	// formulas holds those of the tiles, and then that of the opening rows.
	formulas []formula
}

type weights struct {
	bias    int32
	factors [maxInputs]int32
}

// A formula is a sum in the form that kernels take.
type formula struct {
	terms     []term // an even number, of which the last may have the factor 0
	bias      int32
	factorSum int32
	// These tell whether any may be beyond a signed 16-bit number.
	hasLargeFactors, hasLargeNumbers bool
}

func (f *formula) reset(bias int32) { *f = formula{terms: f.terms[:0], bias: bias} }

func (f *formula) unpadded() []term {
	if last := len(f.terms) - 1; last > 0 && f.terms[last].factor == 0 {
		return f.terms[:last]
	}
	return f.terms
}

func (f *formula) add(t term) {
	f.terms = append(f.unpadded(), t)
	if len(f.terms)%2 == 1 {
		f.terms = append(f.terms, term{offset: t.offset})
	}
	f.factorSum += t.factor
	f.hasLargeFactors = f.hasLargeFactors || t.factor != int32(int16(t.factor))
}

// A term is a factor, and the index of its number for the band's first sample.
type term struct{ offset, factor int32 }

// A motion is how far a tile's taps in the key frame are moved.
type motion struct{ dx, dy int }

func newSums(s *shape, h *half, tiles int) [sumCount]sum {
	sums := [...]sum{prediction: predictionOf(s, h.colour, h.parity), spread: spreadOf(h.colour, h.parity)}
	for i := range sums {
		sums[i].tiles, sums[i].formulas = make([]weights, tiles), make([]formula, tiles+1)
	}
	return sums
}

func (s *sum) start(keyed bool) {
	s.used = s.alone
	if keyed {
		s.used = len(s.inputs)
	}
	s.above = s.opening
	for i := range s.tiles {
		s.tiles[i] = s.opening
	}
}

// before returns the weights that a tile's are coded against.
func (s *sum) before(tile int) *weights {
	if tile == 0 {
		return &s.above
	}
	return &s.tiles[tile-1]
}

// compile makes the formulas of a sum from its weights.
func (w *window) compile(h *half, s *sum) {
	for tile := range s.tiles {
		w.formulate(&s.formulas[tile], h, s, &s.tiles[tile], w.motions[tile])
	}
	w.formulate(&s.formulas[len(s.tiles)], h, s, &s.opening, motion{})
}

func (w *window) formulate(f *formula, h *half, s *sum, by *weights, m motion) {
	f.reset(by.bias<<eighthShift + 1<<(eighthShift-1))
	for i, in := range s.inputs[:s.used] {
		w.add(f, h, in, by.factors[i], m)
	}
}

func (w *window) add(f *formula, h *half, in input, factor int32, m motion) {
	if factor == 0 {
		return
	}
	for i := range in {
		t := &in[i]
		dx, dy := t.dx, t.dy
		if t.moves {
			dx, dy = dx+m.dx, dy+m.dy
		}
		f.add(term{int32(w.offset(h, t.buffer, t.plane, dx, dy)), factor})
		f.hasLargeNumbers = f.hasLargeNumbers || t.buffer.perRank()*w.planes[t.plane].top() > math.MaxInt16
	}
}

// The Exp-Golomb orders of the changes in weights and motion.
const biasOrder, factorOrder, motionOrder = 6, 3, 0

func (s *sum) write(w *expgolomb.Writer, tile int) {
	now, before := &s.tiles[tile], s.before(tile)
	w.Flag(*now != *before)
	if *now == *before {
		return
	}
	w.Signed(now.bias-before.bias, biasOrder)
	for i := range s.used {
		w.Signed(now.factors[i]-before.factors[i], factorOrder)
	}
}

func (s *sum) read(r *expgolomb.Reader, tile int) {
	now := &s.tiles[tile]
	*now = *s.before(tile)
	if !r.Flag() {
		return
	}
	now.bias += r.Signed(biasOrder)
	for i := range s.used {
		now.factors[i] += r.Signed(factorOrder)
	}
}

// eachSum visits the sums of all halves, in the order of the block.
func (w *window) eachSum(visit func(*half, *sum)) {
	for i := range w.halves {
		h := &w.halves[i]
		visit(h, &h.sums[prediction])
		visit(h, &h.sums[spread])
	}
}

func (w *window) writeTiles(out *expgolomb.Writer) {
	var before motion
	for tile, m := range w.motions {
		if w.keyed {
			out.Signed(int32(m.dx-before.dx), motionOrder)
			out.Signed(int32(m.dy-before.dy), motionOrder)
			before = m
		}
		w.eachSum(func(_ *half, s *sum) { s.write(out, tile) })
	}
	w.eachSum(func(_ *half, s *sum) { s.above = s.tiles[0] })
}

// readTiles reports whether the motions are within their limit.
func (w *window) readTiles(r *expgolomb.Reader) bool {
	var m motion
	for tile := range w.motions {
		if w.keyed {
			m.dx += int(r.Signed(motionOrder))
			m.dy += int(r.Signed(motionOrder))
		}
		w.motions[tile] = m
		if !m.allowed() {
			return false
		}
		w.eachSum(func(_ *half, s *sum) { s.read(r, tile) })
	}
	w.eachSum(func(_ *half, s *sum) { s.above = s.tiles[0] })
	return true
}

func (m motion) allowed() bool { return max(m.dx, -m.dx, m.dy, -m.dy) <= maxMotion }
