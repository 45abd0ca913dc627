package packing

import (
	"math/bits"
	"slices"
	"sync"

	"example.org/jlx/internal/base/cpu"
)

// vectorSize is the number of bytes that a table describes, and that a mover writes at once.
const vectorSize = 16

// movers are the kernels that follow a table. Each takes at least one step. A step fills
// two vectors, and stores each size bytes after the one before.
type movers struct {
	// bits packs 8 samples into each vector. It is nil if there are no such kernels.
	bits func(dst []byte, src []uint16, moves *bitMoves, size, steps int)
	// bytes reorders vectors that lie size bytes apart in src too.
	bytes func(dst, src []byte, order *[vectorSize]byte, size, steps int)
}

var activeMovers = moversFor(cpu.Active())

// stepsWithin returns the number of steps that stay within so many bytes.
func stepsWithin(length, size int) int { return max(length-vectorSize+size, 0) / (2 * size) }

// bitMoves say how 8 samples are packed. Each lies in two bytes, and so takes two moves.
type bitMoves [2]struct {
	// Masks pick some bits of each sample, and factors shift them to their place in a byte.
	masks, factors [vectorSize / 2]uint16
	// order names the source of each packed byte; its top bit stands for none.
	order [vectorSize]byte
}

// findMoves watches where a plain Go packer puts each bit.
func findMoves(pack func(dst []byte, src []uint16)) *bitMoves {
	const none = 0x80
	moves := new(bitMoves)
	for i := range vectorSize {
		moves[0].order[i], moves[1].order[i] = none, none
	}
	alone := func(sample int, value uint16) (at, bit int) {
		var src [vectorSize / 2]uint16
		var dst [vectorSize]byte
		src[sample] = value
		pack(dst[:], src[:])
		at = slices.IndexFunc(dst[:], func(b byte) bool { return b != 0 })
		return at, bits.TrailingZeros8(dst[max(at, 0)])
	}
	for sample := range vectorSize / 2 {
		first, _ := alone(sample, 0xffff)
		for from := range 16 {
			if at, to := alone(sample, 1<<from); at >= 0 {
				move, shift := &moves[at-first], (to-from)&7
				move.masks[sample] |= 1 << from
				move.factors[sample], move.order[at] = 1<<shift, byte(2*sample+(from+shift)/8)
			}
		}
	}
	return moves
}

// A form is a way to pack samples.
type form struct {
	scheme Scheme
	depth  int
}

var movesOf = sync.OnceValue(func() map[form]*bitMoves {
	forms := []form{{BitStream, 10}, {BitStream, 12}}
	for s := BitStream + 1; s < schemeCount; s++ {
		forms = append(forms, form{s, groups[s].depth()})
	}
	moves := make(map[form]*bitMoves)
	for _, f := range forms {
		moves[f] = findMoves(func(dst []byte, src []uint16) { f.writePlain(dst, src, 0) })
	}
	return moves
})

// writePlain adds src to the zeros that begin skip bits into dst.
func (f form) writePlain(dst []byte, src []uint16, skip int) {
	if f.scheme == BitStream {
		writeBits(dst, src, skip, f.depth)
	} else {
		groups[f.scheme].write(dst, src, skip)
	}
}

// write is writePlain, but may also clear some of the bytes that follow. Moves may be nil.
func (m *movers) write(f form, moves *bitMoves, dst []byte, src []uint16, skip int) {
	for ; skip != 0 && len(src) > 0; src = src[1:] {
		f.writePlain(dst, src[:1], skip)
		dst, skip = dst[(skip+f.depth)/8:], (skip+f.depth)%8
	}
	// Eight samples take as many bytes as one takes bits.
	if steps := min(len(src)/vectorSize, stepsWithin(len(dst), f.depth)); m.bits != nil && moves != nil && steps > 0 {
		m.bits(dst, src, moves, f.depth, steps)
		dst, src = dst[2*f.depth*steps:], src[vectorSize*steps:]
	}
	if len(src) > 0 {
		f.writePlain(dst, src, 0)
	}
}

// colourOrders swap the first and third samples of each pixel, of 3 bytes and of 6.
var colourOrders = [2][vectorSize]byte{
	{2, 1, 0, 5, 4, 3, 8, 7, 6, 11, 10, 9, 14, 13, 12},
	{4, 5, 2, 3, 0, 1, 10, 11, 8, 9, 6, 7},
}

// swapColours fills dst from another row, with red and blue exchanged.
func (m *movers) swapColours(dst, src []byte, sampleSize int) {
	size := vectorSize - vectorSize%(3*sampleSize)
	if steps := stepsWithin(len(dst), size); m.bytes != nil && steps > 0 {
		m.bytes(dst, src[:len(dst)], &colourOrders[sampleSize-1], size, steps)
		dst, src = dst[2*size*steps:], src[2*size*steps:]
	}
	copy(dst, src)
	if sampleSize == 1 {
		reorder(dst, false, true)
	} else {
		reorder(Words(dst), false, true)
	}
}
