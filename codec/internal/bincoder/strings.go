package bincoder

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

// A decoding finds the strings of a merged code. One table of 2^C entries for
// each bin would miss the cache at most words, and each miss would hold up the
// next word; here only the lengths do that, and they take a few hundred bytes.
//
// The vector kernels know the order of the fields.
type decoding struct {
	shortest [256]uint8 // the least length of a word that begins with some byte
	last     [16]uint64 // the greatest bits that begin with a word of each length
	offsets  [16]int    // from a word of each length to the index of its string
	strings  []uint16   // the decisions from the lowest bit, below a 1
}

var decodings = sync.OnceValue(func() *[len(mergedBins)]decoding {
	all := new([len(mergedBins)]decoding)
	for i := range all {
		d := &all[i]
		d.strings = make([]uint16, 0, mergedBins[i].strings)
		for s, word := range wordsOf(i) {
			d.offsets[word.length] = len(d.strings) - int(word.bits)
			d.last[word.length] = (uint64(word.bits)+1)<<(64-word.length) - 1
			d.strings = append(d.strings, 1<<s.Len()|stringBits(s))
		}
		for first := range d.shortest {
			// The extra bit passes over the lengths that come before the first word's.
			d.shortest[first] = d.length(uint64(first)<<56|1, 1)
		}
	}
	return all
})

// length returns that of the word at the top of a window, given the least that it can be.
func (d *decoding) length(window uint64, least uint8) uint8 {
	for window > d.last[least%16] {
		least++
	}
	return least
}

func readStringsPlain(queue *[takeQueueSize]byte, end uint, in *input, d *decoding) uint {
	// Three strings and the bits of an unfinished byte fit a 64-bit number.
	const wordsPerPeek = 3
	pending := uint64(queue[end/8])
	for in.hasMore() && end < takeQueueFill {
		window, used, held := in.peek(), uint8(0), end%8
		for range wordsPerPeek {
			length := d.length(window, d.shortest[window>>56])
			s := uint64(d.strings[int(window>>(-length&63))+d.offsets[length%16]])
			count := uint(bits.Len64(s|1) - 1)
			pending, held = pending|(s^1<<(count&63))<<(held&63), held+count
			window, used = window<<(length&63), used+length
		}
		binary.LittleEndian.PutUint64(queue[end/8:], pending)
		pending, end = pending>>(held&56), end&^7+held
		in.position += uint(used)
	}
	return end
}
