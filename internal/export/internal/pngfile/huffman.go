package pngfile

import (
	"math/bits"
	"slices"
)

// A code holds its length in the low byte, and above it its bits in the order
// in which they are sent.
type code uint32

func (c code) length() uint { return uint(uint8(c)) }
func (c code) bits() uint64 { return uint64(c >> 8) }

// A codeBuilder is the working memory for building Huffman codes.
type codeBuilder struct {
	// A leaf is a symbol's count, shifted left, and the symbol.
	leaves  []uint64
	weights [2 * symbols]uint64
	parents [2 * symbols]uint16
	depths  [2 * symbols]uint8
}

const symbolBits = 16

// build fills codes with the canonical code for counts, of which at least two
// are not zero. No code is longer than limit.
func (b *codeBuilder) build(codes []code, counts []uint32, limit uint8) {
	b.leaves = b.leaves[:0]
	for symbol, n := range counts {
		if n > 0 {
			b.leaves = append(b.leaves, uint64(n)<<symbolBits|uint64(symbol))
		}
	}
	slices.Sort(b.leaves)
	// Counting the rarest symbols as more frequent makes the tree shallower.
	for floor := uint64(1); b.growTree(floor) > limit; {
		floor *= 2
	}
	clear(codes)
	var next [maxCode + 2]uint16
	for i, leaf := range b.leaves {
		codes[uint16(leaf)] = code(b.depths[i])
		next[b.depths[i]+1]++
	}
	for length := 1; length < len(next); length++ {
		next[length] = (next[length] + next[length-1]) << 1
	}
	for symbol, c := range codes {
		if n := c.length(); n > 0 {
			codes[symbol] |= code(bits.Reverse16(next[n])>>(16-n)) << 8
			next[n]++
		}
	}
}

// growTree sets the depth of each leaf and returns the greatest. Leaves and
// inner nodes are two queues, each in order of weight.
func (b *codeBuilder) growTree(floor uint64) uint8 {
	n := len(b.leaves)
	for i, leaf := range b.leaves {
		b.weights[i] = max(leaf>>symbolBits, floor)
	}
	leaf, inner, root := 0, n, 2*n-2
	for node := n; node <= root; node++ {
		b.weights[node] = 0
		for range 2 {
			queue := &inner
			if leaf < n && (inner == node || b.weights[leaf] <= b.weights[inner]) {
				queue = &leaf
			}
			b.weights[node] += b.weights[*queue]
			b.parents[*queue] = uint16(node)
			*queue++
		}
	}
	b.depths[root] = 0
	for node := root - 1; node >= 0; node-- {
		b.depths[node] = b.depths[b.parents[node]] + 1
	}
	return slices.Max(b.depths[:n])
}
