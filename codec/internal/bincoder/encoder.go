package bincoder

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/internal/base/cpu"
)

// An encoding finds the string that begins some w decisions. Only its size holds up the
// next one, so the sizes have a table of their own, which fits the cache.
type encoding struct {
	sizes []uint8
	words []uint16 // below a 1
}

var encodings = sync.OnceValue(func() (all [len(mergedBins)]encoding) {
	for i, b := range mergedBins {
		all[i] = encoding{make([]uint8, 1<<b.w), make([]uint16, 1<<b.w)}
		for s, word := range wordsOf(i) {
			for at := int(stringBits(s)); at < 1<<b.w; at += 1 << s.Len() {
				all[i].sizes[at], all[i].words[at] = uint8(s.Len()), 1<<word.length|word.bits
			}
		}
	}
	return all
})

// Decisions wait until there are enough to be worth bringing a bin's table into the
// cache. A queue has room beyond for those that come between two looks at it.
const (
	putQueueFill  = 128 << 10
	putQueueSpare = 16 * Places
	putQueueSize  = (putQueueFill+putQueueSpare)/8 + 64
)

// longestString is the most decisions that a merged word stands for.
const longestString = 15

// An Encoder turns decisions into bytes. Reset readies it.
type Encoder struct {
	queues
	kernels *kernels
	spare   int // decisions that every queue is sure to allow
	outputs [binCount]expgolomb.Writer
	runs    [len(golombBins)]int         // common decisions not yet written
	bits    [binCount][putQueueSize]byte // zeros follow the decisions
}

// NewEncoder returns an encoder that uses the kernels of the given level. The level
// has no effect on the bytes.
func NewEncoder(level cpu.Level) *Encoder { return &Encoder{kernels: kernelsFor(level)} }

// Reset forgets all decisions.
func (e *Encoder) Reset() {
	for bin := range e.outputs {
		e.outputs[bin] = expgolomb.NewWriter(e.outputs[bin].Bytes()[:0])
		e.drop(bin, uint(e.next[bin]))
	}
	clear(e.runs[:])
}

// Put adds the decisions of the first n places of a round.
func (e *Encoder) Put(r *Round, n int) {
	r.limit(n)
	if e.spare < n {
		for bin, count := range e.next[:binCount] {
			if count > putQueueFill {
				// A string that begins earlier lies within the queue.
				e.drain(bin, uint(count)-longestString)
			}
		}
		e.spare = putQueueSpare
	}
	e.spare -= n
	if n <= fewPlaces || e.kernels.put == nil {
		e.putEach(r.Routes[:n], r.Decisions[:n])
	} else {
		e.kernels.put(&e.queues, &e.bits, r, n)
	}
}

func (e *Encoder) putEach(routes []Route, decisions []uint8) {
	decisions = decisions[:len(routes)]
	for i, route := range routes {
		if bin := route.bin(); bin < binCount {
			at := e.next[bin]
			e.bits[bin][at/8] |= (decisions[i] ^ route.inversion()) << (at % 8)
			e.next[bin] = at + 1
		}
	}
}

// drain codes a bin's decisions before the end-th, and those that share a word with them.
func (e *Encoder) drain(bin int, end uint) {
	if bin < len(golombBins) {
		end = uint(e.next[bin])
		e.writeRuns(bin, end)
	} else {
		end = e.writeStrings(bin, end)
	}
	e.drop(bin, end)
}

// peek returns at least 57 decisions of a queue.
func peek(queue *[putQueueSize]byte, at uint) uint64 {
	return binary.LittleEndian.Uint64(queue[at/8:]) >> (at % 8)
}

// drop removes a queue's first decisions, which leaves 57 at most.
func (e *Encoder) drop(bin int, count uint) {
	queue, held := &e.bits[bin], uint(e.next[bin])
	rest := peek(queue, count)
	clear(queue[:held/8+1])
	binary.LittleEndian.PutUint64(queue[:], rest)
	e.next[bin] = uint32(held - min(count, held))
}

func (e *Encoder) writeRuns(bin int, end uint) {
	out, span := &e.outputs[bin], golombBins[bin].span
	width, short := truncation(span)
	start := -e.runs[bin] // of the present run
	runUpTo := func(at int) int {
		for ; at-start >= span; start += span {
			out.Bits(0, 1)
		}
		return at - start
	}
	for first := 0; first < int(end); first += 64 {
		for rare := peek(&e.bits[bin], uint(first)); rare != 0; rare &= rare - 1 {
			at := first + bits.TrailingZeros64(rare)
			run := runUpTo(at)
			word, length := 1<<(width&15)|(run+short), width+1
			if run < short {
				word, length = 1<<(width&15)>>1|run, width
			}
			out.Bits(uint32(word), length)
			start = at + 1
		}
	}
	e.runs[bin] = runUpTo(int(end))
}

// truncation describes the binary code of the numbers below span: the first
// short of them take width−1 bits, and the others width.
func truncation(span int) (width, short int) {
	width = bits.Len(uint(span - 1))
	return width, 1<<width - span
}

// writeStrings codes the strings that begin before the end-th decision, and returns where they end.
func (e *Encoder) writeStrings(bin int, end uint) (at uint) {
	queue, out, code := &e.bits[bin], &e.outputs[bin], encodings()[bin-len(golombBins)]
	var room [256]uint16
	for at < end {
		var found []uint16
		found, at = code.find(&room, queue, at, end)
		for ; len(found) >= 2; found = found[2:] {
			first, second := bits.Len32(uint32(found[0])|1)-1, bits.Len32(uint32(found[1])|1)-1
			high, low := uint32(found[0])^1<<(first&31), uint32(found[1])^1<<(second&31)
			out.Bits(high<<(second&31)|low, first+second)
		}
	}
	return at
}

// find looks up an even number of words, of which the last may be empty.
func (c *encoding) find(room *[256]uint16, queue *[putQueueSize]byte, at, end uint) ([]uint16, uint) {
	sizes, words, mask, n := c.sizes, c.words[:len(c.sizes)], uint64(len(c.sizes)-1), 0
	for ; n < len(room)-1 && at < end; n += 2 {
		window := peek(queue, at)
		size := sizes[window&mask]
		room[n], room[n+1], at = words[window&mask], 1, at+uint(size)
		if at < end {
			window = window >> (size & 63) & mask
			room[n+1], at = words[window], at+uint(sizes[window])
		}
	}
	return room[:n], at
}

// Finish appends the lengths of the bins' outputs, and then the outputs. The last
// word of each is completed with common decisions.
func (e *Encoder) Finish(dst []byte) []byte {
	lengths := expgolomb.NewWriter(dst)
	for bin := range e.outputs {
		e.drain(bin, uint(e.next[bin]))
		if bin < len(golombBins) && e.runs[bin] > 0 {
			e.outputs[bin].Bits(0, 1)
		}
		lengths.Unsigned(uint32(len(e.outputs[bin].Bytes())), lengthOrder)
	}
	dst = lengths.Bytes()
	for bin := range e.outputs {
		dst = append(dst, e.outputs[bin].Bytes()...)
	}
	return dst
}
