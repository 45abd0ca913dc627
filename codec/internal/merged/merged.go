// Package merged builds the length-limited variable-to-variable codes of
// Senecal, Duchaineau and Joy (2004), with the same result on every processor.
package merged

import (
	"math/bits"
	"slices"

	"example.org/jlx/codec/internal/prefix"
)

// The limits of W, the decisions that a code word stands for, and of C, its bits.
const (
	MinW, MaxW = 7, 15
	MinC, MaxC = 7, 13
)

// A String is up to MaxW decisions, the first one highest, below a leading 1.
type String uint16

// Len returns the number of decisions.
func (s String) Len() int { return bits.Len16(uint16(s)) - 1 }

// Ones returns how many decisions are 1, the rarer value.
func (s String) Ones() int { return bits.OnesCount16(uint16(s)) - 1 }

// A Code gives a word to each of a set of strings, one of which begins any
// long enough sequence of decisions.
type Code struct {
	// Percent is the probability of a 1 that the code was built for.
	Percent, W, C int
	// Strings come likeliest first, so the Lengths of their words never fall.
	Strings []String
	Lengths []uint8
}

// A node is a string in the tree of all strings.
type node struct {
	String
	weight uint32
	// The node is a leaf while the number of splits is from born to split.
	born, split int
}

// grow lists the strings of up to w decisions, heaviest first, as far as a code
// can need them, and returns the number of splits that made them.
//
// Merging the lightest string with its sibling undoes the splitting of the
// lightest parent, so every set of strings that merging passes through is
// reached by splitting the heaviest string again and again.
func grow(percent, w int) (nodes []node, splits int) {
	// Parents come heaviest first, so each of these stays in order.
	zeros, ones := []node{{String: 1, weight: 1 << 31}}, []node(nil)
	for len(zeros)+len(ones) > 0 {
		var n node
		if len(ones) == 0 || len(zeros) > 0 && precedes(zeros[0], ones[0]) {
			n, zeros = zeros[0], zeros[1:]
		} else {
			n, ones = ones[0], ones[1:]
		}
		n.split = 1 << MaxC
		if n.Len() < w && splits < 1<<MaxC-1 {
			n.split = splits
			splits++
			rare := uint32(uint64(n.weight) * uint64(percent) / 100)
			zeros = append(zeros, node{String: n.String << 1, weight: n.weight - rare, born: splits})
			ones = append(ones, node{String: n.String<<1 | 1, weight: rare, born: splits})
		}
		nodes = append(nodes, n)
	}
	return nodes, splits
}

func precedes(zero, one node) bool {
	return zero.weight > one.weight || zero.weight == one.weight && zero.born <= one.born
}

// Build returns the (w, C) codes for a probability in percent, from MaxC down to MinC.
func Build(percent, w int) []Code {
	return build(percent, w, func(overlong int) int { return max(overlong/8, 1) })
}

// build makes as many merges between two Huffman codes as haste allows, given
// the number of words that are too long. The paper makes one.
func build(percent, w int, haste func(overlong int) int) (codes []Code) {
	nodes, splits := grow(percent, w)
	var (
		huffman prefix.Builder
		strings []String
		weights []uint32
		room    [1 << MaxC]uint8
	)
	for c := MaxC; c >= MinC; {
		nodes = slices.DeleteFunc(nodes, func(n node) bool { return n.born > splits })
		strings, weights = strings[:0], weights[:0]
		for _, n := range nodes {
			if n.split >= splits {
				strings, weights = append(strings, n.String), append(weights, max(n.weight, 1))
			}
		}
		lengths := room[:len(strings)]
		huffman.Lengths(lengths, weights, prefix.MaxLength)
		if fitting, _ := slices.BinarySearch(lengths, uint8(c+1)); fitting < len(lengths) {
			splits = min(splits-haste(len(lengths)-fitting), 1<<c-1)
			continue
		}
		codes = append(codes, Code{percent, w, c, slices.Clone(strings), slices.Clone(lengths)})
		c--
	}
	return codes
}
