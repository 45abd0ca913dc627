package main

import "github.com/mmcloughlin/avo/reg"

// A laneMask is some of a pair's lanes. AVX-512 has a mask for each half; AVX2
// has a bit for each lane, in packed order.
type laneMask struct {
	masks [2]reg.OpmaskVirtual
	bits  gp
}

// negative chooses by the top bits of packed bytes, with AVX2.
func negative(packed vec) laneMask {
	c := laneMask{bits: asm.GP64()}
	asm.VPMOVMSKB(packed, c.bits.As32())
	return c
}

func (s instructionSet) equal(a, b pair) (c laneMask) {
	if s == avx2 {
		return negative(s.narrow(both(func(h int) vec { return s.do(asm.VPCMPEQW, a[h], b[h]) })))
	}
	for h := range c.masks {
		c.masks[h] = mask(asm.VPCMPEQW, a[h], b[h])
	}
	return c
}

// ifAny runs body, which does nothing for an empty mask. With AVX2 it is dear
// enough to be worth a branch.
func (c laneMask) ifAny(body func()) {
	if c.bits == nil {
		body()
		return
	}
	asm.TESTL(c.bits.As32(), c.bits.As32())
	unless(asm.JZ, body)
}

// eighth returns the shuffle for the 8 lanes whose bits begin at first, and how
// many of them are chosen.
func eighth(shuffles, bits gp, first int) (shuffle mem, count gp) {
	chosen, count := shuffleOffset(bits, first), asm.GP64()
	asm.POPCNTL(chosen.As32(), count.As32())
	return mem{Base: shuffles, Index: chosen, Scale: 1}, count
}

// shuffleOffset returns the 8 bits that begin at first, times the size of a shuffle.
func shuffleOffset(bits gp, first int) gp {
	const entryBits = 4
	offset := asm.GP64()
	asm.RORXL(imm((first-entryBits)&31), bits.As32(), offset.As32())
	asm.ANDL(imm32(0xff<<entryBits), offset.As32())
	return offset
}

func (c laneMask) count(half int) gp {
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

// expand takes the next words for the lanes whose bits are set, and returns them
// with the shuffle that puts them there. Each 8 lanes' bits are a stride apart.
func (s stream) expand(bits gp, first, stride int) (shuffle, source vec) {
	shuffles, source, shuffle := address(global("expandShuffles")), s.vector(), s.vector()
	for part := range s.vectorSize() / partSize {
		order, count := eighth(shuffles, bits, first+part*stride)
		s.loadPart(order, part, shuffle)
		s.loadPart(mem{Base: s.cursor}, part, source)
		s.advance(count)
	}
	return shuffle, source
}

// takeInto leaves the other lanes of v as they are, with VBMI.
func (s stream) takeInto(v vec, c laneMask, half int) {
	asm.VPEXPANDW(s.load(mem{Base: s.cursor}), c.masks[half], v)
	s.advance(c.count(half))
}

// loadPart loads 16 bytes of a vector. The lowest come first.
func (s instructionSet) loadPart(m mem, part int, v vec) {
	switch {
	case part == 0 && s.wide():
		asm.VBROADCASTI32X4(m, v)
	case s.wide():
		asm.VINSERTI32X4(imm(part), m, v, v)
	case part == 0:
		asm.VBROADCASTI128(m, v)
	default:
		asm.VINSERTI128(imm(part), m, v, v)
	}
}

// put stores the chosen lanes of a half before the words that were put earlier.
func (s stream) put(v vec, c laneMask, half int) {
	if s.wide() {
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
		order, count := eighth(shuffles, c.bits, 8*half+16*part)
		x := asm.XMM()
		asm.VEXTRACTI128(imm(part), v, x)
		asm.VPSHUFB(order, x, x)
		asm.VMOVDQU(x, mem{Base: s.cursor, Disp: -16})
		s.retreat(count)
	}
}
