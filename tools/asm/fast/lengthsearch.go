package main

// A lengthSearch is a binary search of a code table, in three comparisons, with
// VBMI. The tables in memory hold the classes of four lengths each.
type lengthSearch struct {
	instructionSet
	first          value
	second         [2]value
	third, offsets [2]op
	bits           op
	escape         [2]value
}

func newLengthSearch(d *decoder) lengthSearch {
	l, t := newCodeTable(d.walk), lengthSearch{instructionSet: d.instructionSet}
	flip := t.load(bytes(0x80))
	bound := func(extra int) value {
		return t.keep(func() vec { return t.xor(flip, t.table(l.part("bounds").Offset(extra*classCount))()) })
	}
	// pick chooses two of the first four lengths, and the same two of the others.
	pick := func(name string, first, second int) vec {
		return t.do(asm.VSHUFI32X4, imm((second<<2|first)*0x11), l.part(name).Offset(4*classCount), t.load(l.part(name)))
	}
	slot := 0
	spill := func(v vec) op {
		at := d.scratch("tables").Offset(slot * lanes)
		t.move(v, at)
		slot++
		return at
	}
	t.first, t.second = bound(3), [2]value{bound(1), bound(5)}
	t.third = [2]op{spill(t.xor(flip, pick("bounds", 0, 0))), spill(t.xor(flip, pick("bounds", 2, 2)))}
	t.offsets = [2]op{spill(pick("offsets", 0, 2)), spill(pick("offsets", 1, 3))}
	t.bits = spill(t.do(asm.VPADDB, constant("evenLengths", lanes, func(i int) int { return i / classCount * 2 }), t.table(l.part("minBits"))()))
	for h := range t.escape {
		t.escape[h] = t.table(l.part("escape").Offset(h * classCount))
	}
	return t
}

// findLengths returns the number of bits and the offset for packed bytes of the given classes.
func (t lengthSearch) findLengths(x, classes vec) (bits, offsets vec) {
	above := func(bound vec) op { return mask(asm.VPCMPUB, imm(notBelowOrEqual), bound, x) }
	index, bound := t.load(classes), t.lookUp(t.second[0], classes)
	half := above(t.lookUp(t.first, classes))
	asm.VPSHUFB(classes, t.second[1](), half, bound)
	asm.VPADDB(held(bytes(2*classCount)), index, half, index)
	quarter := above(bound)
	bound = t.do(asm.VPERMB, t.third[0], index)
	asm.VMOVDQU8(t.do(asm.VPERMB, t.third[1], index), quarter, bound)
	asm.VPADDB(held(bytes(classCount)), index, quarter, index)
	eighth := above(bound)
	bits, offsets = t.do(asm.VPERMB, t.bits, index), t.do(asm.VPERMB, t.offsets[0], index)
	asm.VPADDB(held(bytes(1)), bits, eighth, bits)
	asm.VPERMB(t.offsets[1], index, eighth, offsets)
	return bits, offsets
}
