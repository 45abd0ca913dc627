package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// These are the offsets of a walker's fields.
const walkerSample, walkerTally, walkerLast, walkerAnswer = 0, 2, 4, 6

func loadWord(from Mem) reg.GPVirtual {
	r := GP64()
	MOVWLZX(from, r.As32())
	return r
}

func loadByte(from Mem) reg.GPVirtual {
	r := GP64()
	MOVBLZX(from, r.As32())
	return r
}

func (b batch) routeTable() reg.GPVirtual {
	table := GP64()
	MOVQ(Mem{Base: b.base, Disp: int(probabilities)}, table)
	return table
}

// askWalker fills a place of the far round. Table is moved to the step's route of tally 0.
func (b batch) askWalker(place, table, tally, step reg.Register, answer reg.GPVirtual) {
	LEAQ(vector.At(tally, tally, perTally-1), tally)
	MOVB(loadByte(vector.At(table, tally, 1)).As8(), b.at(farRound, place))
	CMPQ(answer, step)
	SETHI(b.at(farRound+decisions, place))
}

func askFarSteps() {
	avx2.Begin("askFarSteps", "b *int, walkers int")
	b, step := openBatch(), GP64()
	table := b.routeTable()
	MOVL(U32(nearSteps), step.As32())
	loop(Load(Param("walkers"), GP64()), 1, func(j reg.Register) {
		i := loadWord(b.at(farSamples, j))
		k, tally, side := loadWord(b.at(stepSizes, i)), loadWord(b.at(contexts, i)), loadByte(b.at(sideRound+decisions, i))
		last, answer := loadWord(b.at(room, i)), loadWord(b.at(distances, i))
		TZCNTL(k.As32(), k.As32())
		SHRXQ(k, last, last)
		SHRXQ(k, answer, answer)
		LEAQ(vector.At(side, side, farSize-1).Offset(farTallies), side)
		ADDQ(side, tally)
		// One store, so that a load of the whole walker need not wait.
		for field, v := range []reg.GPVirtual{tally, last, answer} {
			RORXQ(U8(48-16*field), v, k)
			ORQ(k, i)
		}
		MOVQ(i, b.at(walkers, j))
		b.askWalker(j, table, tally, step, answer)
	})
	RET()
}

func applyFarStep() {
	avx2.Begin("applyFarStep", "b *int, lessons []uint32, blank uint32, step int) (walkers int")
	b, out, blank, next := openBatch(), vector.Base("lessons"), Load(Param("blank"), GP32()), Load(Param("step"), GP64())
	table, decided, kept := b.routeTable(), GP32(), GP64()
	INCQ(next)
	LEAQ(vector.At(table, next, 1).Offset(-nearSteps), table)
	MOVL(blank, decided)
	SHRL(U8(16), decided)
	SHLL(U8(15), decided)
	XORL(kept.As32(), kept.As32())
	loop(vector.Len("lessons"), 1, func(j reg.Register) {
		field := func(offset int) reg.GPVirtual { return loadWord(b.at(walkers, j).Offset(offset)) }
		taken, v := loadByte(b.at(farRound+decisions, j)), GP64()
		LEAQ(vector.At(next, taken, 1).Offset(-1), v)
		MOVW(v.As16(), b.at(away, field(walkerSample)))
		tally := field(walkerTally)
		MOVL(decided, v.As32())
		IMULL(taken.As32(), v.As32())
		ADDL(blank, v.As32())
		ADDL(tally.As32(), v.As32())
		MOVL(v.As32(), vector.At(out, j, 4))
		IMULL(field(walkerLast).As32(), taken.As32())
		b.askWalker(kept, table, tally, next, field(walkerAnswer))
		MOVQ(b.at(walkers, j), v)
		MOVQ(v, b.at(walkers, kept))
		CMPQ(next, taken)
		ADCQ(U8(0), kept)
	})
	Store(kept, ReturnIndex(0))
	RET()
}
