package expgolomb

import "encoding/binary"

// A Writer appends bits to a slice of bytes. Its zero value starts a new slice.
type Writer struct {
	out     []byte
	pending uint64
	count   int // bits in pending, under 8 between calls
}

// NewWriter returns a writer that appends to dst.
func NewWriter(dst []byte) Writer { return Writer{out: dst} }

// Bits writes x, which is less than 2^n, in n bits, up to 56.
func (w *Writer) Bits(x uint32, n int) {
	w.pending = w.pending<<(n&63) | uint64(x)
	w.count += n
	whole := len(w.out) + w.count>>3
	w.out = binary.BigEndian.AppendUint64(w.out, w.pending<<(-w.count&63))[:whole]
	w.count &= 7
}

// Flag writes one bit.
func (w *Writer) Flag(set bool) {
	if set {
		w.Bits(1, 1)
	} else {
		w.Bits(0, 1)
	}
}

// Unsigned writes x, at most MaxValue, in the code of order k.
func (w *Writer) Unsigned(x uint32, k int) { w.Bits(x+1<<k, Len(x, k)) }

// Signed writes Fold(v) in the code of order k.
func (w *Writer) Signed(v int32, k int) { w.Unsigned(Fold(v), k) }

// Bytes fills the last byte with zeros, and returns the extended slice.
func (w *Writer) Bytes() []byte {
	w.Bits(0, -w.count&7)
	return w.out
}
