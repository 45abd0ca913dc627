package expgolomb

import (
	"encoding/binary"
	"math/bits"
)

// windowBits is how many bits a load at any bit position yields.
const windowBits = 57

// longest bounds a code word's length plus its order: x + 2^k has at most 29 bits.
const longest = windowBits

// A Reader takes bits from a slice of bytes. Reading past the end, or a code
// word that is too long, gives meaningless values and makes Failed true.
type Reader struct {
	in     []byte
	end    int    // the position after the window, in bits
	window uint64 // the next bits, at its top
	held   int    // how many those are
}

// NewReader returns a reader at the first bit of in.
func NewReader(in []byte) Reader { return Reader{in: in} }

func (r *Reader) position() int { return r.end - r.held }

func (r *Reader) refill() {
	position := r.position()
	rest := r.in[min(position>>3, len(r.in)):]
	if len(rest) < 8 {
		var last [8]byte
		copy(last[:], rest)
		rest = last[:]
	}
	r.window = binary.BigEndian.Uint64(rest) << (position & 7)
	r.end, r.held = position+windowBits, windowBits
}

// take removes n bits, which the window holds.
func (r *Reader) take(n int) uint32 {
	x := r.window >> 1 >> (^n & 63)
	r.window <<= n & 63
	r.held -= n
	return uint32(x)
}

// Bits reads a number of n bits, up to 32.
func (r *Reader) Bits(n int) uint32 {
	if r.held < n {
		r.refill()
	}
	return r.take(n)
}

// Flag reads one bit.
func (r *Reader) Flag() bool { return r.Bits(1) == 1 }

// Unsigned reads a code of order k. The result is less than 2^29.
func (r *Reader) Unsigned(k int) uint32 {
	n := r.codeLen(k)
	if n > r.held {
		r.refill()
		n = r.codeLen(k)
	}
	if n+k > longest {
		*r = Reader{in: r.in, end: len(r.in)*8 + 1}
		return 0
	}
	return r.take(n) - 1<<(k&31)
}

func (r *Reader) codeLen(k int) int { return 129 + k - 2*bits.Len64(r.window|1) }

// Signed reads a code of order k, and unfolds it.
func (r *Reader) Signed(k int) int32 { return Unfold(r.Unsigned(k)) }

// Failed reports whether anything read so far was not there to be read.
func (r *Reader) Failed() bool { return r.position() > len(r.in)*8 }

// Rest returns the bytes that follow the last one read from.
func (r *Reader) Rest() []byte { return r.in[min((r.position()+7)>>3, len(r.in)):] }

// Place returns the input, and the number of its bits that have been read.
func (r *Reader) Place() (in []byte, at int) { return r.in, r.position() }

// MoveTo goes on after the given number of the input's bits.
func (r *Reader) MoveTo(at int) { r.end, r.held = at, 0 }
