package pngdecoder

import (
	"context"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/cpu"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/base/spare"
)

// A filter is how the bytes of a scanline were predicted (PNG, section 9).
type filter uint8

const (
	none filter = iota
	sub
	up
	average
	paeth
)

// bandRows is the most rows in a band: one for each byte of a vector register.
const bandRows = 16

// A band is some consecutive rows.
type band struct {
	// filtered has the scanlines, each after its filter.
	filtered []byte
	// above is the reconstructed row before the first.
	above, dst []byte
	pixelSize  int
}

func (b band) stride() int { return len(b.above) }
func (b band) rows() int   { return len(b.dst) / b.stride() }

func (b band) filter(y int) filter   { return filter(b.filtered[y*(1+b.stride())]) }
func (b band) scanline(y int) []byte { return b.filtered[y*(1+b.stride())+1:][:b.stride()] }
func (b band) row(y int) []byte      { return b.dst[y*b.stride():][:b.stride()] }

func (b band) highestFilter() (highest filter) {
	for y := range b.rows() {
		highest = max(highest, b.filter(y))
	}
	return highest
}

// An unfilterer fills the dst of a band.
type unfilterer func(band)

var active = unfiltererFor(cpu.Active())

// reconstruct reports whether every scanline has a known filter.
func reconstruct(ctx context.Context, unfilter unfilterer, dst *frame.Frame, filtered []byte) bool {
	stride := dst.Stride()
	zeros := spare.Bytes(stride)
	defer spare.Return(zeros)
	clear(zeros.Pix)
	b := band{above: zeros.Pix, pixelSize: stride / dst.Width}
	for top := 0; top < dst.Height; top += bandRows {
		end := min(top+bandRows, dst.Height)
		b.filtered, b.dst = filtered[top*(1+stride):end*(1+stride)], dst.Pix[top*stride:end*stride]
		if b.highestFilter() > paeth || pace.Yield(ctx) != nil {
			return false
		}
		unfilter(b)
		b.above = dst.Row(end - 1)
	}
	return true
}

func unfilterRows(b band) {
	above := b.above
	for y := range b.rows() {
		row := b.row(y)
		copy(row, b.scanline(y))
		for channel := range b.pixelSize {
			unfilterChannel(b.filter(y), row[channel:], above[channel:], b.pixelSize)
		}
		above = row
	}
}

func unfilterChannel(f filter, row, above []byte, step int) {
	var left, corner byte
	switch f {
	case sub:
		for x := 0; x < len(row); x += step {
			left += row[x]
			row[x] = left
		}
	case up:
		for x := 0; x < len(row); x += step {
			row[x] += above[x]
		}
	case average:
		for x := 0; x < len(row); x += step {
			left = row[x] + byte((uint(left)+uint(above[x]))/2)
			row[x] = left
		}
	case paeth:
		for x := 0; x < len(row); x += step {
			left = row[x] + byte(predictPaeth(int(left), int(above[x]), int(corner)))
			row[x], corner = left, above[x]
		}
	}
}

// predictPaeth returns the neighbour that is nearest to left + above − corner. That
// is the corner, unless it lies twice as far from one of the others as from the other.
func predictPaeth(left, above, corner int) int {
	low, high := min(left, above), max(left, above)
	rise, fall, prediction := high-corner, corner-low, corner
	if 2*rise <= fall {
		prediction = low
	}
	if 2*fall <= rise {
		prediction = high
	}
	return prediction
}
