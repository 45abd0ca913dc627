package losslessjpeg

import (
	"bytes"
	"encoding/binary"
)

const (
	maxCodeLength = 16
	// lookupBits is the length of the longest code word that one lookup finds.
	lookupBits = 11
	// halfRange is the category that stands for a difference of 32,768, with no bits after it.
	halfRange = 16
)

// An entry is what a code word stands for. Its lowest byte is the number of bits in the
// word and the difference after it, and its upper half masks the difference. It is zero
// for a word that must be searched for.
type entry uint32

func newEntry(length, category int) entry { return entry((1<<category-1)<<16 | (length + category)) }

// difference returns the signed number that follows the word at the top of window (F.2.2.1).
func (e entry) difference(window uint64) uint16 {
	mask := int32(e >> 16)
	value := int32(window>>(-e&63)) & mask
	return uint16(value - mask&((2*value-mask)>>31))
}

// A table gives the category of the difference that a code word stands for.
type table struct {
	entries [1 << lookupBits]entry
	// definition is the count of words of each length, and then their categories.
	definition []byte
}

// define reports whether a definition makes a prefix code (annex C).
func (t *table) define(definition []byte) bool {
	if bytes.Equal(definition, t.definition) {
		return true
	}
	t.definition = t.definition[:0]
	clear(t.entries[:])
	// next is the next code word, padded to 16 bits.
	categories, next := definition[maxCodeLength:], 0
	for i, count := range definition[:maxCodeLength] {
		length := i + 1
		for _, category := range categories[:count] {
			end := next + 1<<(maxCodeLength-length)
			if end > 1<<maxCodeLength {
				return false
			}
			if length <= lookupBits && category < halfRange {
				e := newEntry(length, int(category))
				for k := next >> (maxCodeLength - lookupBits); k < end>>(maxCodeLength-lookupBits); k++ {
					t.entries[k] = e
				}
			}
			next = end
		}
		categories = categories[count:]
	}
	t.definition = append(t.definition, definition...)
	return true
}

// search decodes any word at the top of window, and the difference after it. It takes no
// bits if there is no such word.
func (t *table) search(window uint64) (difference uint16, taken uint) {
	categories, first := t.definition[maxCodeLength:], 0
	for i, count := range t.definition[:maxCodeLength] {
		length := i + 1
		if place := int(window>>(64-length)) - first; place < int(count) {
			switch category := int(categories[place]); {
			case category < halfRange:
				return newEntry(length, category).difference(window), uint(length + category)
			case category == halfRange:
				return 1 << 15, uint(length)
			}
			break
		}
		categories, first = categories[count:], 2*(first+int(count))
	}
	return 0, 0
}

// padding is the number of zero bytes after the data, which a load may reach into.
const padding = 16

// A bitReader reads one entropy-coded segment.
type bitReader struct {
	// data is the segment without its stuffed bytes, and then the padding.
	data []byte
	// position counts the bits that have been read.
	position uint
}

// load takes the segment at the start of src, and returns what follows it, from the
// second byte of the marker that ends it.
func (r *bitReader) load(src []byte) (rest []byte) {
	r.data, r.position = r.data[:0], 0
	for {
		before, after, found := bytes.Cut(src, []byte{0xff})
		r.data = append(r.data, before...)
		for len(after) > 0 && after[0] == 0xff {
			after = after[1:]
		}
		if !found || len(after) == 0 || after[0] != 0 {
			r.data = append(r.data, make([]byte, padding)...)
			return after
		}
		r.data, src = append(r.data, 0xff), after[1:]
	}
}

func (r *bitReader) isOverrun() bool { return r.position > 8*uint(len(r.data)-padding) }

// readDifferences fills a row, whose samples take turns at the tables. It stops at a
// code word that is undefined, and past the end of the data.
func (r *bitReader) readDifferences(row []uint16, tables []*table) (ok bool) {
	for i := 0; i < len(row); i++ {
		if count := len(tables); count <= 2 {
			i += r.readPairs(row[i:], tables[i&(count-1)], tables[(i+1)&(count-1)])
		}
		if r.isOverrun() {
			return false
		}
		if i == len(row) {
			break
		}
		window := binary.BigEndian.Uint64(r.data[r.position/8:]) << (r.position % 8)
		t := tables[i%len(tables)]
		e := t.entries[window>>(64-lookupBits)]
		difference, taken := e.difference(window), uint(uint8(e))
		if e == 0 {
			difference, taken = t.search(window)
		}
		if taken == 0 {
			return false
		}
		row[i], r.position = difference, r.position+taken
	}
	return true
}

// readPairs reads while one lookup finds each word, and returns the number of samples
// read. Two such words and their differences fit in the 57 bits that a load gives.
func (r *bitReader) readPairs(row []uint16, first, second *table) (count int) {
	data, position := r.data, r.position
	for ; count+1 < len(row) && position/8+8 <= uint(len(data)); count += 2 {
		window := binary.BigEndian.Uint64(data[position/8:position/8+8]) << (position % 8)
		a := first.entries[window>>(64-lookupBits)]
		shifted := window << (a & 63)
		b := second.entries[shifted>>(64-lookupBits)]
		if a == 0 || b == 0 {
			break
		}
		position += uint(uint8(a + b))
		row[count], row[count+1] = a.difference(window), b.difference(shifted)
	}
	r.position = position
	return count
}
