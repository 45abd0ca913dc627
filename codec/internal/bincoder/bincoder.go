// Package bincoder codes binary decisions with table look-ups alone. Each
// decision goes to a bin chosen by its probability, and each bin has a code and an
// output of its own. docs/codecs/small.md defines them.
package bincoder

//go:generate go run ./generate

import (
	_ "embed" // for the tables
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"

	"example.org/jlx/codec/internal/merged"
	"example.org/jlx/codec/internal/prefix"
)

// Levels is the number of levels. A level is the probability that a decision is 1,
// in 1024ths, rounded down.
const Levels = 1024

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

// A Route is the bin of a level. A bin takes 1 for the rarer value, so decisions
// in the upper half of the levels are inverted.
type Route uint8

// Skip is the route of a place in a round that has no decision.
const Skip Route = 31

const invertedShift = 7

func (r Route) bin() int { return int(r & Skip) }

func (r Route) inversion() uint8 { return uint8(r >> invertedShift) }

// Routes holds the route of each level.
var Routes = func() (all [Levels]Route) {
	var starts [Levels / 2]Route
	for _, b := range golombBins[1:] {
		starts[b.level] = 1
	}
	for _, b := range mergedBins {
		starts[b.level] = 1
	}
	bin := Route(0)
	for level, start := range starts {
		bin += start
		all[level], all[Levels-1-level] = bin, bin|1<<invertedShift
	}
	return all
}()

// Places is the most that a round may have.
const Places = 512

// group is the number of places that a vector kernel takes at a time.
const group = 64

// A Round is decisions, 0 or 1, that are coded together. A skipped place has the
// decision 0. Coding n places makes skipped ones of the next 64.
type Round struct {
	Routes    [Places + group]Route
	Decisions [Places + group]uint8
}

var skipped = [group]Route(slices.Repeat([]Route{Skip}, group))

func (r *Round) limit(n int) {
	*(*[group]Route)(r.Routes[n:]), *(*[group]uint8)(r.Decisions[n:]) = skipped, [group]uint8{}
}

// stringBits returns the decisions of a string in the order of a queue.
func stringBits(s merged.String) uint16 { return bits.Reverse16(uint16(s) << (16 - s.Len())) }

// lengthOrder is the Exp-Golomb order of the length of a bin's output.
const lengthOrder = 4
