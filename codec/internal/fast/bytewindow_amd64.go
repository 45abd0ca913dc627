package fast

import (
	"context"
	"math"
)

const (
	// keyPlace is where the even columns have their tap in the key frame's own row.
	keyPlace = 4
	// rowPlace is the line's row in the window.
	rowPlace = 6
)

// decodeByteRowsAVX2 calls its kernels by name: calls through variables cost a few
// percent of the time.
func decodeByteRowsAVX2(ctx context.Context, d *decoder, pix, key []byte, top, bottom int) error {
	u, even, odd := d.unpacker, &d.planes[0], &d.planes[1]
	for y := top; y < bottom; y++ {
		if err := d.pause(ctx, y); err != nil {
			return err
		}
		sites, byteSites := d.sites(y, d.mode), d.bytes.aim(pix, key, y, d.mode)
		below := min((y+1)*d.stride, len(pix)-1)
		u.ahead.pix = pix[below:]
		if d.mode == modeKeyed {
			u.ahead.pix = key[below:]
		}
		if err := d.beginLine(even); err != nil {
			return err
		}
		unpackAVX2(even, &sites[0], u)
		finishEvenBytesAVX2(even, &sites[0], u, &byteSites[0])
		if u.overrun() {
			return errOverrun
		}
		d.bytes.addKeyColumn(y, d.mode)

		u.ahead.pix = pix[below:]
		if err := d.beginLine(odd); err != nil {
			return err
		}
		unpackAVX2(odd, &sites[1], u)
		finishOddBytesAVX2(odd, &sites[1], u, &byteSites[1])
		if u.overrun() {
			return errOverrun
		}
		if u.staging.overflowed || u.staging.escapedBits > math.MaxInt16 {
			return errBeyondBytes
		}
		d.bytes.deliver(pix, y, d.mode)
	}
	return nil
}

// nearEnd reports whether a kernel, which goes on to the end of a span, would pass the
// end of a frame from row y. Such rows are copied here.
func (w *byteWindow) nearEnd(y int) bool { return (w.Height-y)*w.stride < 2*lanes*w.spans }

// aim returns the sites of row y, with their places in the frames.
func (w *byteWindow) aim(pix, key []byte, y int, m mode) *[2]byteSite {
	sites := &w.sites[m][y&(ringRows-1)]
	if m == modeKeyed {
		sites[0].places[keyPlace] = &key[y*w.stride]
	}
	sites[1].places[copyPlace] = &pix[y*w.stride]
	if w.nearEnd(y) {
		sites[1].places[copyPlace] = sites[1].places[rowPlace]
		if m == modeKeyed {
			copy(w.row(y, m, true)[byteMargin:], w.rows(key, y, y+1))
			sites[0].places[keyPlace] = sites[0].places[copyPlace]
		}
	}
	return sites
}

// addKeyColumn completes the key frame's row, if the width is odd.
func (w *byteWindow) addKeyColumn(y int, m mode) {
	if w.Width&1 == 1 && m == modeKeyed {
		end := w.ring[2+y&1][byteMargin+w.Width-1:]
		end[1] = end[0]
	}
}

// deliver fills row y of pix, unless the kernel has.
func (w *byteWindow) deliver(pix []byte, y int, m mode) {
	if w.nearEnd(y) {
		copy(w.rows(pix, y, y+1), w.row(y, m, false)[byteMargin:])
	}
}
