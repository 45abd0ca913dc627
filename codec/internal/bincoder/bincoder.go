// Package bincoder codes binary decisions with table look-ups alone. Each
// decision goes to a bin chosen by its probability, and each bin has a code and an
// output of its own. docs/codecs/small.md defines them.
package bincoder

//go:generate go run ./generate

import (
	_ "embed" // for the tables
	"encoding/binary"
	"iter"

	"example.org/jlx/codec/internal/merged"
	"example.org/jlx/codec/internal/prefix"
)

// A Level is the probability that a decision is 1, in 1024ths, rounded down.
type Level uint16

// Levels is the number of levels.
const Levels = 1024

// Batch is the most decisions that one call may put or take.
const Batch = 1024

// A golombBin codes runs of up to span common decisions, from its level upwards.
type golombBin struct{ level, span int }

var golombBins = [...]golombBin{{0, 1024}, {1, 320}, {3, 128}, {8, 64}, {14, 40}, {21, 28}, {30, 20}}

// A mergedBin has a (w, c) code built for a probability in percent, from its level upwards.
type mergedBin struct{ level, percent, w, c, strings int }

const binCount = len(golombBins) + len(mergedBins)

// codes holds, for each string of each merged bin, its two bytes and the length of its word.
//
//go:embed codes.bin
var codes string

const codeSize = 3

// A word is a code word in its low bits.
type word struct {
	bits   uint16
	length uint8
}

// wordsOf lists the code of the i-th merged bin.
func wordsOf(i int) iter.Seq2[merged.String, word] {
	table := codes
	for _, earlier := range mergedBins[:i] {
		table = table[earlier.strings*codeSize:]
	}
	lengths, words := make([]uint8, mergedBins[i].strings), make([]uint32, mergedBins[i].strings)
	for j := range lengths {
		lengths[j] = table[j*codeSize+2]
	}
	prefix.Canonical(words, lengths)
	return func(yield func(merged.String, word) bool) {
		for j, length := range lengths {
			s := merged.String(binary.BigEndian.Uint16([]byte(table[j*codeSize:][:2])))
			if !yield(s, word{uint16(words[j]), length}) {
				return
			}
		}
	}
}

// binOf gives the bin of each level. A bin takes 1 for the rarer value, so
// decisions in the upper half of the levels are inverted.
var binOf = func() (bins [Levels]uint8) {
	var starts [Levels / 2]uint8
	for _, b := range golombBins[1:] {
		starts[b.level] = 1
	}
	for _, b := range mergedBins {
		starts[b.level] = 1
	}
	bin := uint8(0)
	for level, start := range starts {
		bin += start
		bins[level], bins[Levels-1-level] = bin, bin
	}
	return bins
}()

// Each bin's decisions wait in a queue, a byte each, so that coding one has no
// branch. Sizes are powers of two, to spare the checks of indices.
const queueSize, queueCount = 4096, 32

type queues struct {
	spare     int                // decisions that every queue is sure to allow
	next      [queueCount]uint32 // an index into decisions
	decisions [queueCount * queueSize]uint8
}

func (q *queues) of(bin int) *[queueSize]uint8 {
	return (*[queueSize]uint8)(q.decisions[bin*queueSize:])
}

func (q *queues) position(bin int) int { return int(q.next[bin]) - bin*queueSize }

func (q *queues) seek(bin, position int) { q.next[bin] = uint32(bin*queueSize + position) }

// advance returns the next place in the queue of a level.
func (q *queues) advance(l Level) *uint8 {
	next := &q.next[binOf[l%Levels]%queueCount]
	*next++
	return &q.decisions[(*next-1)%(queueCount*queueSize)]
}

// lengthOrder is the Exp-Golomb order of the length of a bin's output.
const lengthOrder = 4
