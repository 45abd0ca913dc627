package bincoder

import (
	"encoding/binary"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/internal/base/cpu"
)

// A Decoder gives back an Encoder's decisions, if it is told the same routes.
// Start readies it.
type Decoder struct {
	queues
	kernels *kernels
	inputs  [binCount]input
	bits    [Skip + 1][takeQueueSize]byte
}

// NewDecoder returns a decoder that uses the kernels of the given level.
func NewDecoder(level cpu.Level) *Decoder { return &Decoder{kernels: kernelsFor(level)} }

// A queue is filled up to takeQueueFill decisions, and has room beyond for the longest run.
const takeQueueFill, takeQueueSize = 16 << 10, takeQueueFill/8 + 192

// Start reads what Encoder.Finish wrote, if data holds all of it, and returns what follows.
func (d *Decoder) Start(data []byte) (rest []byte, ok bool) {
	r := expgolomb.NewReader(data)
	var lengths [binCount]int
	for bin := range lengths {
		lengths[bin] = int(r.Unsigned(lengthOrder))
	}
	data, d.queues = r.Rest(), queues{}
	for bin, length := range lengths {
		if length > len(data) {
			return nil, false
		}
		d.inputs[bin], data = input{bytes: data[:length]}, data[length:]
		d.bits[bin][0] = 0
	}
	return data, !r.Failed()
}

// Take sets the decisions of the first n places of a round.
func (d *Decoder) Take(r *Round, n int) {
	r.limit(n)
	if n <= fewPlaces || d.kernels.take == nil {
		d.takeEach(r.Routes[:n], r.Decisions[:n])
		return
	}
	for {
		lacking := d.kernels.take(&d.queues, &d.bits, r, n)
		if lacking == 0 {
			return
		}
		for bin := range lacking.all() {
			d.fill(bin)
		}
	}
}

func (d *Decoder) takeEach(routes []Route, decisions []uint8) {
	// Skipped places read a queue of zeros.
	d.next[Skip], d.ends[Skip] = 0, Places
	for done := d.takeHeld(routes, decisions, 0); done < len(routes); done = d.takeHeld(routes, decisions, done) {
		d.fill(routes[done].bin())
	}
}

// takeHeld goes from the i-th place to one whose queue is empty, or to the end.
func (d *Decoder) takeHeld(routes []Route, decisions []uint8, i int) int {
	decisions = decisions[:len(routes)]
	for ; uint(i) < uint(len(routes)); i++ {
		bin := routes[i].bin()
		at := d.next[bin]
		if at == d.ends[bin] {
			break
		}
		decisions[i] = d.bits[bin][at/8]>>(at%8)&1 ^ routes[i].inversion()
		d.next[bin] = at + 1
	}
	return i
}

// fill gives a queue enough decisions for any round.
func (d *Decoder) fill(bin int) {
	queue, in, used := &d.bits[bin], &d.inputs[bin], d.next[bin]/8
	copy(queue[:], queue[used:d.ends[bin]/8+1])
	end := uint(d.ends[bin] - 8*used)
	for {
		if i := bin - len(golombBins); i < 0 {
			end = readRuns(queue, end, in, golombBins[bin].span)
		} else if in.hasMore() {
			end = d.kernels.readStrings(queue, end, in, &decodings()[i])
		}
		if end >= Places+8 {
			break
		}
		in.pad()
	}
	d.next[bin], d.ends[bin] = d.next[bin]%8, uint32(end)
}

// An input is a bin's output, followed by zeros for ever.
//
// The vector kernels know the order of the fields.
type input struct {
	position uint // in bits
	bytes    []byte
	tail     [4 * readAhead]byte
}

// readAhead is the most bytes that are loaded from a position on.
const readAhead = 16

func (in *input) hasMore() bool { return in.position/8+readAhead <= uint(len(in.bytes)) }

// pad puts zeros after the last few bytes.
func (in *input) pad() {
	clear(in.tail[copy(in.tail[:], in.bytes[in.position/8:]):])
	in.bytes, in.position = in.tail[:], in.position%8
}

// peek returns at least the next 57 bits, at the top.
func (in *input) peek() uint64 {
	return binary.BigEndian.Uint64(in.bytes[in.position/8:]) << (in.position % 8)
}

func readRuns(queue *[takeQueueSize]byte, end uint, in *input, span int) uint {
	width, short := truncation(span)
	clear(queue[end/8+1:])
	// No word has more than 11 bits.
	const wordsPerPeek = 5
	for in.hasMore() && end < takeQueueFill {
		window, used := in.peek(), 0
		for j := 0; j < wordsPerPeek && end < takeQueueFill; j++ {
			long := int(window << 1 >> (-width & 63))
			run, length, rare := long-short, width+1, window>>63
			if long>>1 < short {
				run, length = long>>1, width
			}
			if rare == 0 {
				run, length = span-1, 1
			}
			end += uint(run)
			queue[end/8] |= uint8(rare) << (end % 8)
			end, window, used = end+1, window<<(length&63), used+length
		}
		in.position += uint(used)
	}
	return end
}
