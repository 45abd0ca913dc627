package jpegdecoder

import (
	"bytes"
)

const (
	maxCodeLength, maxSymbols = 16, 256
	// shortBits is the length of the longest code word that one lookup finds.
	shortBits = 10
	longBits  = maxCodeLength - shortBits
)

// A tableClass says which coefficients a table codes.
type tableClass int

const (
	dcClass tableClass = iota
	acClass
)

// An entry is what a code word stands for. Its lowest byte is the number of bits in the word and
// the amplitude after it, the next is the advance in zigzag order, and the rest masks the amplitude.
type entry uint32

// These advances lead out of the block from anywhere, farther than a run can.
const endOfBlock, undefined = 128, 255

const (
	undefinedEntry entry = undefined << 8
	// isLink marks the start of longer words. The rest of the entry is the index of their subtable.
	isLink entry = 1 << 31
)

func (e entry) bitCount() uint { return uint(uint8(e)) }
func (e entry) advance() uint  { return uint(uint8(e >> 8)) }

// amplitude returns the signed number in the lowest bits (F.2.2.1).
func (e entry) amplitude(bits uint64) int32 {
	mask := int32(e >> 16)
	value := int32(bits) & mask
	return value - mask&((2*value-mask)>>31)
}

func newEntry(class tableClass, length int, symbol byte) entry {
	run, size := entry(symbol>>4), entry(symbol&15)
	switch {
	case class == dcClass && run != 0 || size == 0 && run != 0 && run != 15:
		return undefinedEntry
	case class == acClass && symbol == 0:
		return endOfBlock<<8 | entry(length)
	}
	return (1<<size-1)<<16 | (run+1)<<8 | (entry(length) + size)
}

// A table finds the entry of the code word that begins a window.
type table struct {
	// entries are indexed by shortBits, and followed by subtables that are indexed by longBits
	// more. Every subtable but the last holds at least two words.
	entries    [1<<shortBits + maxSymbols/2<<longBits]entry
	definition []byte
}

// define reports whether the counts and symbols of a DHT segment make a prefix code (annex C).
func (t *table) define(class tableClass, definition []byte) bool {
	if definition == nil || bytes.Equal(definition, t.definition) {
		return definition != nil
	}
	t.definition = t.definition[:0]
	fill(t.entries[:1<<shortBits], undefinedEntry)
	// next is the next code word, padded to 16 bits. The short ones end at firstLong.
	symbols, next, firstLong := definition[maxCodeLength:], 0, 0
	for i, count := range definition[:maxCodeLength] {
		length := i + 1
		for _, symbol := range symbols[:count] {
			e, end := newEntry(class, length, symbol), next+1<<(maxCodeLength-length)
			switch {
			case end > 1<<maxCodeLength:
				return false
			case length <= shortBits:
				fill(t.entries[next>>longBits:end>>longBits], e)
				firstLong = end
			default:
				t.enterLong(e, next>>longBits, 1<<shortBits+next-firstLong, end-next)
			}
			next = end
		}
		symbols = symbols[count:]
	}
	t.definition = append(t.definition, definition...)
	return true
}

// enterLong gives count entries from an index to a word that begins with a prefix of shortBits.
func (t *table) enterLong(e entry, prefix, index, count int) {
	if index%(1<<longBits) == 0 {
		t.entries[prefix] = isLink | entry(index)
		fill(t.entries[index:][:1<<longBits], undefinedEntry)
	}
	fill(t.entries[index:][:count], e)
}

func fill(entries []entry, e entry) {
	for i := range entries {
		entries[i] = e
	}
}

func (t *table) lookUp(window uint64) entry {
	e := t.entries[window>>(64-shortBits)]
	if e&isLink != 0 {
		return t.entries[uint64(e&^isLink)+window<<shortBits>>(64-longBits)]
	}
	return e
}
