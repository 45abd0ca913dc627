package bincoder

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"example.org/jlx/codec/internal/expgolomb"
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

// A backlog holds a merged bin's decisions, a bit each, until there are enough
// to be worth bringing its table into the cache.
type backlog struct {
	bits  []byte
	start int // the bits of the first byte that are already coded
}

const backlogSize = 16 << 10

// An Encoder turns decisions into bytes. Reset readies it.
type Encoder struct {
	queues
	outputs  [binCount]expgolomb.Writer
	runs     [len(golombBins)]int // common decisions not yet written
	backlogs [len(mergedBins)]backlog
}

// Reset forgets all decisions.
func (e *Encoder) Reset() {
	for bin := range e.outputs {
		e.outputs[bin] = expgolomb.NewWriter(e.outputs[bin].Bytes()[:0])
		e.seek(bin, 0)
	}
	clear(e.runs[:])
	for i, b := range e.backlogs {
		e.backlogs[i] = backlog{bits: b.bits[:0]}
	}
}

// Put adds decisions, 0 or 1, each with its level.
func (e *Encoder) Put(levels []Level, decisions []uint8) {
	if e.spare < len(levels) {
		for bin := range binCount {
			if e.position(bin) > queueSize-2*Batch {
				e.drain(bin)
			}
		}
		e.spare = Batch
	}
	e.spare -= len(levels)
	for i, decision := range decisions[:len(levels)] {
		*e.advance(levels[i]) = decision ^ uint8(levels[i]/(Levels/2))
	}
}

// drain empties a bin's queue, but for up to seven decisions.
func (e *Encoder) drain(bin int) {
	if bin < len(golombBins) {
		e.writeRuns(bin, e.of(bin)[:e.position(bin)])
		e.seek(bin, 0)
	} else if size := e.pack(bin); size > backlogSize {
		e.writeStrings(bin, 8*(size-lookAhead))
	}
}

// pack moves whole bytes of decisions to a bin's backlog, and returns its size.
func (e *Encoder) pack(bin int) int {
	// Multiplying by this gathers the low bit of each byte in the top byte.
	const gather = 0x8040201008040201
	b, decisions := &e.backlogs[bin-len(golombBins)], e.of(bin)[:e.position(bin)]
	for ; len(decisions) >= 8; decisions = decisions[8:] {
		b.bits = append(b.bits, byte(binary.LittleEndian.Uint64(decisions)*gather>>56))
	}
	e.seek(bin, copy(e.of(bin)[:], decisions))
	return len(b.bits)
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

// lookAhead is the bytes that are read to find one string.
const lookAhead = 4

// writeStrings codes the strings of a backlog that begin before the end-th bit.
func (e *Encoder) writeStrings(bin, end int) {
	i := bin - len(golombBins)
	b, out, table, spare := &e.backlogs[i], &e.outputs[bin], encodings()[i], 32-mergedBins[i].w
	at := b.start
	for at < end {
		code := table[binary.BigEndian.Uint32(b.bits[at>>3:])<<(at&7)>>(spare&31)]
		out.Bits(uint32(code.bits), int(code.length))
		at += int(code.decisions)
	}
	*b = backlog{append(b.bits[:0], b.bits[at>>3:]...), at & 7}
}

// flush codes the last of a bin's decisions, followed by common ones as far as its word goes.
func (e *Encoder) flush(bin int) {
	e.drain(bin)
	if bin < len(golombBins) {
		if e.runs[bin] > 0 {
			e.outputs[bin].Bits(0, 1)
		}
		return
	}
	left := e.position(bin)
	end := 8*len(e.backlogs[bin-len(golombBins)].bits) + left
	clear(e.of(bin)[left : 8*(1+lookAhead)])
	e.seek(bin, 8*(1+lookAhead))
	e.pack(bin)
	e.writeStrings(bin, end)
}

// Finish appends the lengths of the bins' outputs, and then the outputs.
func (e *Encoder) Finish(dst []byte) []byte {
	lengths := expgolomb.NewWriter(dst)
	for bin := range e.outputs {
		e.flush(bin)
		lengths.Unsigned(uint32(len(e.outputs[bin].Bytes())), lengthOrder)
	}
	dst = lengths.Bytes()
	for bin := range e.outputs {
		dst = append(dst, e.outputs[bin].Bytes()...)
	}
	return dst
}
