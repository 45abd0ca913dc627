package reference

// The columns of fast.md, and the halves of small.md.
const (
	even = iota
	odd
)

// codeWord is a word of a prefix code.
type codeWord struct{ word, length int }

// storedSamples reads the rest of a stored block, of fast or of small.
func (r *bitReader) storedSamples(l Layout, width, shift int) []uint16 {
	var samples []uint16
	for range l.samples() {
		if width == 16 {
			samples = append(samples, uint16(r.u(8)+r.u(8)<<8))
		} else {
			samples = append(samples, uint16(r.u(width)<<shift))
		}
	}
	r.end()
	return samples
}

// strays reads a band's "Strays", which fast.md and small.md define alike.
func (r *bitReader) strays(band []uint16, shift int) {
	count := r.ue(0)
	if count == 0 {
		return
	}
	k, index := r.u(4), 0
	for range count {
		index += r.ue(k)
		require(index < len(band), "a stray lies inside its band")
		band[index] |= uint16(r.u(shift))
		index++
	}
}
