package prefix

import (
	"math"
	"slices"
)

// huffmanInPlace turns two or more ascending counts into their Huffman code
// lengths, by the method of Moffat and Katajainen.
func huffmanInPlace(a []uint64) {
	pairUp(a)
	root := len(a) - 2
	a[root] = 0
	for node := root - 1; node >= 0; node-- {
		a[node] = a[a[node]] + 1
	}
	leafDepths(a)
}

// pairUp leaves in a[i] the index of the parent of the i-th inner node.
func pairUp(a []uint64) {
	leaf, inner := 0, 0
	for node := range len(a) - 1 {
		var weight uint64
		for range 2 {
			if leaf < len(a) && (inner == node || a[leaf] <= a[inner]) {
				weight += a[leaf]
				leaf++
			} else {
				weight += a[inner]
				a[inner] = uint64(node)
				inner++
			}
		}
		a[node] = weight
	}
}

// leafDepths turns the depths of the inner nodes into those of the leaves: the
// places at a depth that inner nodes do not take are leaves.
func leafDepths(a []uint64) {
	inner, leaf := len(a)-2, len(a)-1
	for depth, places := uint64(0), 1; places > 0; depth++ {
		taken := 0
		for ; inner >= 0 && a[inner] == depth; inner-- {
			taken++
		}
		for range places - taken {
			a[leaf] = depth
			leaf--
		}
		places = 2 * taken
	}
}

// packageMerge turns the ascending counts in b.work into the cheapest lengths
// within limit, by the method of Larmore and Hirschberg. Row d of b.leaves
// tells how many of the first i items at depth limit−d are leaves.
func (b *Builder) packageMerge(limit int) {
	n := len(b.work)
	counts := append(b.work, math.MaxUint64)
	b.leaves = slices.Grow(b.leaves[:0], limit*2*n)[:limit*2*n]
	b.merged = slices.Grow(b.merged[:0], 2*n)[:0]
	b.earlier = slices.Grow(b.earlier[:0], 2*n)[:0]
	for d := range limit {
		b.merged, b.earlier = b.earlier[:n+len(b.merged)/2], b.merged
		mergePairs(b.merged, b.leaves[d*2*n:][:2*n], counts, b.earlier)
	}
	b.work = counts[:n]
	clear(b.work)
	for d, items := limit-1, 2*n-2; d >= 0; d-- {
		leaves := int(b.leaves[d*2*n+items])
		for i := range b.work[:leaves] {
			b.work[i]++
		}
		items = 2 * (items - leaves)
	}
}

// mergePairs merges the counts, which end in a sentinel, with the sums of the
// pairs of deeper items.
func mergePairs(merged []uint64, leaves []int32, counts, deeper []uint64) {
	leaf := 0
	leaves[0] = 0
	for i := range merged {
		if len(deeper) < 2 || counts[leaf] <= deeper[0]+deeper[1] {
			merged[i] = counts[leaf]
			leaf++
		} else {
			merged[i] = deeper[0] + deeper[1]
			deeper = deeper[2:]
		}
		leaves[i+1] = int32(leaf)
	}
}
