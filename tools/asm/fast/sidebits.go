package main

// These kernels read the long lists of Exp-Golomb codes among the side bits. They give up
// at a code that is out of range or near the end, and leave the list to the plain reader.

// A sideReader refills its window after every code, which needs no branch.
type sideReader struct {
	// The window has held bits at its top, which end at the byte that next points to.
	window, held, next gp
	// Last is the last address from which 8 bytes can be loaded.
	last   gp
	giveUp op
}

// maxZeros is the most with which the code of a 16-bit number begins.
const maxZeros = 16

// sideFunction starts a kernel that returns the position after its list, or 0 if it gave up.
func sideFunction(name, parameters string, list func(r sideReader)) {
	function(name, "func(in []byte, at int, "+parameters+") (end int)")
	giveUp := newLabel("giveUp")
	r := sideReader{window: asm.GP64(), held: asm.GP64(), next: param("at"), last: asm.GP64(), giveUp: giveUp}
	first, passed := asm.GP64(), fetch(r.next)
	asm.Load(asm.Param("in").Base(), first)
	asm.Load(asm.Param("in").Len(), r.last)
	asm.LEAQ(mem{Base: first, Index: r.last, Scale: 1, Disp: -8}, r.last)
	asm.SHRQ(imm(3), r.next)
	asm.ADDQ(first, r.next)
	asm.XORL(r.window.As32(), r.window.As32())
	asm.XORL(r.held.As32(), r.held.As32())
	asm.ANDL(imm(7), passed.As32())
	r.refill()
	r.drop(passed)

	list(r)
	asm.SUBQ(first, r.next)
	asm.SHLQ(imm(3), r.next)
	asm.SUBQ(r.held, r.next)
	asm.Store(r.next, asm.Return("end"))
	asm.RET()
	place(giveUp)
	asm.XORL(r.next.As32(), r.next.As32())
	asm.Store(r.next, asm.Return("end"))
	asm.RET()
}

// refill leaves at least 56 bits in the window.
func (r sideReader) refill() {
	asm.CMPQ(r.next, r.last)
	asm.JHI(r.giveUp)
	bits, room := fetch(mem{Base: r.next}), fetch(r.held)
	asm.BSWAPQ(bits)
	asm.SHRXQ(r.held, bits, bits)
	asm.ORQ(bits, r.window)
	asm.XORL(imm(63), room.As32())
	asm.SHRL(imm(3), room.As32())
	asm.ADDQ(room, r.next)
	asm.ORL(imm(56), r.held.As32())
}

func (r sideReader) drop(count gp) {
	asm.SHLXQ(count, r.window, r.window)
	asm.SUBL(count.As32(), r.held.As32())
}

// code returns a number of an order below 16, plus 2 to that order. Shortest is the order plus 1.
func (r sideReader) code(shortest gp) gp {
	length, value := asm.GP64(), asm.GP64()
	r.refill()
	asm.LZCNTQ(r.window, length)
	asm.CMPL(length.As32(), imm(maxZeros))
	asm.JHI(r.giveUp)
	asm.LEAQ(mem{Base: shortest, Index: length, Scale: 2}, length)
	asm.MOVQ(length, value)
	asm.NEGQ(value)
	asm.SHRXQ(value, r.window, value)
	r.drop(length)
	return value
}

func readEscapes() {
	sideFunction("readEscapesBMI2", "escapes []uint16, order int", func(r sideReader) {
		to, left, shortest, least := asm.GP64(), asm.GP64(), param("order"), fetch(imm32(1))
		asm.Load(asm.Param("escapes").Base(), to)
		asm.Load(asm.Param("escapes").Len(), left)
		asm.SHLXQ(shortest, least, least)
		asm.INCQ(shortest)
		loop := newLabel("escape")
		place(loop)
		value := r.code(shortest)
		asm.SUBQ(least, value)
		asm.CMPQ(value, imm32(0xffff))
		asm.JHI(r.giveUp)
		asm.MOVW(value.As16(), mem{Base: to})
		asm.ADDQ(imm(2), to)
		asm.DECQ(left)
		asm.JNZ(loop)
	})
}

// runOrder is that of the codes of skips.
const runOrder = 2

func markRuns() {
	sideFunction("markRunsBMI2", "starts []uint8, groups int", func(r sideReader) {
		starts, first, groups, shortest := asm.GP64(), asm.GP64(), param("groups"), fetch(imm32(runOrder+1))
		asm.Load(asm.Param("starts").Base(), starts)
		asm.XORL(first.As32(), first.As32())
		loop, done := newLabel("run"), newLabel("done")
		place(loop)
		run := r.code(shortest)
		asm.SUBQ(imm(1<<runOrder), run)
		asm.JZ(done)
		asm.ADDQ(run, first)
		asm.CMPQ(first, groups)
		asm.JCC(r.giveUp)
		word, bit := fetch(first), fetch(imm32(1))
		asm.SHRQ(imm(6), word)
		asm.SHLXQ(first, bit, bit)
		asm.ORQ(bit, mem{Base: starts, Index: word, Scale: 8})
		asm.JMP(loop)
		place(done)
	})
}
