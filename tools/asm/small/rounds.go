package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"sync"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// A pair is two groups of lanes, which fill a register with a byte for each sample.
// The samples of a last group that the count leaves out are stale, and harmless.
const pair = 2 * lanes

// route returns the array with the route of a context's n-th probability for each sample.
func route(n int) array { return routes + array(n*batchSize) }

// askSides loads the first 16 routes of each sample's context, and transposes them.
func askSides() {
	avx2.Begin("askSides", "b *int, count int")
	b := openBatch()
	table := b.routeTable()
	vector.Loop(count(), pair, func(i reg.Register) {
		routesOf := func(sample int) Mem {
			context := loadWord(b.at(contexts, i).Offset(2 * sample))
			LEAQ(vector.At(context, context, perTally-1), context)
			return vector.At(table, context, 1)
		}
		var rows [8]reg.VecVirtual
		for r := range rows {
			two := [2]reg.VecVirtual{YMM(), YMM()}
			for j, v := range two {
				VBROADCASTI128(routesOf(2*r+j), v)
				VINSERTI128(U8(1), routesOf(2*r+j+lanes), v, v)
			}
			rows[r] = apply(VPUNPCKLBW, two[1], two[0])
			// The upper eight routes wait where they will end up.
			VMOVDQU(apply(VPUNPCKHBW, two[1], two[0]), b.at(route(8+r), i))
		}
		for n, v := range transpose(rows) {
			to := route(n)
			if n == 0 {
				to = sideRound
			}
			VMOVDQU(v, b.at(to, i))
		}
		for r := range rows {
			rows[r] = load(b.at(route(8+r), i))
		}
		for n, v := range transpose(rows) {
			VMOVDQU(v, b.at(route(8+n), i))
		}
	})
}

// transpose turns the 8×8 16-bit numbers in each half of the registers.
func transpose(rows [8]reg.VecVirtual) [8]reg.VecVirtual {
	for stage, unpack := range [][2]any{{VPUNPCKLWD, VPUNPCKHWD}, {VPUNPCKLDQ, VPUNPCKHDQ}, {VPUNPCKLQDQ, VPUNPCKHQDQ}} {
		var next [8]reg.VecVirtual
		gap := 1 << stage
		for r := range 4 {
			first := r/gap*2*gap + r%gap
			next[2*r], next[2*r+1] = apply(unpack[0], rows[first+gap], rows[first]), apply(unpack[1], rows[first+gap], rows[first])
		}
		rows = next
	}
	return rows
}

// bothGroups returns in bytes what each group of a pair gives in 16-bit lanes.
func bothGroups(i reg.Register, each func(i reg.Register) reg.VecVirtual) reg.VecVirtual {
	second := GP64()
	LEAQ(Mem{Base: i, Disp: lanes}, second)
	low := each(i)
	return inOrder(apply(VPACKSSWB, each(second), low))
}

// sides returns a function that gives, for a pair, the route of a probability of each sample's side.
func (b batch) sides(i reg.Register) func(lower, upper int) reg.VecVirtual {
	up := apply(VPSLLW, U8(7), load(b.at(sideRound+decisions, i)))
	return func(lower, upper int) reg.VecVirtual {
		return choose(up, b.at(route(upper), i), load(b.at(route(lower), i)))
	}
}

func (b batch) ask(round array, asked, route reg.VecVirtual, i reg.Register) {
	VMOVDQU(choose(asked, route, load(vector.EachByte(skip))), b.at(round, i))
}

func askFirstSteps() {
	avx2.Begin("askFirstSteps", "b *int, count int, top int32")
	b, top := openBatch(), avx2.Words("top")
	vector.Loop(count(), pair, func(i reg.Register) {
		asked := bothGroups(i, func(i reg.Register) reg.VecVirtual {
			up := b.decided(sideRound, i)
			rank := apply(VPSUBW, up, b.load(nearest, i))
			space := choose(up, apply(VPSUBW, rank, top), rank)
			b.store(rank, nearest, i)
			b.store(space, room, i)
			return isAtLeast(space, b.at(stepSizes, i))
		})
		b.ask(firstRound, asked, b.sides(i)(1, 1+nearSteps), i)
	})
}

func askSecondSteps() {
	avx2.Begin("askSecondSteps", "b *int, count int")
	b := openBatch()
	vector.Loop(count(), pair, func(i reg.Register) {
		asked := bothGroups(i, func(i reg.Register) reg.VecVirtual {
			steps := b.load(firstRound+decisions, i)
			b.store(steps, away, i)
			return apply(VPAND, apply(VPCMPEQW, words(1), steps), b.hasRoom(steps, i))
		})
		b.ask(secondRound, asked, b.sides(i)(2, 2+nearSteps), i)
	})
}

// compressions holds, for each set of eight lanes, their numbers in order, a byte each.
var compressions = sync.OnceValue(func() Mem {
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
})

// compress visits each eight lanes with the list of those in a mask, and adds to their count.
func compress(mask reg.VecVirtual, table, kept reg.Register, visit func(eight int, list Mem)) {
	both, set := GP32(), GP64()
	VPMOVMSKB(apply(VPACKSSWB, mask, mask), both)
	for eight := range 2 {
		if eight == 1 {
			SHRL(U8(16), both)
		}
		MOVBLZX(both.As8(), set.As32())
		visit(eight, vector.At(table, set, 8))
		POPCNTL(set.As32(), set.As32())
		ADDQ(set, kept)
	}
}

// outcomeOf returns the two bits of each place of a round for a lesson.
func (b batch) outcomeOf(round array, i reg.Register) reg.VecVirtual {
	return apply(VPOR, b.load(round+decisions, i), apply(VPANDN, words(2), b.isSkipped(round, i)))
}

func applyNearSteps() {
	avx2.Begin("applyNearSteps", "b *int, count int) (far int")
	b, table, far, first := openBatch(), GP64(), GP64(), avx2.Zero()
	LEAQ(compressions(), table)
	XORL(far.As32(), far.As32())
	loop(count(), lanes, func(i reg.Register) {
		taken := b.decided(secondRound, i)
		total := apply(VPSUBW, taken, b.load(away, i))
		b.store(total, away, i)
		compress(apply(VPAND, taken, b.hasRoom(total, i)), table, far, func(_ int, list Mem) {
			samples := XMM()
			VPMOVZXBW(list, samples)
			VPADDW(first.AsX(), samples, samples)
			VMOVDQU(samples, b.at(farSamples, far))
			VPADDW(words(8), first, first)
		})
		steps := apply(VPOR, b.outcomeOf(firstRound, i), apply(VPSLLW, U8(2), b.outcomeOf(secondRound, i)))
		outcomes := choose(b.decided(sideRound, i),
			apply(VPOR, words(3), apply(VPSLLW, U8(2+2*nearSteps), steps)), apply(VPOR, words(2), apply(VPSLLW, U8(2), steps)))
		for eight, v := range interleave(b.load(contexts, i), outcomes) {
			VMOVDQU(v, b.at(lessons, i).Offset(32*eight))
		}
	})
	finish(far)
}

func askParts() {
	avx2.Begin("askParts", "b *int, count int")
	b := openBatch()
	vector.Loop(count(), pair, func(i reg.Register) {
		// A sample without a part gets the top bit.
		part := bothGroups(i, func(i reg.Register) reg.VecVirtual {
			steps := b.load(away, i)
			part := choose(b.hasRoom(steps, i), apply(VPMINUW, words(halfCount-1), steps), load(words(halfCount)))
			return apply(VPOR, part, apply(VPCMPEQW, words(1), b.load(stepSizes, i)))
		})
		VMOVDQU(part, b.at(parts, i))
		routeOf, found := b.sides(i), load(vector.EachByte(skip))
		for n := range halfCount + 1 {
			lower := partTallies*perTally + n
			found = choose(apply(VPCMPEQB, vector.EachByte(n), part), routeOf(lower, lower+perTally), found)
		}
		VMOVDQU(found, b.at(partRound, i))
	})
}

func applyParts() {
	avx2.Begin("applyParts", "b *int, count, lessons int) (ret int")
	b, table, kept, one := openBatch(), GP64(), Load(Param("lessons"), GP64()), load(words(1))
	LEAQ(compressions(), table)
	loop(count(), lanes, func(i reg.Register) {
		part, size, decision := b.load(parts, i), b.load(stepSizes, i), b.load(partRound+decisions, i)
		asked := apply(VPCMPEQW, words(0), b.isSkipped(partRound, i))
		far, atEdge, half := apply(VPCMPEQW, one, decision), apply(VPCMPEQW, words(halfCount), part), apply(VPSRLW, U8(1), size)
		distance := apply(VPMULLW, b.at(away, i), size)
		b.store(choose(far, choose(atEdge, b.at(room, i), apply(VPADDW, half, distance)), distance), away, i)
		values := choose(atEdge, apply(VPANDN, size, far), half)
		b.store(apply(VPAND, asked, apply(VPSUBUSW, one, values)), fieldMasks, i)

		// The upper byte looks up part + 4.
		weight := lookUp([]int{1, 4, 16, 64, 0, 0, 0, 0, 1}, apply(VPADDW, words(4<<8), apply(VPMULLW, words(0x101), part)))
		tallies := apply(VPADDW, b.load(sideRound+decisions, i), apply(VPADDW, words(partTallies), b.load(contexts, i)))
		all := interleave(tallies, apply(VPMULLW, weight, apply(VPOR, words(2), decision)))
		compress(asked, table, kept, func(eight int, list Mem) {
			VMOVDQU(apply(VPERMD, all[eight], avx2.Widen(list, 1)), b.at(lessons, kept))
		})
	})
	finish(kept)
}
