package fast

import (
	"math/bits"
	"sync"
)

// The modes are compared on at most about this much of a frame.
const trialRows, trialSamples = 12, 1 << 14

// A trial compares the modes on a few rows. A key frame that shows something
// else only takes taps from the frame itself.
type trial struct {
	*fitter
	planes []plane
	line   codedLine
}

func newTrial(f *fitter) trial { return trial{f, newPlanes(f.shape), f.newBand(1)[0]} }

func (t *trial) betterMode(h header, pix, key []byte) mode {
	h.mode = modeAlone
	alone := t.cost(&h, pix, key)
	// So few rows can mislead, and a key frame that helps at all is the safer choice.
	h.mode = modeKeyed
	if alone+alone/100 < t.cost(&h, pix, key) {
		return modeAlone
	}
	return modeKeyed
}

// cost fits each plane as one tile, and adds up the sizes of its residuals.
func (t *trial) cost(h *header, pix, key []byte) (total int) {
	rows := min(max(trialSamples/(t.lines*t.length), 2), trialRows)
	stride := max(t.Height/rows, 2*fitStride) | 1
	first := max(min(stride, t.Height)/2, ringRows-1)
	clear(t.moments)
	for y := first; y < t.Height; y += stride {
		t.addRow(h, pix, key, y, t.spans)
	}
	for i := range t.planes {
		p := &t.planes[i]
		p.start(h)
		p.latest = t.forms[h.mode][i].solve(&t.moments[i*t.tiles])
		p.spread(0, t.spans)
	}
	for y := first; y < t.Height; y += stride {
		sites := t.moveTo(h, pix, key, y)
		for line := range sites {
			t.kernels.analyse(&t.planes[t.firstPlane(y)+line], &sites[line], &t.line)
			total += totalBits(t.line.residuals)
		}
	}
	return total
}

// bitLengths is quicker than the instruction that bits.Len16 becomes on amd64.
var bitLengths = sync.OnceValue(func() *[1 << 16]uint8 {
	var lengths [1 << 16]uint8
	for v := range lengths {
		lengths[v] = uint8(bits.Len(uint(v)))
	}
	return &lengths
})

// totalBits adds up the sizes of values.
func totalBits(values []uint16) (total int) {
	lengths := bitLengths()
	for _, v := range values {
		total += int(lengths[v])
	}
	return total
}
