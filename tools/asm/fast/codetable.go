package main

// This file finds the lengths of code words in the canonical codes of the format
// page's "Codes". The codec's codebook describes the tables.

const notBelowOrEqual = 6

// A codeTable is a plane's codebook. Each of its vectors has a byte for each class,
// so one shuffle looks it up for all lanes.
type codeTable struct {
	instructionSet
	plane gp
	// A byte above bounds[i] has a code word more than i bits longer than the shortest.
	bounds [lengthCount - 1]value
	// minBits is the length of the shortest code word with its raw bits.
	minBits value
	// offsets holds those of four lengths in each vector, for VBMI.
	offsets [2]value
}

func newCodeTable(w walk) codeTable {
	t := codeTable{instructionSet: w.instructionSet, plane: w.plane}
	for extra := range t.bounds {
		t.bounds[extra] = t.table(t.part("bounds").Offset(extra * classCount))
	}
	t.minBits = t.table(t.part("minBits"))
	return t
}

// inRegisters loads the tables once, where there are registers for them.
func (t codeTable) inRegisters() codeTable {
	if !t.wide() {
		return t
	}
	for extra, signed := range t.bounds {
		// AVX-512 can compare unsigned bytes.
		t.bounds[extra] = t.keep(func() vec { return t.flipTopBits(signed()) })
	}
	t.minBits = t.keep(t.minBits)
	for half := range t.offsets {
		offsets := t.part("offsets").Offset(half * t.vectorSize())
		t.offsets[half] = t.keep(func() vec { return t.load(offsets) })
	}
	return t
}

// offsetsFor returns the offsets of the code words that are extra bits longer than the shortest.
func (t codeTable) offsetsFor(extra int) value {
	return t.table(t.part("offsets").Offset(extra * classCount))
}

func (t codeTable) part(name string) mem { return field(t.plane, "plane_book", "codebook_"+name) }

// flipTopBits turns unsigned bytes into signed ones of the same order, or back.
func (s instructionSet) flipTopBits(v vec) vec { return s.xor(bytes(0x80), v) }

// findLengths returns the number of bits and the offset for packed bytes of the
// given classes. It compares them with every bound.
func (t codeTable) findLengths(x, classes vec) (bits, offsets vec) {
	asm.Comment("Find each code word's length")
	if t.wide() {
		return t.findLengthsWithMasks(x, classes)
	}
	x = t.flipTopBits(x)
	bits = t.lookUp(t.minBits, classes)
	offsets = t.lookUp(t.offsetsFor(0), classes)
	for extra, bound := range t.bounds {
		longer := t.do(asm.VPCMPGTB, t.lookUp(bound, classes), x)
		bits = t.do(asm.VPSUBB, longer, bits) // true is −1
		nextOffsets := t.lookUp(t.offsetsFor(extra+1), classes)
		offsets = t.blend(longer, nextOffsets, offsets)
	}
	return bits, offsets
}

func (t codeTable) findLengthsWithMasks(x, classes vec) (bits, offsets vec) {
	one := t.load(bytes(1))
	minBits := t.lookUp(t.minBits, classes)
	// Two sums halve the chain of additions that the next span waits for.
	sums := pair{t.zero(), t.load(minBits)}
	for extra, bound := range t.bounds {
		longer := mask(asm.VPCMPUB, imm(notBelowOrEqual), t.lookUp(bound, classes), x)
		sum := sums[extra%2]
		asm.VPADDB(one, sum, longer, sum)
	}
	bits = t.do(asm.VPADDB, sums[0], sums[1])

	extraBits := t.do(asm.VPSUBB, minBits, bits)
	rowStarts := t.do(asm.VPSLLW, imm(4), extraBits) // times classCount
	offsets = t.or(classes, rowStarts)
	asm.VPERMI2B(t.offsets[1](), t.offsets[0](), offsets) // replaces each index by its entry
	return bits, offsets
}

// findLengthsByTwos is findLengths in four comparisons, for AVX2 and a decoder's
// table only. There the first offset is 0, and each other one lies halfway between
// the one before and its bound, so the offsets of odd extra bits need no lookup.
// The top bits of x are flipped.
func (t codeTable) findLengthsByTwos(x, classes vec) (bits, offsets vec) {
	// Find the extra bits rounded down to an even number, with their bound and offset.
	bound := t.lookUp(t.bounds[0], classes)
	var minusTwos vec
	for extra := 2; extra < lengthCount; extra += 2 {
		reached := t.do(asm.VPCMPGTB, t.lookUp(t.bounds[extra-1], classes), x)
		bound = t.blend(reached, t.lookUp(t.bounds[extra], classes), bound)
		evenOffsets := t.lookUp(t.offsetsFor(extra), classes)
		if extra == 2 {
			offsets = t.and(reached, evenOffsets)
			minusTwos = reached
		} else {
			offsets = t.blend(reached, evenOffsets, offsets)
			minusTwos = t.do(asm.VPADDB, reached, minusTwos)
		}
	}

	// One more comparison gives the odd bit.
	odd := t.do(asm.VPCMPGTB, bound, x)
	minusEvenBits := t.do(asm.VPADDB, minusTwos, minusTwos)
	bits = t.do(asm.VPSUBB, minusEvenBits, t.lookUp(t.minBits, classes))
	bits = t.do(asm.VPSUBB, odd, bits)
	oddOffsets := t.do(asm.VPAVGB, offsets, t.flipTopBits(bound))
	return bits, t.blend(odd, oddOffsets, offsets)
}

// powers returns tables of the low and high bytes of 2^exponent(i).
func powers(name string, exponent func(i int) int) mem {
	return constant(name, 2*classCount, func(at int) int {
		power, byteIndex := 1<<exponent(at%classCount), at/classCount
		return power >> (8 * byteIndex)
	})
}

func powersOfTwo() mem { return powers("powersOfTwo", func(i int) int { return i }) }
