package pngdecoder

import (
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/spare"
)

func unfiltererFor(level cpu.Level) unfilterer {
	if level == cpu.Generic {
		return unfilterRows
	}
	return unfilterWavefront
}

// filterMasks makes each filter a case of one formula: Paeth's predictor of those of the left, upper
// and corner neighbours that the first three masks keep, plus the average if the fourth keeps it.
var filterMasks = [...][4]byte{
	sub:     {0xff, 0, 0, 0},
	up:      {0, 0xff, 0, 0},
	average: {0, 0, 0, 0xff},
	paeth:   {0xff, 0xff, 0xff, 0},
}

func unfilterWavefront(b band) {
	if b.highestFilter() == none {
		unfilterRows(b)
		return
	}
	w := wavefrontFor(b)
	scratch := spare.Bytes(w.scratchSize())
	defer spare.Return(scratch)
	w.unfilter(scratch.Pix)
}

// A wavefront shifts each row of a band a pixel to the right of the one above. All that a
// column of bytes depends on then lies in earlier columns, so a register takes a column.
type wavefront struct {
	band
	// pitch is the number of columns, in whole tiles. The kernel also looks at
	// history columns before the first, which are zero like all that is left of a picture.
	pitch, history int
}

func wavefrontFor(b band) wavefront {
	const tile = 16
	return wavefront{b, (b.stride() + (bandRows-1)*b.pixelSize + tile - 1) &^ (tile - 1), 2 * b.pixelSize}
}

func (w wavefront) scratchSize() int { return bandRows*w.pitch + (1+bandRows)*(w.history+w.pitch) }

func (w wavefront) unfilter(scratch []byte) {
	const maxColumns = 1 << 13
	skewed, rest := scratch[:bandRows*w.pitch], scratch[bandRows*w.pitch:]
	above, columns := rest[:w.history+w.pitch], rest[w.history+w.pitch:]
	clear(above[:w.history])
	clear(columns[:bandRows*w.history])
	copy(above[w.history:], w.above)
	var masks [4][bandRows]byte
	for y := range w.rows() {
		clear(skewed[y*w.pitch:][:y*w.pixelSize])
		copy(skewed[y*(w.pitch+w.pixelSize):], w.scanline(y))
		for i, mask := range filterMasks[w.filter(y)] {
			masks[i][y] = mask
		}
	}
	for x := 0; x < w.pitch; x += maxColumns {
		wavefrontAVX2(&skewed[x], &above[w.history+x], &columns[bandRows*(w.history+x)], &masks, w.pitch, w.pixelSize, min(maxColumns, w.pitch-x))
	}
	for y := range w.rows() {
		copy(w.row(y), skewed[y*(w.pitch+w.pixelSize):])
	}
}
