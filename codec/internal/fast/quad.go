package fast

import "unsafe"

// A quad is four 16-bit lanes, the first in the low bits: the plain Go kernels' vector.
type quad uint64

const (
	quadsPerSpan = lanes / 4
	// each, times a number, has it in every lane.
	each quad = 0x0001_0001_0001_0001
	// alternate covers lanes 0 and 2.
	alternate quad = 0x0000_ffff_0000_ffff
)

// quads returns the memory of a span. Like frames, it relies on a little-endian processor.
func quads[T int16 | uint16](span *[lanes]T) *[quadsPerSpan]quad {
	return (*[quadsPerSpan]quad)(unsafe.Pointer(span))
}

// littleEndian returns the memory of words.
func littleEndian[T int16 | uint16](words []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 2*len(words))
}

func (q quad) add(r quad) quad { return (q&^(each<<15) + r&^(each<<15)) ^ (q^r)&(each<<15) }

func (q quad) sub(r quad) quad { return (q | each<<15 - r&^(each<<15)) ^ (q^^r)&(each<<15) }

// mean rounds up.
func (q quad) mean(r quad) quad { return q | r - (q^r)&^each>>1 }

// whereOdd has all ones in the lanes that are odd.
func (q quad) whereOdd() quad { return q & each * 0xffff }

// fold maps 0, −1, 1, −2, 2 to 0, 1, 2, 3, 4.
func (q quad) fold() quad { return q<<1&^each ^ (q >> 15).whereOdd() }

func (q quad) unfold() quad { return q&^each>>1 ^ q.whereOdd() }

// saturate limits each lane to the greatest number of the given bits.
func (q quad) saturate(bits int) quad {
	low := each<<bits - each
	if q&^low == 0 {
		return q
	}
	return (q | ((q&^low>>1 + each*0x7fff) >> 15).whereOdd()) & low
}
