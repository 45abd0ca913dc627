package main

import "github.com/mmcloughlin/avo/reg"

// A choice is some of a pair's lanes. AVX-512 has a mask for each half; AVX2
// has a bit for each lane, in packed order.
type choice struct {
	masks [2]reg.OpmaskVirtual
	bits  gp
}

// negative chooses by the top bits of packed bytes, with AVX2.
func negative(packed vec) choice {
	c := choice{bits: asm.GP64()}
	asm.VPMOVMSKB(packed, c.bits.As32())
	return c
}

func (s instructionSet) equal(a, b pair) (c choice) {
	if s == avx2 {
		return negative(s.narrow(both(func(h int) vec { return s.do(asm.VPCMPEQW, a[h], b[h]) })))
	}
	for h := range c.masks {
		c.masks[h] = mask(asm.VPCMPEQW, a[h], b[h])
	}
	return c
}

// ifAny runs body, which does nothing for an empty choice. With AVX2 it is dear
// enough to be worth a branch.
func (c choice) ifAny(body func()) {
	if c.bits == nil {
		body()
		return
	}
	asm.TESTL(c.bits.As32(), c.bits.As32())
	unless(asm.JZ, body)
}

// eighth returns, with AVX2, the shuffle for 8 lanes and how many are chosen.
func (c choice) eighth(shuffles gp, half, part int) (shuffle mem, count gp) {
	chosen, count := fetch(c.bits), asm.GP64()
	if shift := 8*half + 16*part - 4; shift > 0 {
		asm.SHRL(imm(shift), chosen.As32())
	} else {
		asm.SHLL(imm(-shift), chosen.As32())
	}
	asm.ANDL(imm32(0xff<<4), chosen.As32())
	asm.POPCNTL(chosen.As32(), count.As32())
	return mem{Base: shuffles, Index: chosen, Scale: 1}, count
}

func (c choice) count(half int) gp {
	count := asm.GP64()
	asm.KMOVD(c.masks[half], count.As32())
	asm.POPCNTL(count.As32(), count.As32())
	return count
}

// A stream is a place in a slice of words, which a struct keeps as an index.
type stream struct {
	instructionSet
	slice, index mem
	size         uint8 // of the slice's elements
	cursor       gp
}

func (s instructionSet) openStream(slice, index mem, size uint8) stream {
	return stream{s, slice, index, size, address(element(slice, fetch(index), size))}
}

func (s stream) close() {
	asm.SUBQ(s.slice, s.cursor)
	if s.size == 2 {
		asm.SHRQ(imm(1), s.cursor)
	}
	asm.MOVQ(s.cursor, s.index)
}

func (s stream) advance(count gp) { asm.LEAQ(mem{Base: s.cursor, Index: count, Scale: 2}, s.cursor) }

func (s stream) retreat(count gp) {
	asm.NEGQ(count)
	s.advance(count)
}

// take deals the next words out to the chosen lanes of a half, and zeroes the others.
func (s stream) take(c choice, half int) vec {
	next := mem{Base: s.cursor}
	if s.instructionSet == avx512 {
		taken := s.zero()
		s.takeInto(taken, c, half)
		return taken
	}
	shuffles, source, shuffle := address(global("expandShuffles")), s.vector(), s.vector()
	for part := range 2 {
		order, count := c.eighth(shuffles, half, part)
		loadPart(order, part, shuffle)
		loadPart(next, part, source)
		s.advance(count)
	}
	return s.do(asm.VPSHUFB, shuffle, source)
}

// takeInto leaves the other lanes of v as they are, with AVX-512.
func (s stream) takeInto(v vec, c choice, half int) {
	asm.VPEXPANDW(s.load(mem{Base: s.cursor}), c.masks[half], v)
	s.advance(c.count(half))
}

// loadPart loads the low 16 bytes of an AVX2 vector, or then the high ones.
func loadPart(m mem, part int, v vec) {
	if part == 0 {
		asm.VBROADCASTI128(m, v)
	} else {
		asm.VINSERTI128(imm(1), m, v, v)
	}
}

// put stores the chosen lanes of a half before the words that were put earlier.
func (s stream) put(v vec, c choice, half int) {
	if s.instructionSet == avx512 {
		count, first, k := c.count(half), asm.GP32(), asm.K()
		asm.MOVL(imm32(1<<32-1), first)
		asm.BZHIL(count.As32(), first, first)
		asm.KMOVD(first, k)
		s.retreat(count)
		asm.VMOVDQU16(s.masked(asm.VPCOMPRESSW, v, c.masks[half]), k, mem{Base: s.cursor})
		return
	}
	shuffles := address(global("compressShuffles"))
	for part := 1; part >= 0; part-- {
		order, count := c.eighth(shuffles, half, part)
		x := asm.XMM()
		asm.VEXTRACTI128(imm(part), v, x)
		asm.VPSHUFB(order, x, x)
		asm.VMOVDQU(x, mem{Base: s.cursor, Disp: -16})
		s.retreat(count)
	}
}
