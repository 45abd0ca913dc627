package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// These repeat the codec's constants.
const (
	classCount, exactClasses          = 36, 7
	floorSlot, ceilingSlot, slotCount = 4, 5, 6
	halfCount, nearSteps              = 4, 2
	perTally, partTallies             = 5, 1
	contextSize                       = 9
	farTallies, farSize               = 3, 3
	maxSteps                          = 16
	batchSize                         = 512
	skip                              = 31
)

// An array is the offset of one in the codec's batch.
type array int

// A round is its routes, and then its decisions.
const decisions, roundSize array = batchSize + 64, 2 * decisions

const (
	sideRound array = roundSize * iota
	firstRound
	secondRound
	partRound
	roundsEnd
)

const (
	contexts array = roundsEnd + 2*batchSize*iota
	nearest
	room
	stepSizes
	away
	fieldMasks
	distances
	parts
	routes        = parts + batchSize
	farSamples    = routes + lanes*batchSize
	farRound      = farSamples + 2*(batchSize+lanes)
	walkers       = farRound + roundSize
	lessons       = walkers + 8*batchSize
	probabilities = lessons + 4*(maxSteps*batchSize+lanes)
)

type batch struct{ base reg.Register }

func openBatch() batch { return batch{Load(Param("b"), GP64())} }

func (a array) elementSize() int {
	switch {
	case a == walkers:
		return 8
	case a == lessons:
		return 4
	case a >= contexts && a < parts, a == farSamples:
		return 2
	}
	return 1
}

func (b batch) at(a array, i reg.Register) Mem {
	return vector.At(b.base, i, a.elementSize()).Offset(int(a))
}

// load returns elements in 16-bit lanes.
func (b batch) load(a array, i reg.Register) reg.VecVirtual {
	if a.elementSize() == 1 {
		return loadBytes(b.at(a, i))
	}
	return load(b.at(a, i))
}

func (b batch) store(v reg.VecVirtual, a array, i reg.Register) {
	if a.elementSize() == 1 {
		storeBytes(v, b.at(a, i))
	} else {
		VMOVDQU(v, b.at(a, i))
	}
}

// decided returns a mask of the samples whose decision in a round is 1.
func (b batch) decided(round array, i reg.Register) reg.VecVirtual {
	return apply(VPCMPEQW, words(1), b.load(round+decisions, i))
}

func (b batch) isSkipped(round array, i reg.Register) reg.VecVirtual {
	return apply(VPCMPEQW, words(skip), b.load(round, i))
}

// hasRoom returns a mask of the samples that can take a step after some.
func (b batch) hasRoom(steps reg.VecVirtual, i reg.Register) reg.VecVirtual {
	size := b.load(stepSizes, i)
	return isAtLeast(apply(VPSUBW, apply(VPMULLW, size, steps), b.load(room, i)), size)
}

func count() reg.Register { return Load(Param("count"), GP64()) }

func answer() {
	avx2.Begin("answer", "b *int, ranks []uint16, top int32")
	b, ranks, top, one := openBatch(), vector.Base("ranks"), avx2.Words("top"), load(words(1))
	vector.Loop(vector.Len("ranks"), lanes, func(i reg.Register) {
		rank, below, size := load(vector.At(ranks, i, 2)), b.load(nearest, i), b.load(stepSizes, i)
		down, next := isAtLeast(below, rank), apply(VPADDW, one, below)
		distance := apply(VPOR, apply(VPSUBUSW, rank, below), apply(VPSUBUSW, next, rank))
		differing := apply(VPXOR, distance, choose(down, below, apply(VPSUBW, next, top)))
		farHalf := apply(VPMINUW, one, apply(VPAND, distance, apply(VPSRLW, U8(1), size)))
		atEdge := apply(VPSUBUSW, differing, one)
		b.store(distance, distances, i)
		b.store(apply(VPANDN, one, down), sideRound+decisions, i)
		b.store(apply(VPAND, one, isAtLeast(distance, size)), firstRound+decisions, i)
		b.store(apply(VPAND, one, isAtLeast(apply(VPSRLW, U8(1), distance), size)), secondRound+decisions, i)
		b.store(apply(VPANDN, choose(isAtLeast(differing, size), farHalf, atEdge), size), partRound+decisions, i)
	})
}

func assemble() {
	avx2.Begin("assemble", "b *int, ranks []uint16")
	b, ranks := openBatch(), vector.Base("ranks")
	vector.Loop(vector.Len("ranks"), lanes, func(i reg.Register) {
		down := apply(VPSUBW, words(1), b.load(sideRound+decisions, i))
		distance := apply(VPSUBW, down, apply(VPXOR, down, apply(VPMINUW, b.at(room, i), b.load(away, i))))
		VMOVDQU(apply(VPADDW, b.at(nearest, i), distance), vector.At(ranks, i, 2))
	})
}
