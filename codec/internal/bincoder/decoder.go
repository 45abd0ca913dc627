package bincoder

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"example.org/jlx/codec/internal/expgolomb"
)

// A decoding finds the strings of a merged code. One table of 2^C entries for
// each bin would miss the cache at most words, and each miss would hold up the
// next word; here only the lengths do that, and they take a few hundred bytes.
type decoding struct {
	shortest [256]uint8 // the least length of a word that begins with some byte
	last     [16]uint64 // the greatest bits that begin with a word of each length
	offsets  [16]int    // from a word of each length to the index of its string
	strings  []uint16   // the decisions at the top, above a 1
}

var decodings = sync.OnceValue(func() *[len(mergedBins)]decoding {
	all := new([len(mergedBins)]decoding)
	for i := range all {
		d := &all[i]
		for s, word := range wordsOf(i) {
			d.offsets[word.length] = len(d.strings) - int(word.bits)
			d.last[word.length] = (uint64(word.bits)+1)<<(64-word.length) - 1
			d.strings = append(d.strings, (uint16(s)<<1|1)<<(15-s.Len()))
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

// An input is a bin's output, followed by zeros for ever.
type input struct {
	bytes    []byte
	position uint // in bits
}

// peek returns at least the next 57 bits, at the top.
func (in *input) peek() uint64 {
	at := in.position / 8
	if at+8 <= uint(len(in.bytes)) {
		return binary.BigEndian.Uint64(in.bytes[at:]) << (in.position % 8)
	}
	var last [8]byte
	copy(last[:], in.bytes[min(at, uint(len(in.bytes))):])
	return binary.BigEndian.Uint64(last[:]) << (in.position % 8)
}

// A Decoder gives back an Encoder's decisions, if it is told the same levels.
// Start readies it.
type Decoder struct {
	queues
	inputs [binCount]input
	ends   [binCount]int // of the decisions in each queue
}

// Start reads what Encoder.Finish wrote, if data holds all of it, and returns what follows.
func (d *Decoder) Start(data []byte) (rest []byte, ok bool) {
	r := expgolomb.NewReader(data)
	var lengths [binCount]int
	for bin := range lengths {
		lengths[bin] = int(r.Unsigned(lengthOrder))
	}
	data, d.spare = r.Rest(), 0
	for bin, length := range lengths {
		if length > len(data) {
			return nil, false
		}
		d.inputs[bin], data = input{bytes: data[:length]}, data[length:]
		d.ends[bin] = 0
		d.seek(bin, 0)
	}
	return data, !r.Failed()
}

// Take sets the next decisions, 0 or 1, one for each level.
func (d *Decoder) Take(levels []Level, decisions []uint8) {
	if d.spare < len(levels) {
		for bin := range binCount {
			if d.ends[bin]-d.position(bin) < Batch {
				d.fill(bin)
			}
		}
		d.spare = Batch
	}
	d.spare -= len(levels)
	decisions = decisions[:len(levels)]
	for i, l := range levels {
		decisions[i] = *d.advance(l) ^ uint8(l/(Levels/2))
	}
}

// filled leaves room in a queue for the longest run.
const filled = queueSize - 1024

func (d *Decoder) fill(bin int) {
	queue := d.of(bin)
	end := copy(queue[:], queue[d.position(bin):d.ends[bin]])
	d.seek(bin, 0)
	if i := bin - len(golombBins); i < 0 {
		d.ends[bin] = readRuns(queue, end, &d.inputs[bin], golombBins[bin].span)
	} else {
		d.ends[bin] = readStrings(queue, end, &d.inputs[bin], &decodings()[i])
	}
}

func readRuns(queue *[queueSize]uint8, end int, in *input, span int) int {
	width, short := truncation(span)
	clear(queue[end:])
	for end < filled {
		window := in.peek()
		if window>>63 == 0 {
			end += span
			in.position++
			continue
		}
		run, length := int(window<<1>>(64-width)), width+1
		if run/2 < short {
			run, length = run/2, width
		} else {
			run -= short
		}
		queue[end+run] = 1
		end += run + 1
		in.position += uint(length)
	}
	return end
}

// spread gives each bit of a byte a byte of its own, the highest first.
var spread = func() (words [256]uint64) {
	for b := range words {
		for i := range 8 {
			words[b] |= uint64(b>>(7-i)&1) << (8 * i)
		}
	}
	return words
}()

func readStrings(queue *[queueSize]uint8, end int, in *input, d *decoding) int {
	// Strings are found before they are spread, so that their loads overlap.
	const wordsPerPeek = 4
	var found [4 * wordsPerPeek]uint16
	for end < filled {
		for i := 0; i < len(found); i += wordsPerPeek {
			window, used := in.peek(), uint8(0)
			for j := range wordsPerPeek {
				length := d.length(window, d.shortest[window>>56])
				found[(i+j)%len(found)] = d.strings[int(window>>(-length&63))+d.offsets[length%16]]
				window <<= length & 63
				used += length
			}
			in.position += uint(used)
		}
		for _, s := range &found {
			to := (*[16]uint8)(queue[end:])
			binary.LittleEndian.PutUint64(to[:], spread[s>>8])
			binary.LittleEndian.PutUint64(to[8:], spread[uint8(s)])
			end += 15 - bits.TrailingZeros16(s)
		}
	}
	return end
}
