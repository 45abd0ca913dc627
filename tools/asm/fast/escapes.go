package main

import "github.com/mmcloughlin/avo/operand"

// The AVX2 decoder lists the lanes whose next 8 bits are like those of an escape, and
// looks at them after the line. They are rare, so a branch for each span would be
// mispredicted at every one.

func stagedClasses(staged gp) mem { return field(staged, "stagedSpan_classes") }

// findSuspects notes the lanes of pair n that cannot have escaped, and stages the
// classes for judging the others.
func (u *unpackerAVX2) findSuspects(n int, classes vec) {
	u.move(classes, stagedClasses(u.staged).Offset(n*pairLanes))
	least := u.lookUp(u.table(u.stagedPart("escapeTops")), classes)
	u.list(n, negative(u.do(asm.VPCMPGTB, u.pairs[n].tops, least)).bits)
}

func (u *unpackerAVX2) noSuspects(n int) {
	all := asm.GP64()
	asm.MOVL(imm32(1<<pairLanes-1), all.As32())
	u.list(n, all)
}

// list writes the span's entry in any case, so that no branch is needed. After the
// second pair it keeps the entry, if that has a suspect.
func (u *unpackerAVX2) list(n int, cleared gp) {
	entry := field(u.suspects, "suspects_cleared")
	asm.MOVL(cleared.As32(), entry.Offset(n*pairLanes/8))
	if n == 0 {
		return
	}
	asm.MOVQ(u.staged, field(u.suspects, "suspects_span"))
	asm.ANDL(entry, cleared.As32())
	asm.INCL(cleared.As32())
	asm.CMOVQNE(address(field(u.suspects, "suspects__size")), u.suspects)
}

// addEscapes completes step 3, "Read the residual", for the list that ends at end.
// Its one loop takes a lane at a time, and so has one branch to mispredict.
func addEscapes(end gp) {
	entry := fetch(staging("suspects"))
	asm.CMPQ(entry, end)
	unless(asm.JEQ, func() {
		state, plane := param("u"), param("p")
		escapes := avx2.openStream(field(state, "unpacker_escapes"), field(state, "unpacker_escapeAt"), 2)
		places := address(constant("packedPlaces", lanes, func(lane int) int { return lane&pairLanes + avx2.packedLane(lane%pairLanes) }))
		suspects, all := fetch(field(entry, "suspects_cleared")), asm.GP32()
		asm.XORL(all, all)
		toSuspects(suspects)
		loop := newLabel("suspect")
		place(loop)
		staged, lane := fetch(field(entry, "suspects_span")), asm.GP64()
		asm.TZCNTQ(suspects, lane)
		following := address(field(entry, "suspects__size"))
		next := fetch(field(entry, "suspects__size", "suspects_cleared"))
		toSuspects(next)
		asm.BLSRQ(suspects, suspects)
		asm.CMOVQEQ(next, suspects)
		asm.CMOVQEQ(following, entry)

		class, residual, sum := asm.GP64(), asm.GP32(), asm.GP32()
		home := stagedResiduals(staged, 0)[0].Idx(lane, 2)
		asm.MOVBLZX(mem{Base: places, Index: lane, Scale: 1}, class.As32())
		asm.MOVBLZX(stagedClasses(staged).Idx(class, 1), class.As32())
		asm.MOVWLZX(home, residual)
		asm.MOVWLZX(mem{Base: escapes.cursor}, sum)
		asm.ADDL(residual, sum)
		after := address(mem{Base: escapes.cursor, Disp: 2})
		asm.CMPL(residual, field(plane, "plane_stagedBook", "stagedBook_escapes").Idx(class, 4))
		asm.CMOVLEQ(sum, residual)
		asm.CMOVQEQ(after, escapes.cursor)
		asm.MOVW(residual.As16(), home)
		asm.ORL(residual, all)
		asm.CMPQ(entry, end)
		asm.JNE(loop)
		escapes.close()
		asm.ORW(all.As16(), staging("escapedBits"))
	})
}

// toSuspects inverts an entry's bits, and takes them out of packed order by swapping
// the middle two bytes of each pair's four.
func toSuspects(bits gp) {
	const secondBytes = 0x0000_ff00_0000_ff00
	differing := asm.GP64()
	asm.RORXQ(imm(8), bits, differing)
	asm.XORQ(bits, differing)
	asm.NOTQ(bits)
	asm.ANDQ(fetch(operand.U64(secondBytes)), differing)
	asm.XORQ(differing, bits)
	asm.SHLQ(imm(8), differing)
	asm.XORQ(differing, bits)
}
