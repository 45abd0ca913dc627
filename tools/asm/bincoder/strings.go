package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"strconv"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// These are offsets in the coder's input, and in a decoding.
const (
	inputPosition, inputBytes, inputLength = 0, 8, 16
	shortest, last, offsets, strings       = 0, 256, 384, 512
)

// wordsPerRefill have 52 bits at most.
const wordsPerRefill = 4

// A reader has the next bits of the input at the top of a window. It loads from an
// address that was known a refill earlier, so only the words' lengths wait for each other.
type reader struct{ from, window, held reg.GPVirtual }

func (r reader) refill() {
	more := GP64()
	MOVQ(Mem{Base: r.from}, more)
	BSWAPQ(more)
	SHRXQ(r.held, more, more)
	ORQ(more, r.window)
	MOVL(U32(63), more.As32())
	SUBQ(r.held, more)
	SHRQ(U8(3), more)
	ADDQ(more, r.from)
	ORQ(U8(56), r.held)
}

func (r reader) skip(bits reg.Register) {
	SHLXQ(bits, r.window, r.window)
	SUBQ(bits, r.held)
}

// A writer adds to a queue.
type writer struct{ to, pending, held reg.GPVirtual }

func (w writer) add(s reg.GPVirtual, scratch reg.GPVirtual) {
	LZCNTL(s.As32(), scratch.As32())
	XORL(U8(31), scratch.As32())
	BZHIL(scratch.As32(), s.As32(), s.As32())
	SHLXQ(w.held, s, s)
	ORQ(s, w.pending)
	ADDQ(scratch, w.held)
}

func (w writer) flush() {
	whole := GP64()
	MOVQ(w.pending, Mem{Base: w.to})
	MOVQ(w.held, whole)
	ANDL(U8(56), whole.As32())
	SHRXQ(whole, w.pending, w.pending)
	SHRL(U8(3), whole.As32())
	ADDQ(whole, w.to)
	ANDL(U8(7), w.held.As32())
}

// split turns a position in bits into an address, and leaves the bits within that byte.
func split(position reg.GPVirtual, base Op) reg.GPVirtual {
	address := GP64()
	MOVQ(position, address)
	SHRQ(U8(3), address)
	ADDQ(base, address)
	ANDL(U8(7), position.As32())
	return address
}

func readStrings() {
	avx2.Begin("readStrings", "queue *int, end uint, in, d *int) (ret uint")
	d, table, limits := Load(Param("d"), GP64()), GP64(), AllocLocal(16)
	MOVQ(Mem{Base: d, Disp: strings}, table)

	queue, w := Load(Param("queue"), GP64()), writer{pending: GP64(), held: GP64()}
	Load(Param("end"), w.held)
	w.to = split(w.held, queue)
	MOVBQZX(Mem{Base: w.to}, w.pending)
	ADDQ(U32(takeQueueFill/8), queue)
	MOVQ(queue, limits)

	in, skipped, limit := Mem{Base: Load(Param("in"), GP64())}, GP64(), GP64()
	MOVQ(in.Offset(inputPosition), skipped)
	r := reader{split(skipped, in.Offset(inputBytes)), GP64(), GP64()}
	MOVQ(in.Offset(inputBytes), limit)
	ADDQ(in.Offset(inputLength), limit)
	SUBQ(U8(8), limit)
	MOVQ(limit, limits.Offset(8))
	XORL(r.window.As32(), r.window.As32())
	XORL(r.held.As32(), r.held.As32())
	r.refill()
	r.skip(skipped)

	length := GP64()
	label := func(name string, word int) string { return name + strconv.Itoa(word) }
	Label("words")
	r.refill()
	for word := range wordsPerRefill {
		s := GP64()
		MOVQ(r.window, length)
		SHRQ(U8(56), length)
		MOVBLZX(vector.At(d, length, 1).Offset(shortest), length.As32())
		Label(label("check", word))
		CMPQ(r.window, vector.At(d, length, 8).Offset(last))
		JA(LabelRef(label("longer", word)))
		MOVQ(length, s)
		NEGL(s.As32())
		SHRXQ(s, r.window, s)
		r.skip(length)
		ADDQ(vector.At(d, length, 8).Offset(offsets), s)
		MOVWLZX(vector.At(table, s, 2), s.As32())
		w.add(s, length)
		if word%2 == 1 {
			w.flush()
		}
	}
	CMPQ(r.from, limits.Offset(8))
	JA(LabelRef("done"))
	CMPQ(w.to, limits)
	JB(LabelRef("words"))

	Label("done")
	in = Mem{Base: Load(Param("in"), GP64())}
	SUBQ(in.Offset(inputBytes), r.from)
	SHLQ(U8(3), r.from)
	SUBQ(r.held, r.from)
	MOVQ(r.from, in.Offset(inputPosition))
	SUBQ(Load(Param("queue"), GP64()), w.to)
	LEAQ(vector.At(w.held, w.to, 8), w.held)
	Store(w.held, ReturnIndex(0))
	RET()

	for word := range wordsPerRefill {
		Label(label("longer", word))
		INCL(length.As32())
		JMP(LabelRef(label("check", word)))
	}
}
