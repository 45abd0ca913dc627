package expgolomb

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Ahead returns the bytes from the one that holds the next bit, and the number of bits before it in that byte.
func (r *Reader) Ahead() (in []byte, position uint) {
	return r.in[min(r.position()>>3, len(r.in)):], uint(r.position() & 7)
}

// Skip passes over n bits.
func (r *Reader) Skip(n int) { r.end, r.held = r.position()+n, 0 }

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

// Copy writes the first n bits of from, which has eight more bytes.
func (w *Writer) Copy(from []byte, n int) {
	for ; n >= 32; n, from = n-32, from[4:] {
		w.Bits(binary.BigEndian.Uint32(from), 32)
	}
	w.Bits(uint32(binary.BigEndian.Uint64(from)>>32>>(32-n)), n)
}
