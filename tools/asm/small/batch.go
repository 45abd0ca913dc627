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
	maxSteps, halfCount               = 16, 4
	sideSize                          = maxSteps + halfCount + 1
	contextSize                       = 1 + 2*sideSize
	batchSize                         = 512
	probabilityShift, roundsShift     = 17, 9
)

// An array is the offset of one in the codec's batch.
type array int

const (
	nearest array = 4 * batchSize * iota
	down
	room
	stepBits
	steps
	parts
	fields
	sides
	questions
	widths
	decisions = widths + batchSize
)

type batch struct{ base reg.Register }

func openBatch() batch { return batch{Load(Param("b"), GP64())} }

func (b batch) at(a array, i reg.Register) Mem {
	if a >= widths {
		return vector.At(b.base, i, 1).Offset(int(a))
	}
	return vector.At(b.base, i, 4).Offset(int(a))
}

func (b batch) load(a array, i reg.Register) reg.VecVirtual { return avx2.Widen(b.at(a, i), 4) }

func (b batch) store(v reg.VecVirtual, a array, i reg.Register) { VMOVDQU(v, b.at(a, i)) }

func applySides() {
	avx2.Begin("applySides", "b *int, count int, top int32")
	b, top, zero := openBatch(), avx2.Argument("top"), avx2.Zero()
	vector.Loop(Load(Param("count"), GP64()), 8, func(i reg.Register) {
		up := avx2.Widen(b.at(decisions, i), 1)
		rank, downwards := apply(VPADDD, b.at(nearest, i), up), apply(VPSUBD, all(1), up)
		space := choose(downwards, rank, apply(VPSUBD, rank, top))
		side := apply(VPADDD, all(1<<probabilityShift), apply(VPANDN, all(sideSize<<probabilityShift), downwards))
		side = apply(VPADDD, b.at(questions, i), side)
		rounds := apply(VPMINSD, all(maxSteps+1), apply(VPSRAVD, b.at(stepBits, i), space))
		b.store(rank, nearest, i)
		b.store(downwards, down, i)
		b.store(space, room, i)
		b.store(zero, steps, i)
		b.store(side, sides, i)
		b.store(apply(VPOR, side, apply(VPSLLD, U8(roundsShift), rounds)), questions, i)
	})
}

// compressions holds, for each set of eight lanes, their numbers in order, a byte each.
func compressions() Mem {
	table := GLOBL("compressions", RODATA|NOPTR)
	for set := range 256 {
		var order uint64
		for lane := 7; lane >= 0; lane-- {
			if set>>lane&1 == 1 {
				order = order<<8 | uint64(lane)
			}
		}
		DATA(8*set, U64(order))
	}
	return table
}

func compact() {
	table := compressions()
	avx2.Begin("compact", "b *int, n int, keep, change uint32) (ret int")
	b, n, keep, change := openBatch(), Load(Param("n"), GP64()), avx2.Argument("keep"), avx2.Argument("change")
	left := apply(VPSUBD, laneNumbers(), avx2.Spread(n.(reg.GPVirtual).As32()))
	orders, i, kept, set := GP64(), GP64(), GP64(), GP64()
	LEAQ(table, orders)
	XORQ(i, i)
	XORQ(kept, kept)
	Label("group")
	q := b.load(questions, i)
	marked := apply(VPOR, q, apply(VPSLLD, U8(probabilityShift-1), avx2.Widen(b.at(decisions, i), 1)))
	passing := apply(VPCMPGTD, all(0), apply(VPMINSD, left, apply(VPAND, keep, marked)))
	VMOVMSKPS(passing, set.As32())
	b.store(apply(VPERMD, apply(VPADDD, change, q), avx2.Widen(vector.At(orders, set, 8), 1)), questions, kept)
	POPCNTQ(set, set)
	ADDQ(set, kept)
	VPSUBD(all(8), left, left)
	ADDQ(U8(8), i)
	CMPQ(i, n)
	JB(LabelRef("group"))
	Store(kept, ReturnIndex(0))
	VZEROUPPER()
	RET()
}

func prepareParts() {
	avx2.Begin("prepareParts", "b *int, count int")
	b, zero := openBatch(), avx2.Zero()
	vector.Loop(Load(Param("count"), GP64()), 8, func(i reg.Register) {
		k, taken := b.load(stepBits, i), b.load(steps, i)
		atEdge := apply(VPCMPEQD, taken, apply(VPSRAVD, k, b.load(room, i)))
		part := choose(atEdge, all(halfCount), apply(VPMINSD, all(halfCount-1), taken))
		question := apply(VPADDD, b.at(sides, i), apply(VPSLLD, U8(probabilityShift), apply(VPADDD, all(maxSteps), part)))
		b.store(apply(VPOR, question, apply(VPSLLD, U8(roundsShift), apply(VPMINSD, all(1), k))), questions, i)
		b.store(zero, parts, i)
		avx2.Narrow(choose(atEdge, k, apply(VPSUBUSW, all(1), k)), b.at(widths, i), 1)
	})
}

func applyParts() {
	avx2.Begin("applyParts", "b *int, count int")
	b := openBatch()
	vector.Loop(Load(Param("count"), GP64()), 8, func(i reg.Register) {
		width, part := avx2.Widen(b.at(widths, i), 1), b.load(parts, i)
		settled := apply(VPAND, apply(VPCMPEQD, b.at(stepBits, i), width), apply(VPCMPEQD, all(1), part))
		b.store(apply(VPSLLVD, width, part), parts, i)
		avx2.Narrow(apply(VPANDN, width, settled), b.at(widths, i), 1)
	})
}

func assemble() {
	avx2.Begin("assemble", "b *int, ranks []uint16")
	b, ranks := openBatch(), vector.Base("ranks")
	vector.Loop(vector.Len("ranks"), 8, func(i reg.Register) {
		away := apply(VPADDD, b.at(parts, i), apply(VPSLLVD, b.at(stepBits, i), b.load(steps, i)))
		away = apply(VPMINSD, b.at(room, i), apply(VPADDD, b.at(fields, i), away))
		away = apply(VPSUBD, b.at(down, i), apply(VPXOR, b.at(down, i), away))
		avx2.Narrow(apply(VPADDD, b.at(nearest, i), away), vector.At(ranks, i, 2), 2)
	})
}
