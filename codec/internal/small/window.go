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
	margin    = keyReach / 2
	// lanes is the number of samples that a kernel takes at a time.
	lanes = 16
)

// A sheet is one of the arrays of numbers that each half has.
type sheet int

const (
	sampleSheet   sheet = iota // ranks
	errorSheet                 // how far they are from their predictions, in eighths
	wholeSheet                 // predictions, rounded down
	fractionSheet              // their remaining eighths
	contrastSheet              // how far they are from the nearest known samples
	keySheet                   // ranks of the key frame
	sheetCount
)

// A window holds one band of every sheet, with margins, in a single array, so
// that a tap is a fixed distance from the place of its sample.
type window struct {
	shape
	kernels *kernels
	numbers []uint16
	stride  int
	planes  []plane
	halves  []half   // the even and the odd columns of each plane in turn
	motions []motion // of each tile
	shift   int      // low bits left out of every sample
	keyed   bool
	totals  []int32 // of a row of a half
}

// A plane is the samples of one colour.
type plane struct {
	palette
	first   uint16 // the rank of everything above the picture
	chances chances
}

// A half is every other column of a plane. No sample depends on another in its
// own row of its half, so all of those are worked on at once.
type half struct {
	*plane
	colour, parity int
	sheets         sheets
	sums           [sumCount]sum
}

// Sheets holds the indices of a half's numbers for the first sample of the band.
type sheets struct {
	origins [sheetCount]int
	// The neighbours are two samples side by side in the other half, and the two above.
	beside, above, farAbove int
}

func newWindow(l frame.Layout, k *kernels) window {
	w := window{shape: shapeOf(l), kernels: k}
	w.stride, w.totals = wholeLanes(w.width)+2*margin, make([]int32, wholeLanes(w.width))
	w.planes, w.halves = make([]plane, w.planeCount), make([]half, 2*w.planeCount)
	w.motions = make([]motion, ceilDiv(w.width, w.tileWidth))
	rows := 0
	for i := range w.halves {
		h := &w.halves[i]
		h.plane, h.colour, h.parity = &w.planes[i/2], i/2, i%2
		h.sums = newSums(&w.shape, h, len(w.motions))
		for s := range sheetCount {
			above, below := reach, 0
			if s == keySheet {
				above, below = keyReach, keyReach
			}
			h.sheets.origins[s] = (rows+above)*w.stride + margin
			rows += above + w.bandRows + below
		}
	}
	for i := range w.halves {
		h := &w.halves[i]
		near := func(dx, dy int) int { return w.offset(h, tap{plane: h.colour, dx: dx, dy: dy}) }
		h.sheets.beside, h.sheets.above, h.sheets.farAbove = near(-1, h.parity-1), near(0, -1), near(0, -2)
	}
	w.numbers = make([]uint16, rows*w.stride)
	return w
}

// offset returns the index of a tap for the first sample of a half.
func (w *window) offset(h *half, t tap) int {
	x := h.parity + t.dx
	return w.halves[2*t.plane+x&1].sheets.origins[t.sheet] + t.dy*w.stride + x>>1
}

// row returns row y of the band, with some of the margin on each side.
func (w *window) row(h *half, s sheet, y, sides int) []uint16 {
	return w.numbers[h.sheets.origins[s]+y*w.stride-sides:][:w.width+2*sides]
}

// rows returns both halves of a row of a plane, with some of the right margin.
func (w *window) rows(colour int, s sheet, y, right int) (halves [2][]uint16) {
	for parity := range halves {
		halves[parity] = w.row(&w.halves[2*colour+parity], s, y, right)[right:]
	}
	return halves
}

// start readies the planes, whose palettes are known, for the first band.
func (w *window) start(keyed bool) {
	w.keyed = keyed
	clear(w.motions)
	for i := range w.planes {
		w.planes[i].chances = *firstChances()
	}
	w.eachSum(func(_ *half, s *sum) { s.start(keyed) })
	for i := range w.halves {
		for h, y := &w.halves[i], -reach; y < 0; y++ {
			fill(w.row(h, sampleSheet, y, reach), h.first)
			clear(w.row(h, errorSheet, y, reach))
		}
	}
}

// enter moves the window to a band: the first, or the next.
func (w *window) enter(b band, key []byte) {
	fresh := -keyReach
	for i := 0; b.top > 0 && i < len(w.halves); i++ {
		w.slide(&w.halves[i], sampleSheet, -reach, 0)
		w.slide(&w.halves[i], errorSheet, -reach, 0)
		w.slide(&w.halves[i], keySheet, -keyReach, keyReach)
		fresh = keyReach
	}
	for y := fresh; w.keyed && y < b.rows+keyReach; y++ {
		for colour := range w.planes {
			l, _ := w.lineOf(key, colour, b.top+y)
			halves := w.rows(colour, keySheet, y, margin)
			l.load(halves, w.planes[colour].ranks, w.shift)
			for parity := range halves {
				fill(w.row(&w.halves[2*colour+parity], keySheet, y, margin)[:margin], halves[0][0])
			}
		}
	}
}

// slide moves some rows up by one band.
func (w *window) slide(h *half, s sheet, from, to int) {
	start := h.sheets.origins[s] - margin + from*w.stride
	copy(w.numbers[start:][:(to-from)*w.stride], w.numbers[start+w.bandRows*w.stride:])
}

// extend fills the margins of a row with its first and last numbers.
func (w *window) extend(h *half, s sheet, y int) {
	row := w.row(h, s, y, reach)
	fill(row[:reach], row[reach])
	fill(row[reach+w.width:], row[reach+w.width-1])
}

// weigh sets out[i] to a sum for sample u+i of row y. It overwrites the rest of
// out's last group of lanes.
func (w *window) weigh(out []int32, f *formula, u, y int) {
	w.kernels.weigh(out[:wholeLanes(len(out))], w.numbers, y*w.stride+u, f.terms, f.bias)
}

// weighRow sets the totals to a sum along a row.
func (w *window) weighRow(s *sum, b band, y int) {
	for tile := range s.tiles {
		u, width := w.columns(tile)
		w.weigh(w.totals[u:u+width], s.formulaAt(tile, b.top+y), u, y)
	}
}

// predictRow fills a row of the sheets that need no sample of its own.
func (w *window) predictRow(h *half, b band, y int) {
	w.weighRow(&h.sums[prediction], b, y)
	w.kernels.predict(w.totals, w.numbers, y*w.stride, &h.sheets, int32(h.top()))
}

// compareRow fills a row of errors.
func (w *window) compareRow(h *half, y int) {
	w.kernels.compare(len(w.totals), w.numbers, y*w.stride, &h.sheets)
	w.extend(h, errorSheet, y)
}

// eachRow visits the rows of a band in the order of the block.
func (w *window) eachRow(ctx context.Context, b band, visit func(h *half, y int)) error {
	return eachUpTo(ctx, b.rows*len(w.halves), func(i int) { visit(&w.halves[i%len(w.halves)], i/len(w.halves)) })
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

func wholeLanes(n int) int { return ceilDiv(n, lanes) * lanes }
