package fast

import (
	"context"
	"math"
)

// decodeByteRowsAVX2 calls its kernels by name: calls through variables cost a small
// picture a twentieth of its time.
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
