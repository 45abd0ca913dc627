package main

const notBelowOrEqual = 6

// A ladder is a plane's codebook.
type ladder struct {
	instructionSet
	plane   gp
	bounds  [rungs - 1]value
	fewest  value
	offsets [2]value // whole, for VBMI
}

func newLadder(w walk) ladder {
	l := ladder{instructionSet: w.instructionSet, plane: w.plane}
	for rung := range l.bounds {
		l.bounds[rung] = l.table(l.part("bounds").Offset(rung * classCount))
	}
	l.fewest = l.table(l.part("fewest"))
	return l
}

// held loads the tables once, where there are registers for them.
func (l ladder) held() ladder {
	if !l.wide() {
		return l
	}
	for rung, signed := range l.bounds { // it can compare unsigned bytes
		l.bounds[rung] = l.keep(func() vec { return l.xor(bytes(0x80), signed()) })
	}
	l.fewest = l.keep(l.fewest)
	for h := range 2 {
		l.offsets[h] = l.keep(func() vec { return l.load(l.part("offsets").Offset(h * l.vectorSize())) })
	}
	return l
}

func (l ladder) offsetsOn(rung int) value {
	return l.table(l.part("offsets").Offset(rung * classCount))
}

func (l ladder) part(name string) mem { return field(l.plane, "plane_book", "codebook_"+name) }

// climb returns the number of bits and the offset for packed bytes of the given classes.
func (l ladder) climb(x, classes vec) (bits, offsets vec) {
	asm.Comment("Find each code word's length")
	if l.wide() {
		return l.climbWithMasks(x, classes)
	}
	x = l.xor(bytes(0x80), x)
	bits, offsets = l.lookUp(l.fewest, classes), l.lookUp(l.offsetsOn(0), classes)
	for rung, bound := range l.bounds {
		above := l.do(asm.VPCMPGTB, l.lookUp(bound, classes), x)
		bits = l.do(asm.VPSUBB, above, bits)
		offsets = l.blend(above, l.lookUp(l.offsetsOn(rung+1), classes), offsets)
	}
	return bits, offsets
}

// climbWithMasks counts in two halves, since the next span waits for the sum.
func (l ladder) climbWithMasks(x, classes vec) (bits, offsets vec) {
	one, fewest := l.load(bytes(1)), l.lookUp(l.fewest, classes)
	sums := pair{l.zero(), l.load(fewest)}
	for rung, bound := range l.bounds {
		asm.VPADDB(one, sums[rung&1], mask(asm.VPCMPUB, imm(notBelowOrEqual), l.lookUp(bound, classes), x), sums[rung&1])
	}
	bits = l.do(asm.VPADDB, sums[0], sums[1])
	offsets = l.or(classes, l.do(asm.VPSLLW, imm(4), l.do(asm.VPSUBB, fewest, bits)))
	asm.VPERMI2B(l.offsets[1](), l.offsets[0](), offsets)
	return bits, offsets
}

// stride is climb for a decoder's ladder, two rungs at a time. There the first
// offset is 0, and each other one lies halfway between the one before and its bound.
func (l ladder) stride(x, classes vec) (bits, offsets vec) {
	x = l.xor(bytes(0x80), x)
	bound := l.lookUp(l.bounds[0], classes)
	var strides vec // negative
	for rung := 2; rung < rungs; rung += 2 {
		reached := l.do(asm.VPCMPGTB, l.lookUp(l.bounds[rung-1], classes), x)
		bound = l.blend(reached, l.lookUp(l.bounds[rung], classes), bound)
		if offset := l.lookUp(l.offsetsOn(rung), classes); strides == nil {
			offsets, strides = l.and(reached, offset), reached
		} else {
			offsets, strides = l.blend(reached, offset, offsets), l.do(asm.VPADDB, reached, strides)
		}
	}
	above := l.do(asm.VPCMPGTB, bound, x)
	bits = l.do(asm.VPSUBB, above, l.do(asm.VPSUBB, l.do(asm.VPADDB, strides, strides), l.lookUp(l.fewest, classes)))
	return bits, l.blend(above, l.do(asm.VPAVGB, offsets, l.xor(bytes(0x80), bound)), offsets)
}

// powers returns tables of the low and high bytes of 2^exponent(i).
func powers(name string, exponent func(i int) int) mem {
	return constant(name, 2*classCount, func(i int) int { return 1 << exponent(i%classCount) >> (i / classCount * 8) })
}

func powersOfTwo() mem { return powers("powersOfTwo", func(i int) int { return i }) }
