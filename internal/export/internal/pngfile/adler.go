package pngfile

// An adler is zlib's checksum. Unlike hash/adler32 it takes eight bytes at a
// step, which spares a tenth of an export's time.
type adler struct{ low, high uint64 }

const (
	adlerModulus = 65521
	// adlerStride bytes are as many as keep the sums in their 16-bit lanes.
	adlerStride = 22 * 8
)

// add takes up to a few megabytes at once.
func (a *adler) add(data []byte) {
	const evenBytes = 0x00ff00ff00ff00ff
	low, high := a.low, a.high
	for ; len(data) >= adlerStride; data = data[adlerStride:] {
		// Each place in a word has a sum, and a sum of its sums so far.
		var even, odd, evenSums, oddSums uint64
		stride := (*[adlerStride]byte)(data)
		for i := 0; i <= adlerStride-8; i += 8 {
			v := word(stride[i : i+8])
			even, odd = even+v&evenBytes, odd+v>>8&evenBytes
			evenSums, oddSums = evenSums+even, oddSums+odd
		}
		high += adlerStride * low
		for place := uint64(0); place < 8; place += 2 {
			lane := func(v uint64) uint64 { return v >> (8 * place) & 0xffff }
			low += lane(even) + lane(odd)
			high += 8*(lane(evenSums)+lane(oddSums)) - place*lane(even) - (place+1)*lane(odd)
		}
	}
	for _, b := range data {
		low += uint64(b)
		high += low
	}
	a.low, a.high = low%adlerModulus, high%adlerModulus
}

func (a adler) sum() uint32 { return uint32(a.high<<16 | a.low) }
