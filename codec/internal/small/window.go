package small

import "example.org/jlx/frame"

const (
	// reach is the farthest that a tap lies from its sample, before motion.
	reach     = 2
	maxMotion = 30
	keyReach  = reach + maxMotion
	// lanes is the number of samples that a kernel takes at a time.
	lanes = 16
)

// A sheet is one of the arrays of numbers that each plane has.
type sheet int

const (
	sampleSheet sheet = iota // ranks
	errorSheet               // how far they are from their predictions, in eighths
	keySheet                 // ranks of the key frame
	// The decoder needs the others for one sample only, and has no sheets of them.
	wholeSheet    // predictions, rounded down
	contrastSheet // how far they are from the samples to the left and above
	fractionSheet // their remaining eighths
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
	motions []motion // of each tile
	shift   int      // low bits left out of every sample
	keyed   bool
}

// A plane holds what is needed to code the samples of one colour.
type plane struct {
	palette
	index   int
	origins [sheetCount]int
	first   uint16 // the rank of everything above the picture
	sums    [sumCount]sum
	chances chances
}

func newWindow(l frame.Layout, k *kernels, sheets sheet) window {
	w := window{shape: shapeOf(l), kernels: k}
	w.stride = w.width + 2*keyReach + lanes
	w.planes, w.motions = make([]plane, w.planeCount), make([]motion, ceilDiv(w.width, w.tileWidth))
	rows := 0
	for i := range w.planes {
		p := &w.planes[i]
		p.index = i
		for s := range sheets {
			above, below := reach, 0
			if s == keySheet {
				above, below = keyReach, keyReach
			}
			p.origins[s] = (rows+above)*w.stride + keyReach
			rows += above + w.bandRows + below
		}
		p.sums = newSums(&w.shape, i, len(w.motions))
	}
	w.numbers = make([]uint16, rows*w.stride+keyReach)
	return w
}

// row returns row y of the band, with a margin on each side.
func (w *window) row(p *plane, s sheet, y, margin int) []uint16 {
	return w.numbers[p.origins[s]+y*w.stride-margin:][:w.width+2*margin]
}

// start readies the planes, whose palettes are known, for the first band.
func (w *window) start(keyed bool) {
	w.keyed = keyed
	clear(w.motions)
	for i := range w.planes {
		p := &w.planes[i]
		p.chances = *firstChances()
		for j := range p.sums {
			p.sums[j].start(keyed)
		}
		for y := -reach; y < 0; y++ {
			fill(w.row(p, sampleSheet, y, reach), p.first)
			clear(w.row(p, errorSheet, y, reach))
		}
	}
}

// enter moves the window to a band: the first, or the next.
func (w *window) enter(b band, key []byte) {
	for i := range w.planes {
		p := &w.planes[i]
		fresh := -keyReach
		if b.top > 0 {
			w.slide(p, sampleSheet, -reach, 0)
			w.slide(p, errorSheet, -reach, 0)
			w.slide(p, keySheet, -keyReach, keyReach)
			fresh = keyReach
		}
		for y := fresh; w.keyed && y < b.rows+keyReach; y++ {
			l, _ := w.lineOf(key, i, b.top+y)
			row := w.row(p, keySheet, y, keyReach)
			l.load(row[keyReach:], p.ranks, w.shift)
			fill(row[:keyReach], row[keyReach])
		}
	}
}

// slide moves some rows up by one band.
func (w *window) slide(p *plane, s sheet, from, to int) {
	start := p.origins[s] - keyReach + from*w.stride
	copy(w.numbers[start:][:(to-from)*w.stride], w.numbers[start+w.bandRows*w.stride:])
}

// openRow fills the left margin of a row with the first number of the row above.
func (w *window) openRow(p *plane, s sheet, y int) {
	fill(w.row(p, s, y, reach)[:reach], w.row(p, s, y-1, 0)[0])
}

// closeRow fills the right margin of a row with its last number.
func (w *window) closeRow(p *plane, s sheet, y int) {
	row := w.row(p, s, y, reach)
	fill(row[reach+w.width:], row[reach+w.width-1])
}

// weigh sets out[i] to a sum at column x+i of row y. It overwrites the rest of
// out's last group of lanes.
func (w *window) weigh(out []int32, f *formula, x, y int) {
	w.kernels.weigh(out[:wholeLanes(len(out))], w.numbers, y*w.stride+x, f.terms, f.bias)
}

func wholeLanes(n int) int { return ceilDiv(n, lanes) * lanes }
