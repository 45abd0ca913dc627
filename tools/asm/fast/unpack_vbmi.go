package main

// An unpackerVBMI keeps the lanes in registers, as the last two words that each
// took: a lane holds the low count bits of older, and then all of newer. Front is
// the first 16 of those.
type unpackerVBMI struct {
	*decoder
	older, newer, count, front pair
	lengthSearch               lengthSearch
	secondHalves               op
}

func newUnpackerVBMI(d *decoder) *unpackerVBMI {
	u := &unpackerVBMI{decoder: d, lengthSearch: newLengthSearch(d), secondHalves: bitMask(0xff00_ff00_ff00_ff00)}
	for h := range 2 {
		u.front[h], u.count[h] = u.load(u.home("front", h)), u.load(u.home("count", h))
		u.older[h], u.newer[h] = u.zero(), u.load(u.front[h])
		asm.VPSHLDVW(u.count[h], u.front[h], u.older[h])
		asm.VPSHLDVW(u.home("count", h), u.load(u.home("back", h)), u.newer[h])
	}
	u.hold(topBytes(), words(15), bytes(1), bytes(classCount), bytes(2*classCount))
	return u
}

func topBytes() mem { return avx512.pattern("topBytes", 0, func(lane int) int { return lane%8*2 + 1 }) }

// tops packs the words' high bytes, with AVX-512.
func tops(p pair, secondHalves op) vec {
	x := avx512.do(asm.VPSHUFB, held(topBytes()), p[0])
	asm.VPSHUFB(held(topBytes()), p[1], secondHalves, x)
	return x
}

func (u *unpackerVBMI) close() {
	for h := range 2 {
		back := u.zero()
		asm.VPSHRDVW(u.count[h], u.newer[h], back)
		u.move(u.front[h], u.home("front", h))
		u.move(back, u.home("back", h))
		u.move(u.count[h], u.home("count", h))
	}
}

func (u *unpackerVBMI) prepareResiduals() {}

func (u *unpackerVBMI) unpack(classes vec) (handOver func()) {
	packedBits, offsets := u.lengthSearch.findLengths(tops(u.front, u.secondHalves), classes)
	bits := u.widen(packedBits)
	var low laneMask
	for h := range bits {
		low.masks[h] = mask(asm.VPCMPGTW, u.count[h], bits[h])
	}
	topOffsets := u.join(u.zero(), offsets)
	residuals := both(func(h int) vec {
		residual := u.zero()
		asm.VPSUBW(bits[h], u.count[h], u.count[h])
		asm.VPSHLDVW(bits[h], u.do(asm.VPSUBW, topOffsets[h], u.front[h]), residual)
		return residual
	})
	for h, k := range low.masks {
		asm.VPANDQ(held(words(15)), u.count[h], u.count[h])
		asm.VMOVDQU16(u.newer[h], k, u.older[h])
		u.words.takeInto(u.newer[h], low, h)
		u.move(u.newer[h], u.front[h])
		asm.VPSHRDVW(u.count[h], u.older[h], u.front[h])
	}
	escaped := u.equal(residuals, u.join(u.lookUp(u.lengthSearch.escape[0], classes), u.lookUp(u.lengthSearch.escape[1], classes)))
	return func() { u.handOver(residuals, escaped) }
}

func (u *unpackerVBMI) residual(half int) vec {
	k, count, escapes := asm.K(), asm.GP64(), u.zero()
	asm.KMOVD(u.escaped(half), k)
	asm.VPEXPANDW(u.load(mem{Base: u.escapes.cursor}), k, escapes)
	asm.POPCNTL(u.escaped(half), count.As32())
	u.escapes.advance(count)
	return u.do(asm.VPADDW, u.residuals()[half], escapes)
}
