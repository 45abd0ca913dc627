package main

// A multiplier is the unpacker for AVX2, which cannot shift each word by its own
// amount. The lanes stay in memory.
type multiplier struct{ *decoder }

func (multiplier) close() {}

func (u multiplier) unpack(classes vec, lane int) (handOver func()) {
	front, back, counts := u.halves(u.scratch("front"), lane), u.halves(u.scratch("back"), lane), u.halves(u.scratch("count"), lane)
	tops := u.narrow(both(func(h int) vec { return u.do(asm.VPSRAW, imm(8), u.load(front[h])) }))
	bits, offsets := newLadder(u.walk).climb(tops, classes)

	count := u.do(asm.VPSUBB, bits, u.do(asm.VPACKSSWB, counts[1], u.load(counts[0])))
	low := negative(count)
	count = u.and(bytes(15), count)
	u.store(u.widen(count), counts)
	taken := u.lookUpWide(powersOfTwo(), bits)
	topOffsets := u.join(u.zero(), offsets)
	residuals := both(func(h int) vec {
		return u.do(asm.VPMULHUW, u.do(asm.VPSUBW, topOffsets[h], u.load(front[h])), taken[h])
	})
	lacking := u.lookUpWide(powers("powersDown", func(i int) int { return 16 - i }), count)
	for h := range residuals {
		word := u.words.take(low, h)
		kept := u.or(u.do(asm.VPMULLW, front[h], taken[h]), u.do(asm.VPMULHUW, back[h], taken[h]))
		u.move(u.or(kept, u.do(asm.VPMULHUW, word, lacking[h])), front[h])
		u.move(u.or(u.do(asm.VPMULLW, back[h], taken[h]), u.do(asm.VPMULLW, word, lacking[h])), back[h])
	}
	return func() {
		u.store(residuals, u.residuals(lane))
		escaped := u.equal(residuals, u.lookUpWide(newLadder(u.walk).part("escape"), classes))
		asm.MOVL(escaped.bits.As32(), u.escaped(lane))
	}
}

func (u multiplier) residual(lane, half int) vec { return u.load(u.residuals(lane)[half]) }

// settle adds the escapes. It comes a turn later, so that its branch is known early.
func (u multiplier) settle(lane int) {
	escaped := choice{bits: asm.GP64()}
	asm.MOVL(u.escaped(lane), escaped.bits.As32())
	escaped.ifAny(func() {
		for h, residuals := range u.residuals(lane) {
			u.move(u.do(asm.VPADDW, residuals, u.escapes.take(escaped, h)), residuals)
		}
	})
}
