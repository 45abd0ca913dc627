package main

// An unpackerAVX512 is for processors without VBMI. It keeps the lanes as an
// unpackerVBMI does, but shifts single words, and looks up 16 bytes at a time.
type unpackerAVX512 struct {
	*decoder
	older, newer, count, front pair
	codeTable                  codeTable
	// mostSpare is the bits of a word that the shortest code word leaves.
	mostSpare    value
	secondHalves op
}

func newUnpackerAVX512(d *decoder) *unpackerAVX512 {
	u := &unpackerAVX512{decoder: d, codeTable: newCodeTable(d.walk), secondHalves: bitMask(0xff00_ff00_ff00_ff00)}
	u.hold(topBytes(), words(15), words(16))
	for h := range 2 {
		u.front[h], u.count[h] = u.load(u.home("front", h)), u.load(u.home("count", h))
		u.older[h] = u.do(asm.VPSRLVW, u.lacking(h), u.front[h])
		u.newer[h] = u.or(u.do(asm.VPSLLVW, u.count[h], u.front[h]), u.do(asm.VPSRLVW, u.lacking(h), u.load(u.home("back", h))))
	}
	u.mostSpare = u.keep(func() vec { return u.do(asm.VPSUBB, u.codeTable.minBits(), u.load(bytes(16))) })
	return u
}

func (u *unpackerAVX512) lacking(half int) vec {
	return u.do(asm.VPSUBW, u.count[half], held(words(16)))
}

func (u *unpackerAVX512) close() {
	for h := range 2 {
		u.move(u.front[h], u.home("front", h))
		u.move(u.do(asm.VPSLLVW, u.lacking(h), u.newer[h]), u.home("back", h))
		u.move(u.count[h], u.home("count", h))
	}
}

// bisect finds a code word's length in three comparisons. It returns the bits of a
// word that the code word leaves, and the offset.
func (u *unpackerAVX512) bisect(x, classes vec) (spare, offsets vec) {
	x = u.xor(u.splat(bytes(0x80)), x)
	var upper []op
	// choose looks up, among the tables from first on, the one for the range of
	// lengths that the comparisons so far have left.
	var choose func(table func(extra int) value, first, depth int) vec
	choose = func(table func(extra int) value, first, depth int) vec {
		if depth == 0 {
			return u.lookUp(table(first), classes)
		}
		chosen, second := choose(table, first, depth-1), first+lengthCount>>depth
		if depth == 1 {
			asm.VPSHUFB(classes, table(second)(), upper[0], chosen)
		} else {
			asm.VMOVDQU8(choose(table, second, depth-1), upper[depth-1], chosen)
		}
		return chosen
	}
	spare = u.lookUp(u.mostSpare, classes)
	for step := lengthCount / 2; step > 0; step /= 2 {
		bound := choose(func(extra int) value { return u.codeTable.bounds[extra] }, step-1, len(upper))
		upper = append(upper, mask(asm.VPCMPGTB, bound, x))
		asm.VPSUBB(u.splat(bytes(step)), spare, upper[len(upper)-1], spare)
	}
	return spare, choose(u.codeTable.offsetsFor, 0, len(upper))
}

func (u *unpackerAVX512) unpack(classes vec) (handOver func()) {
	packedSpare, offsets := u.bisect(tops(u.front, u.secondHalves), classes)
	spare, topOffsets := u.widen(packedSpare), u.join(u.zero(), offsets)
	var low [2]op
	for h := range low {
		asm.VPADDW(spare[h], u.count[h], u.count[h])
		low[h] = mask(asm.VPTESTNMW, held(words(16)), u.count[h])
	}
	residuals := both(func(h int) vec { return u.do(asm.VPSRLVW, spare[h], u.do(asm.VPSUBW, topOffsets[h], u.front[h])) })
	for h, k := range low {
		bits := asm.GP64()
		asm.KMOVD(k, bits.As32())
		asm.VPANDQ(held(words(15)), u.count[h], u.count[h])
		asm.VMOVDQU16(u.newer[h], k, u.older[h])
		shuffle, source := u.words.expand(bits, 0, 8)
		asm.VMOVDQU16(u.do(asm.VPSHUFB, shuffle, source), k, u.newer[h])
		asm.VPORQ(u.do(asm.VPSLLVW, u.lacking(h), u.older[h]), u.do(asm.VPSRLVW, u.count[h], u.newer[h]), u.front[h])
	}
	escaped := u.equal(residuals, u.lookUpWide(u.codeTable.part("escape"), classes))
	return func() { u.handOver(residuals, escaped) }
}

func (u *unpackerAVX512) residual(half int) vec { return u.load(u.residuals()[half]) }

// prepareResiduals adds the escapes. It comes an iteration later, so that its branch is known early.
func (u *unpackerAVX512) prepareResiduals() {
	either := asm.GP32()
	asm.MOVL(u.escaped(0), either)
	asm.ORL(u.escaped(1), either)
	unless(asm.JZ, func() {
		for h, residuals := range u.residuals() {
			bits := asm.GP64()
			asm.MOVL(u.escaped(h), bits.As32())
			shuffle, source := u.escapes.expand(bits, 0, 8)
			u.move(u.do(asm.VPADDW, residuals, u.do(asm.VPSHUFB, shuffle, source)), residuals)
		}
	})
}
