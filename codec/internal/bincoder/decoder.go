package bincoder

import (
	"encoding/binary"
	"sync"

	"example.org/jlx/codec/internal/expgolomb"
)

// A decoding is the string whose word begins some c bits.
type decoding struct {
	decisions     uint16 // the first one highest
	count, length uint8
}

var decodings = sync.OnceValue(func() (tables [len(mergedBins)][]decoding) {
	for i, b := range mergedBins {
		tables[i] = make([]decoding, 1<<b.c)
		for s, word := range wordsOf(i) {
			spare := b.c - int(word.length)
			for rest := range 1 << spare {
				tables[i][int(word.bits)<<spare|rest] = decoding{uint16(s) << (16 - s.Len()), uint8(s.Len()), word.length}
			}
		}
	}
	return tables
})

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
	data = r.Rest()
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

// Take returns the next decision, 0 or 1.
func (d *Decoder) Take(l Level) uint32 { return uint32(*d.advance(l)) ^ uint32(l/(Levels/2)) }

// Fill readies a Batch of decisions.
func (d *Decoder) Fill() {
	for bin := range binCount {
		if d.ends[bin]-d.position(bin) < Batch {
			d.fill(bin)
		}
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
		d.ends[bin] = readStrings(queue, end, &d.inputs[bin], decodings()[i], mergedBins[i].c)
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
var spread = func() (bytes [256][8]uint8) {
	for b := range bytes {
		for i := range 8 {
			bytes[b][i] = uint8(b >> (7 - i) & 1)
		}
	}
	return bytes
}()

func readStrings(queue *[queueSize]uint8, end int, in *input, table []decoding, c int) int {
	const wordsPerPeek = 4
	for end < filled {
		window, used := in.peek(), uint(0)
		for range wordsPerPeek {
			code := table[window>>(-c&63)]
			to := (*[16]uint8)(queue[end:])
			*(*[8]uint8)(to[:]), *(*[8]uint8)(to[8:]) = spread[code.decisions>>8], spread[code.decisions&0xff]
			end += int(code.count)
			window <<= code.length & 63
			used += uint(code.length)
		}
		in.position += used
	}
	return end
}
