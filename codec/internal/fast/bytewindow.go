package fast

import (
	"errors"
	"math"
)

// A byteWindow takes the place of a window's samples for 8-bit grey pictures. Its rows
// are as in the picture, so none is split or merged, and a vector multiplies twice as
// many taps at once. Levels stay in the window.
//
// The format allows values and weights that are too great for that. A frame with any
// is begun again in the window.
type byteWindow struct {
	*shape
	memory []byte
	// ring has the rows of the frame, in mode 1. In mode 2 the first two are, and the others
	// are the key frame's: a new row can take the place of the oldest, as in a window.
	ring  [ringRows][]byte
	sites [modeKeyed + 1][ringRows][2]byteSite
}

var errBeyondBytes = errors.New("the frame cannot be decoded in bytes")

// byteMargin comes before each row. Its last two bytes repeat the row's first two.
const byteMargin = 64

// A byteSite is where a line's kernel finds its taps, two in each word. The first two
// places have both taps side by side. The next four have a low byte and a high one
// in turn. The line's own row follows.
type byteSite struct{ places [copyPlace + 1]*byte }

// copyPlace takes what is at keyPlace from the even columns' kernel, for the
// window, and the finished row from the odd columns' kernel, for the picture.
const copyPlace = 7

// A tapOrder lists the taps of a grey stencil in the order of a byteSite.
type tapOrder [tapCount]int

// adjacentTaps is how many taps of each grey stencil can be read in pairs.
const adjacentTaps = 4

// tapOrders make low bytes of the taps in the row being written: a high byte's load would
// reach into the store just before, and wait for it.
var tapOrders = [...][2]tapOrder{
	modeAlone: {{1, 0, 2, 7, 4, 3, 6, 5}, {6, 3, 2, 4, 0, 1, 5, 7}},
	modeKeyed: {{1, 0, 6, 5, 3, 2, 4, 7}, {3, 2, 5, 4, 0, 1, 6, 7}},
}

func newByteWindow(s *shape, planes []plane) *byteWindow {
	size := byteMargin + 2*s.spans*lanes
	w := &byteWindow{shape: s, memory: alignedSlice[byte](ringRows*size + byteMargin)}
	for line := range planes {
		planes[line].byteWeights = make([]byteWeights, s.spans)
	}
	for y := range w.ring {
		w.ring[y] = w.memory[y*size:]
	}
	for _, m := range []mode{modeAlone, modeKeyed} {
		for y := range ringRows {
			w.sites[m][y] = [2]byteSite{w.site(y, 0, m), w.site(y, 1, m)}
		}
	}
	return w
}

// row returns the memory from the margin before row y on.
func (w *byteWindow) row(y int, m mode, inKey bool) []byte {
	switch {
	case m == modeAlone:
		return w.ring[y&3]
	case inKey:
		return w.ring[2+y&1]
	}
	return w.ring[y&1]
}

func (w *byteWindow) site(y, line int, m mode) byteSite {
	var places []*byte
	for i, n := range tapOrders[m][line] {
		if i >= adjacentTaps || i&1 == 0 {
			t := greyStencils[line].taps(m)[n]
			places = append(places, &w.row(y+t.dy, m, t.inKey)[byteMargin+line+t.dx-i&1])
		}
	}
	places = append(places, &w.row(y, m, false)[byteMargin], &w.row(y, m, true)[byteMargin])
	return byteSite{[copyPlace + 1]*byte(places)}
}

// start puts the window above the first row, and reports whether the header allows it.
func (w *byteWindow) start(h *header, levelsAbove []strip, s *staging) bool {
	if h.shift > 0 || h.ceiling|h.fills[0]|h.fills[1] > math.MaxUint8 {
		return false
	}
	s.escapedBits, s.overflowed = 0, false
	for _, line := range levelsAbove {
		line.fill(int16(uint16(firstActivity << h.scale)))
	}
	w.memory[0], w.memory[1] = byte(h.fills[0]), byte(h.fills[1])
	for n := 2; n < len(w.memory); n *= 2 {
		copy(w.memory[n:], w.memory[:n])
	}
	return true
}

// byteWeights has each weight as 2^fineBits times a coarse part, and a fine part, so
// that both are bytes and both sums fit 16 bits. For each pair of taps it has the two
// coarse parts twice, and then the fine ones.
type byteWeights [tapCount / 2][2][4]int8

const fineBits = 4

// maxCoarseSum, times any byte, leaves a word room for the fine parts' share.
const maxCoarseSum = 120

// spreadBytes is spread for a byteWindow. It reports whether the weights fit.
func (p *plane) spreadBytes(first, tileSpans int, order *tapOrder) bool {
	var w byteWeights
	positive := 0
	for i, n := range order {
		coarse := (p.latest[n] + 1<<(fineBits-1)) >> fineBits
		for part, v := range [2]int8{int8(coarse), int8(p.latest[n] - coarse<<fineBits)} {
			w[i/2][part][i&1], w[i/2][part][2+i&1] = v, v
		}
		positive += max(int(coarse), 0)
	}
	for span := first; span < min(first+tileSpans, len(p.byteWeights)); span++ {
		p.byteWeights[span] = w
	}
	return positive <= maxCoarseSum
}
