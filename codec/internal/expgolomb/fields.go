package expgolomb

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Fields is Bits for each of many widths, up to 16, without a branch for each.
func (r *Reader) Fields(values []uint32, widths []uint8) {
	position, values := uint(r.position()), values[:len(widths)]
	if int(position/8)+2*len(widths)+8 > len(r.in) {
		for i, width := range widths {
			values[i] = r.Bits(int(width))
		}
		return
	}
	in := r.in
	for i, width := range widths {
		window := binary.BigEndian.Uint32(in[position/8:position/8+4]) << (position % 8)
		values[i] = uint32(uint64(window) << (width & 31) >> 32)
		position += uint(width)
	}
	r.end, r.held = int(position), 0
}

// Words is Unsigned for each of many values. It reports whether all fit 16 bits.
func (r *Reader) Words(values []uint16, k int) bool {
	var all uint64
	for len(values) > 0 {
		r.refill()
		window, held, done := r.window, r.held, 0
		for ; done < len(values); done++ {
			n := 2*bits.LeadingZeros64(window|1) + 1 + k
			if n > held {
				break
			}
			v := window>>(-n&63) - 1<<(k&63)
			values[done], all = uint16(v), all|v
			window, held = window<<(n&63), held-n
		}
		if done == 0 {
			return false
		}
		r.window, r.held, values = window, held, values[done:]
	}
	return all <= math.MaxUint16
}

// Fields is Bits for each of many widths, up to 16.
func (w *Writer) Fields(values []uint32, widths []uint8) {
	var pending uint32
	count := 0
	for i, width := range widths {
		pending = pending<<(width&31) | values[i]
		count += int(width)
		if count > 16 {
			w.Bits(pending, count)
			pending, count = 0, 0
		}
	}
	w.Bits(pending, count)
}
