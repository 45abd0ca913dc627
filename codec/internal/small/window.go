package small

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/pace"
)

const (
	// reach is the farthest that a tap lies from its sample within a half, before motion.
	reach     = 2
	maxMotion = 30
	keyReach  = reach + maxMotion
	// margin is the room on each side of a row. A half has every other column.
	margin = keyReach / 2
	// lanes is the number of samples that a kernel takes at a time.
	lanes = 16
)

// A buffer is one of the arrays of numbers that each half has. The letters are
// those of the format page's "What a sample sees" and "Samples".
type buffer int

const (
	sampleBuffer   buffer = iota // S: ranks
	errorBuffer                  // E: how far they are from their predictions, in eighths
	wholeBuffer                  // P >> 3: predictions, rounded down
	fractionBuffer               // P & 7: their remaining eighths
	contrastBuffer               // how far they are from the nearest known samples
	keyBuffer                    // K: ranks of the key frame
	bufferCount
)

// extraRows returns how many rows a buffer keeps above and below the band. Only
// the key frame is known below it.
func (b buffer) extraRows() (above, below int) {
	if b == keyBuffer {
		return keyReach, keyReach
	}
	return reach, 0
}

// perRank returns how much a buffer's greatest number grows with each rank of the palette.
func (b buffer) perRank() int {
	switch b {
	case errorBuffer:
		return 8
	case contrastBuffer:
		return 3 * 8
	}
	return 1
}

// A window slides down a frame, a band at a time. It holds every buffer of every
// half in a single array, so that a tap is a fixed distance from its sample.
type window struct {
	shape
	kernels *kernels
	numbers []uint16
	stride  int // of a row of numbers, with both margins
	planes  []plane
	halves  []half   // the even and the odd columns of each plane in turn
	motions []motion // of each tile
	shift   int      // low bits left out of every sample
	keyed   bool
	totals  []int32     // the values of a sum along a row of a half
	values  [2][]uint16 // of the halves of a row, while they are not ranks
}

// A plane is the samples of one colour.
type plane struct {
	palette
	first         uint16 // the rank of everything above the picture
	probabilities probabilities
}

// A half is every other column of a plane. No sample depends on another in its
// own row of its half, so all of those are worked on at once.
type half struct {
	*plane
	colour  int // the index of the plane
	parity  int // 0 for the even columns, 1 for the odd
	buffers buffers
	sums    [sumCount]sum
}

// Buffers holds the indices of a half's numbers for the first sample of the band.
// The vector kernels know the order of the fields.
type buffers struct {
	origins [bufferCount]int
	// These are the neighbours of step 1, "Predict": a, with b just after it, then c
	// and S(0,−2).
	beside, above, farAbove int
}

func newWindow(l frame.Layout, k *kernels) window {
	w := window{shape: shapeOf(l), kernels: k}
	w.stride = wholeLanes(w.width) + 2*margin
	w.totals = make([]int32, wholeLanes(w.width))
	w.values = [2][]uint16{make([]uint16, w.width), make([]uint16, w.width)}
	w.planes = make([]plane, w.planeCount)
	w.halves = make([]half, 2*w.planeCount)
	w.motions = make([]motion, ceilDiv(w.width, w.tileWidth))
	for i := range w.halves {
		h := &w.halves[i]
		h.colour, h.parity = i/2, i%2
		h.plane = &w.planes[h.colour]
		h.sums = newSums(&w.shape, h, len(w.motions))
	}
	w.allocateBuffers()
	w.locateNeighbours()
	return w
}

// allocateBuffers stacks the buffers of all halves, one below another.
func (w *window) allocateBuffers() {
	rows := 0
	for i := range w.halves {
		for buf := range bufferCount {
			above, below := buf.extraRows()
			w.halves[i].buffers.origins[buf] = (rows+above)*w.stride + margin
			rows += above + w.bandRows + below
		}
	}
	w.numbers = make([]uint16, rows*w.stride)
}

func (w *window) locateNeighbours() {
	for i := range w.halves {
		h := &w.halves[i]
		neighbour := func(dx, dy int) int {
			return w.offset(h, sampleBuffer, h.colour, dx, dy)
		}
		// The odd half of a row is coded after the even one, which must look a row up.
		h.buffers.beside = neighbour(-1, h.parity-1)
		h.buffers.above = neighbour(0, -1)
		h.buffers.farAbove = neighbour(0, -2)
	}
}

func (w *window) half(colour, parity int) *half { return &w.halves[2*colour+parity] }

// offset returns the index of a tap for the first sample of a half.
func (w *window) offset(h *half, buf buffer, plane, dx, dy int) int {
	// The column may be negative, so it is not divided but masked and shifted.
	column := h.parity + dx
	origin := w.half(plane, column&1).buffers.origins[buf]
	return origin + dy*w.stride + column>>1
}

// row returns row y of the band, with extra numbers of the margin on each side.
func (w *window) row(h *half, buf buffer, y, extra int) []uint16 {
	start := h.buffers.origins[buf] + y*w.stride - extra
	return w.numbers[start:][:w.width+2*extra]
}

// rows returns both halves of a row of a plane, with extra numbers of the right margin.
func (w *window) rows(colour int, buf buffer, y, extra int) (halves [2][]uint16) {
	for parity := range halves {
		halves[parity] = w.row(w.half(colour, parity), buf, y, extra)[extra:]
	}
	return halves
}

// start readies the planes, whose palettes are known, for the first band.
func (w *window) start(keyed bool) {
	w.keyed = keyed
	clear(w.motions)
	for i := range w.planes {
		w.planes[i].probabilities = *initialProbabilities()
	}
	w.eachSum(func(_ *half, s *sum) { s.start(keyed) })
	for i := range w.halves {
		w.fillAbovePicture(&w.halves[i])
	}
}

func (w *window) fillAbovePicture(h *half) {
	for y := -reach; y < 0; y++ {
		fill(w.row(h, sampleBuffer, y, reach), h.first)
		clear(w.row(h, errorBuffer, y, reach))
	}
}

// moveTo moves the window to a band: the first, or the next.
func (w *window) moveTo(b band, key []byte) {
	firstMissing := -keyReach // of the key frame's rows
	if b.top > 0 {
		for i := range w.halves {
			w.carryOver(&w.halves[i], sampleBuffer)
			w.carryOver(&w.halves[i], errorBuffer)
			w.carryOver(&w.halves[i], keyBuffer)
		}
		firstMissing = keyReach
	}
	if !w.keyed {
		return
	}
	for y := firstMissing; y < b.rows+keyReach; y++ {
		for colour := range w.planes {
			w.loadKeyRow(key, colour, b, y)
		}
	}
}

// carryOver moves the rows that the next band can see up to their places for it.
func (w *window) carryOver(h *half, buf buffer) {
	above, below := buf.extraRows()
	to := h.buffers.origins[buf] - margin - above*w.stride
	from := to + w.bandRows*w.stride
	size := (above + below) * w.stride
	copy(w.numbers[to:][:size], w.numbers[from:])
}

// loadKeyRow fills a row of K. Beyond the picture, both halves repeat the nearest
// column, whatever its parity.
func (w *window) loadKeyRow(key []byte, colour int, b band, y int) {
	l, _ := w.lineOf(key, colour, b.top+y)
	halves := w.rows(colour, keyBuffer, y, margin)
	w.load(halves, l, &w.planes[colour]) // fills the right margins too
	leftmost := halves[0][0]
	for parity := range halves {
		row := w.row(w.half(colour, parity), keyBuffer, y, margin)
		fill(row[:margin], leftmost)
	}
}

// extend fills the margins of a row of S or E, which repeat the nearest column of
// the same parity.
func (w *window) extend(h *half, buf buffer, y int) {
	row := w.row(h, buf, y, reach)
	first, last := row[reach], row[reach+w.width-1]
	*(*[reach]uint16)(row), *(*[reach]uint16)(row[reach+w.width:]) = [...]uint16{first, first}, [...]uint16{last, last}
}

// weightedSum sets out[i] to a sum for sample u+i of row y. It overwrites the rest
// of out's last group of lanes.
func (w *window) weightedSum(out []int32, f *formula, u, y int) {
	w.kernels.weightedSum(out[:wholeLanes(len(out))], w.numbers, y*w.stride+u, f)
}

// sumRow sets the totals to a sum along a row, with each tile's own weights.
func (w *window) sumRow(s *sum, b band, y int) {
	if b.top+y < openingRows {
		w.weightedSum(w.totals, &s.formulas[len(s.tiles)], 0, y)
		return
	}
	for tile := range s.tiles {
		u := tile * w.tileWidth
		w.kernels.weightedSum(w.totals[u:min(u+w.tileWidth, len(w.totals))], w.numbers, y*w.stride+u, &s.formulas[tile])
	}
}

// predictRow is the first part of step 1, "Predict": P and the contrast.
func (w *window) predictRow(h *half, b band, y int) {
	w.sumRow(&h.sums[prediction], b, y)
	w.kernels.predict(w.totals, w.numbers, y*w.stride, &h.buffers, int32(h.top()))
}

// compareRow is step 5, "The error".
func (w *window) compareRow(h *half, y int) {
	w.kernels.compare(len(w.totals), w.numbers, y*w.stride, &h.buffers)
	w.extend(h, errorBuffer, y)
}

// eachRow visits the rows of a band in the order of the block, and yields between them.
func (w *window) eachRow(ctx context.Context, b band, visit func(h *half, y int)) error {
	return eachUpTo(ctx, b.rows, func(y int) {
		for i := range w.halves {
			visit(&w.halves[i], y)
		}
	})
}

// eachUpTo visits the numbers below n, and yields between them.
func eachUpTo(ctx context.Context, n int, visit func(i int)) error {
	for i := range n {
		if err := pace.Yield(ctx); err != nil {
			return err
		}
		visit(i)
	}
	return nil
}

func wholeLanes(n int) int { return (n + lanes - 1) &^ (lanes - 1) }
