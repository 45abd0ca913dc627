// Package prefix builds length-limited minimum-redundancy prefix codes in time
// linear in the number of symbols.
package prefix

import "slices"

// MaxLength is the greatest limit on the length of a code word.
const MaxLength = 32

// A Builder keeps its working memory from one code to the next. Its zero value
// is ready for use.
type Builder struct {
	order, spare    []int32  // the symbols that occur, rarest first
	work            []uint64 // their counts, which become their lengths
	merged, earlier []uint64
	leaves          []int32
}

// Lengths sets lengths[s] to the length of symbol s in the cheapest prefix code
// with no word longer than limit. A symbol whose count is 0 gets no word, and a
// lone symbol gets the empty one: both have length 0. At most 2^limit symbols
// may occur.
func (b *Builder) Lengths(lengths []uint8, counts []uint32, limit int) {
	clear(lengths)
	b.sortByCount(counts)
	if len(b.order) < 2 {
		return
	}
	b.loadCounts(counts)
	huffmanInPlace(b.work)
	if b.work[0] > uint64(limit) {
		b.loadCounts(counts)
		b.packageMerge(limit)
	}
	for i, symbol := range b.order {
		lengths[symbol] = uint8(b.work[i])
	}
}

func (b *Builder) loadCounts(counts []uint32) {
	b.work = b.work[:0]
	for _, symbol := range b.order {
		b.work = append(b.work, uint64(counts[symbol]))
	}
}

// sortByCount is a counting sort on each digit of the counts in turn. Of equal
// counts the later symbol comes first, so it never gets the shorter word.
func (b *Builder) sortByCount(counts []uint32) {
	const digitBits, digits = 5, 1 << 5
	b.order = b.order[:0]
	var used, previous uint32
	sorted := true
	for symbol, count := range slices.Backward(counts) {
		if count > 0 {
			b.order = append(b.order, int32(symbol))
			sorted = sorted && count >= previous
			used, previous = used|count, count
		}
	}
	b.spare = append(b.spare[:0], b.order...)
	for shift := 0; !sorted && used>>shift != 0; shift += digitBits {
		var next [digits + 1]int32
		for _, symbol := range b.order {
			next[counts[symbol]>>shift%digits+1]++
		}
		for digit := range digits {
			next[digit+1] += next[digit]
		}
		for _, symbol := range b.order {
			place := &next[counts[symbol]>>shift%digits]
			b.spare[*place] = symbol
			*place++
		}
		b.order, b.spare = b.spare, b.order
	}
}

// Canonical sets words[s] to the code word of symbol s, in its low lengths[s]
// bits. Words count upwards in order of length, and then of symbol.
func Canonical(words []uint32, lengths []uint8) {
	var next [MaxLength + 2]uint32
	for _, length := range lengths {
		next[length+1]++
	}
	next[1] = 0
	for length := 2; length <= MaxLength; length++ {
		next[length] = (next[length-1] + next[length]) << 1
	}
	for symbol, length := range lengths {
		words[symbol] = next[length]
		if length > 0 {
			next[length]++
		}
	}
}
