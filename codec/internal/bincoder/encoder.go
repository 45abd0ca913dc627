package bincoder

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"example.org/jlx/codec/internal/expgolomb"
	"example.org/jlx/codec/internal/merged"
)

// An encoding is the word for the string that begins some w decisions.
type encoding struct {
	word
	decisions uint8
}

var encodings = sync.OnceValue(func() (tables [len(mergedBins)][]encoding) {
	for i, b := range mergedBins {
		tables[i] = make([]encoding, 1<<b.w)
		for s, word := range wordsOf(i) {
			spare := b.w - s.Len()
			for rest := range 1 << spare {
				tables[i][int(s)<<spare&^(1<<b.w)|rest] = encoding{word, uint8(s.Len())}
			}
		}
	}
	return tables
})

// An Encoder turns decisions into bytes. Reset readies it.
type Encoder struct {
	queues
	outputs [binCount]expgolomb.Writer
	runs    [len(golombBins)]int // common decisions not yet written
}

// Reset forgets all decisions.
func (e *Encoder) Reset() {
	for bin := range e.outputs {
		e.outputs[bin] = expgolomb.NewWriter(e.outputs[bin].Bytes()[:0])
		e.seek(bin, 0)
	}
	clear(e.runs[:])
}

// Put adds decisions, 0 or 1, each with its level.
func (e *Encoder) Put(levels []Level, decisions []uint8) {
	if e.spare < len(levels) {
		for bin := range binCount {
			if e.position(bin) > queueSize-2*Batch {
				e.drain(bin, merged.MaxW)
			}
		}
		e.spare = Batch
	}
	e.spare -= len(levels)
	for i, decision := range decisions[:len(levels)] {
		*e.advance(levels[i]) = decision ^ uint8(levels[i]/(Levels/2))
	}
}

// drain codes a bin's queue, but for up to keep decisions.
func (e *Encoder) drain(bin, keep int) {
	queue, end := e.of(bin), e.position(bin)
	done := end
	if bin < len(golombBins) {
		e.writeRuns(bin, queue[:end])
	} else {
		clear(queue[end:][:16])
		done = min(e.writeStrings(bin, end-keep), end)
	}
	e.seek(bin, copy(queue[:], queue[done:end]))
}

func (e *Encoder) writeRuns(bin int, decisions []uint8) {
	out, run, span := &e.outputs[bin], e.runs[bin], golombBins[bin].span
	width, short := truncation(span)
	for _, rare := range decisions {
		switch {
		case rare == 0 && run < span-1:
			run++
			continue
		case rare == 0:
			out.Bits(0, 1)
		case run < short:
			out.Bits(uint32(1<<(width-1)|run), width)
		default:
			out.Bits(uint32(1<<width|(run+short)), width+1)
		}
		run = 0
	}
	e.runs[bin] = run
}

// truncation describes the binary code of the numbers below span: the first
// short of them take width−1 bits, and the others width.
func truncation(span int) (width, short int) {
	width = bits.Len(uint(span - 1))
	return width, 1<<width - span
}

// writeStrings codes the strings that begin before end, and returns where the last one ends.
func (e *Encoder) writeStrings(bin, end int) (at int) {
	// Multiplying by this gathers the low bit of each byte in the top byte.
	const gather = 0x8040201008040201
	i := bin - len(golombBins)
	queue, out, table, spare := e.of(bin), &e.outputs[bin], encodings()[i], 16-mergedBins[i].w
	for at < end {
		high, low := binary.LittleEndian.Uint64(queue[at:])*gather>>56, binary.LittleEndian.Uint64(queue[at+8:])*gather>>56
		code := table[(high<<8|low)>>spare]
		out.Bits(uint32(code.bits), int(code.length))
		at += int(code.decisions)
	}
	return at
}

// Finish appends the lengths of the bins' outputs, and then the outputs.
func (e *Encoder) Finish(dst []byte) []byte {
	lengths := expgolomb.NewWriter(dst)
	for bin := range e.outputs {
		if e.drain(bin, 0); bin < len(golombBins) && e.runs[bin] > 0 {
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
