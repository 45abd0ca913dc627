package expgolomb

import (
	"encoding/binary"
	"math/bits"
)

// windowBits is how many bits a load at any bit position yields.
const windowBits = 57

// A Reader takes bits from a slice of bytes. Reading past the end, or a code
// word that is too long, gives meaningless values and makes Failed true.
type Reader struct {
	in       []byte
	position int // in bits
}

// NewReader returns a reader at the first bit of in.
func NewReader(in []byte) Reader { return Reader{in: in} }

func (r *Reader) window() uint64 {
	if at := r.position >> 3; at+8 <= len(r.in) {
		return binary.BigEndian.Uint64(r.in[at:]) << (r.position & 7)
	}
	var last [8]byte
	copy(last[:], r.in[min(r.position>>3, len(r.in)):])
	return binary.BigEndian.Uint64(last[:]) << (r.position & 7)
}

// Bits reads a number of n bits, up to 32.
func (r *Reader) Bits(n int) uint32 {
	x := uint32(r.window() >> (64 - n))
	r.position += n
	return x
}

// Flag reads one bit.
func (r *Reader) Flag() bool { return r.Bits(1) == 1 }

// Unsigned reads a code of order k. The result is less than 2^31.
func (r *Reader) Unsigned(k int) uint32 {
	window := r.window()
	zeros := bits.LeadingZeros64(window)
	n := 2*zeros + k + 1
	if n > windowBits || zeros+k > 30 {
		r.position = len(r.in)*8 + 1
		return 0
	}
	r.position += n
	return uint32(window>>(-n&63)) - 1<<(k&31)
}

// Signed reads a code of order k, and unfolds it.
func (r *Reader) Signed(k int) int32 { return Unfold(r.Unsigned(k)) }

// Failed reports whether anything read so far was not there to be read.
func (r *Reader) Failed() bool { return r.position > len(r.in)*8 }

// Rest returns the bytes that follow the last one read from.
func (r *Reader) Rest() []byte { return r.in[min((r.position+7)>>3, len(r.in)):] }
