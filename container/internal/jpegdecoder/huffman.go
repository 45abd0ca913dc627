package jpegdecoder

import (
	"bytes"
	"encoding/binary"
)

const (
	maxCodeLength, maxSymbols = 16, 256
	// shortBits is the length of the longest code word that one lookup finds.
	shortBits = 10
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

const undefinedEntry entry = undefined << 8

func (e entry) bitCount() uint { return uint(uint8(e)) }
func (e entry) advance() uint  { return uint(uint8(e >> 8)) }

// amplitude returns the signed number after the code word that begins window (F.2.2.1).
func (e entry) amplitude(window uint64) int32 {
	mask := int32(e >> 16)
	value := int32(window>>(-e%64)) & mask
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
	// short is zero where the word is longer, or there is none.
	short [1 << shortBits]entry
	// long is indexed by 16 bits, less firstLong. Longer words follow all the short ones, and are few.
	long       []entry
	firstLong  uint
	definition []byte
}

// define reports whether the counts and symbols of a DHT segment make a prefix code (annex C).
func (t *table) define(class tableClass, definition []byte) bool {
	if definition == nil || bytes.Equal(definition, t.definition) {
		return definition != nil
	}
	t.definition, t.long, t.firstLong = t.definition[:0], t.long[:0], 0
	clear(t.short[:])
	symbols, next := definition[maxCodeLength:], uint(0)
	for i, count := range definition[:maxCodeLength] {
		length := i + 1
		for _, symbol := range symbols[:count] {
			e, end := newEntry(class, length, symbol), next+1<<(maxCodeLength-length)
			if end > 1<<maxCodeLength {
				return false
			}
			t.enter(e, length, next, end)
			next = end
		}
		symbols = symbols[count:]
	}
	t.definition = append(t.definition, definition...)
	return true
}

// enter gives an entry to the windows whose first 16 bits are from first up to end.
func (t *table) enter(e entry, length int, first, end uint) {
	if length > shortBits {
		for range end - first {
			t.long = append(t.long, e)
		}
		return
	}
	for i := first >> (maxCodeLength - shortBits); i < end>>(maxCodeLength-shortBits); i++ {
		t.short[i] = e
	}
	t.firstLong = end
}

func (t *table) lookUp(window uint64) entry {
	if e := t.short[window>>(64-shortBits)]; e != 0 {
		return e
	}
	if i := uint(window>>(64-maxCodeLength)) - t.firstLong; i < uint(len(t.long)) {
		return t.long[i]
	}
	return undefinedEntry
}

// blockData is more than a block can take, with room to read a word at any of its bytes.
type blockData [256 + 8]byte

// window returns 57 bits or more, the first one highest.
func (d *blockData) window(bit uint) uint64 {
	at := uint(uint8(bit / 8))
	return binary.BigEndian.Uint64(d[at:at+8]) << (bit % 8)
}

// readBlock reads into a block of zeros, from one of the first eight bits of data, and returns
// the bit after it. The DC coefficient is left as its difference from the one before.
func readBlock(b *block, data *blockData, dc, ac *table, bit uint) (end uint, ok bool) {
	window := data.window(bit)
	e := dc.lookUp(window)
	k := e.advance() - 1
	for k < blockSize-1 {
		b[zigzag[k]%blockSize] = e.amplitude(window)
		// The old window still holds the next word, so its lookup need not wait for the new one.
		bit += e.bitCount()
		e = ac.lookUp(window << (e % 64))
		window = data.window(bit)
		k += e.advance()
	}
	if k == blockSize-1 {
		b[zigzag[k]] = e.amplitude(window)
	}
	return bit + e.bitCount(), k == blockSize-1 || e.advance() == endOfBlock
}
