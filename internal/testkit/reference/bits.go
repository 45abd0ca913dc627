package reference

// bitReader reads bytes from their most significant bit. Its methods are those of "Notation" in fast.md; small.md writes bits for u.
type bitReader struct {
	data []byte
	at   int // in bits
}

func (r *bitReader) u(n int) int {
	require(r.at+n <= 8*len(r.data), "the bits must not run out")
	v := 0
	for range n {
		v = 2*v + int(r.data[r.at/8]>>(7-r.at%8)&1)
		r.at++
	}
	return v
}

func (r *bitReader) flag() bool { return r.u(1) == 1 }

// zeros counts the zeros before the next one, and takes that too.
func (r *bitReader) zeros() int {
	z := 0
	for !r.flag() {
		z++
	}
	return z
}

func (r *bitReader) ue(k int) int {
	z := r.zeros()
	require(z+k <= 28, "z + k of an Exp-Golomb code is at most 28")
	return 1<<(z+k) + r.u(z+k) - 1<<k
}

func (r *bitReader) se(k int) int { return -unfold(r.ue(k)) }

// end refuses anything after the bits that fill the last byte.
func (r *bitReader) end() {
	require(ceilDiv(r.at, 8) == len(r.data), "no byte of a block is left over")
}

// bitWriter fills bytes from their most significant bit, and leaves the rest of the last one zero.
type bitWriter struct {
	data []byte
	at   int // in bits
}

// put writes the low n bits of v.
func (w *bitWriter) put(v, n int) {
	for i := n - 1; i >= 0; i-- {
		if w.at%8 == 0 {
			w.data = append(w.data, 0)
		}
		w.data[w.at/8] |= byte(v>>i&1) << (7 - w.at%8)
		w.at++
	}
}
