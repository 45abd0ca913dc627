package inflate

import (
	"bytes"
	"math/bits"
	"slices"
	"sync"
)

const (
	endOfBlock      = 256
	literalSymbols  = 286
	distanceSymbols = 30
	// noSymbol is above those of every alphabet, even with the two that the fixed code leaves unused.
	noSymbol      = literalSymbols + 2
	maxCodeLength = 15
	maxMatch      = 258
)

// lengthRange returns the shortest match of a symbol, and its number of extra bits.
func lengthRange(symbol int) (base, extra int) {
	n := symbol - endOfBlock - 1
	switch {
	case symbol == literalSymbols-1:
		return maxMatch, 0
	case n < 4:
		return 3 + n, 0
	}
	extra = n/4 - 1
	return 3 + (4+n%4)<<extra, extra
}

// distanceRange is lengthRange for distances.
func distanceRange(symbol int) (base, extra int) {
	if symbol < 2 {
		return 1 + symbol, 0
	}
	extra = symbol/2 - 1
	return 1 + (2+symbol%2)<<extra, extra
}

// A codeWord has its bits in the order of the stream, the first one lowest.
type codeWord struct{ symbol, bits uint16 }

// A canonicalCode is a Huffman code that follows from its lengths (RFC 1951, 3.2.2).
type canonicalCode struct {
	// words are in order of length, and then of symbol. Those of length n end at ends[n].
	words [noSymbol]codeWord
	ends  [maxCodeLength + 1]int
}

func (c *canonicalCode) ofLength(n int) []codeWord { return c.words[c.ends[n-1]:c.ends[n]] }

// assign reports whether the code is complete, or has at most one word, of one bit.
func (c *canonicalCode) assign(lengths []uint8) bool {
	var counts, next [maxCodeLength + 1]int
	for _, n := range lengths {
		counts[n]++
	}
	used, total := 0, 0
	for n := 1; n <= maxCodeLength; n++ {
		next[n], c.ends[n] = 2*used, total
		used, total = 2*used+counts[n], total+counts[n]
	}
	for symbol, n := range lengths {
		if n > 0 {
			c.words[c.ends[n]] = codeWord{uint16(symbol), bits.Reverse16(uint16(next[n])) >> (16 - n)}
			c.ends[n]++
			next[n]++
		}
	}
	return used == 1<<maxCodeLength || total <= 1 && total == counts[1]
}

// decode returns the symbol whose word begins window, and the word's length.
func (c *canonicalCode) decode(window uint64) (symbol, length int) {
	rank := 0
	for n := 1; n <= maxCodeLength; n++ {
		rank = 2*rank + int(window&1)
		count := c.ends[n] - c.ends[n-1]
		if rank < count {
			return int(c.words[c.ends[n-1]+rank].symbol), n
		}
		rank, window = rank-count, window>>1
	}
	return noSymbol, 0
}

// codes are those of one block.
type codes struct {
	tables
	literals, distances canonicalCode
}

func (c *codes) assign(literals, distances []uint8) bool {
	if !c.literals.assign(literals) || !c.distances.assign(distances) {
		return false
	}
	c.fillLiterals(&c.literals)
	c.fillDistances(&c.distances)
	return true
}

// fixedCodes are those of RFC 1951, 3.2.6.
var fixedCodes = sync.OnceValue(func() *codes {
	run := func(length uint8, count int) []uint8 { return bytes.Repeat([]uint8{length}, count) }
	c := new(codes)
	c.assign(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8)), run(5, 32))
	return c
})
