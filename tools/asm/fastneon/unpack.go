package main

func unpack() {
	emit("AND $63, %v, %v", first, state)
	emit("ADD %v<<1, %v, %v", state, queues, state)
	bits := findLengths()
	comment("Take the bits, and refill the lanes that run low")
	for half := range residuals {
		take(half, bits[half])
	}
}

func loadLanes(name string, half int, d vec) {
	emit("FMOVQ queues_%s+%d(%v), F%d", name, 16*half, state, d.number)
}

func storeLanes(v vec, name string, half int) {
	emit("FMOVQ F%d, queues_%s+%d(%v)", v.number, name, 16*half, state)
}

// findLengths returns the number of bits of each lane, and leaves the lanes' fronts,
// less their offsets, in residuals.
func findLengths() pair {
	comment("Find each code word's length")
	words, tops, lengths, t, offsets := pairAt(5), b(7), b(8), b(9), b(10)
	for half, v := range residuals {
		loadLanes("front", half, v)
	}
	logic("VUZP2", residuals[1], residuals[0], tops)
	emit("VMOVI $0, %v", lengths)
	for extra := range lengthCount - 1 {
		lookUp(classes, b(firstBound+extra), t)
		higher(t, tops, t)
		op("VSUB", t, lengths, lengths)
	}
	shift("VSHL", 4, lengths, t)
	logic("VORR", classes, t, t)
	lookUpInFour("VTBL", t, firstOffsets, offsets)
	emit("VMOVI $64, %v", tops)
	op("VSUB", tops, t, t)
	lookUpInFour("VTBX", t, firstOffsets+4, offsets)
	widen(offsets, words)
	for half, v := range words {
		shift("VSHL", 8, v, v)
		op("VSUB", v, residuals[half], residuals[half])
	}
	lookUp(classes, minBits, t)
	op("VADD", t, lengths, lengths)
	widen(lengths, words)
	return words
}

func lookUpInFour(name string, index vec, table int, d vec) {
	emit("%s %v, [%v, %v, %v, %v], %v", name, index, b(table), b(table+1), b(table+2), b(table+3), d)
}

func take(half int, bits vec) {
	front, back, count, sixteen, t, word := h(7), h(8), h(9), h(10), h(11), h(12)
	loadLanes("front", half, front)
	loadLanes("back", half, back)
	loadLanes("count", half, count)
	splat(16, sixteen)
	op("VSUB", sixteen, bits, t)
	shiftBy(t, residuals[half], residuals[half])
	shiftBy(t, back, t)
	shiftBy(bits, front, front)
	logic("VORR", t, front, front)
	shiftBy(bits, back, back)

	lacking := bits
	op("VSUB", bits, count, t)
	op("VSUB", count, bits, lacking)
	splat(15, count)
	logic("VAND", t, count, count)
	storeLanes(count, "count", half)
	spreadSign(t, t)
	choose(t)
	expand(words, t, word)
	shiftBy(lacking, word, t)
	logic("VORR", t, back, back)
	op("VSUB", sixteen, lacking, t)
	shiftBy(t, word, t)
	logic("VORR", t, front, front)
	storeLanes(front, "front", half)
	storeLanes(back, "back", half)
}

// choose sums up the lanes of a mask, which it overwrites, in the register chosen.
func choose(mask vec) {
	logic("VAND", choiceBits, mask, mask)
	emit("VADDV %v, V%d", mask, mask.number)
	emit("VMOV V%d.H[0], %v", mask.number, chosen)
}

// expand deals a stream's next words out to the chosen lanes, and zeroes the others.
func expand(cursor gp, shuffle, d vec) {
	emit("AND $255, %v, %v", chosen, scratch)
	emit("ADD %v<<4, %v, %v", scratch, shuffles, scratch)
	emit("VLD1 (%v), [%v]", scratch, shuffle.bytes())
	emit("VLD1 (%v), [%v]", cursor, d.bytes())
	lookUp(shuffle.bytes(), d.bytes(), d.bytes())
	emit("LSR $8, %v", chosen)
	emit("ADD %v<<1, %v", chosen, cursor)
}

func addEscapes() {
	comment("Add the escapes")
	parts, escaped, escape := [2]vec{b(5), b(6)}, h(7), h(8)
	for i, v := range parts {
		loadTable("escape", i, v)
		lookUp(classes, v, v)
	}
	for half, v := range residuals {
		past := [...]string{"pastLow", "pastHigh"}[half]
		logic([...]string{"VZIP1", "VZIP2"}[half], parts[1], parts[0], escaped)
		op("VCMEQ", v, escaped, escaped)
		choose(escaped)
		emit("CBZ %v, %s", chosen, past)
		expand(escapes, escaped, escape)
		op("VADD", escape, v, v)
		label(past)
	}
}
