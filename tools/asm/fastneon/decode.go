package main

// These repeat the format's constants, which never change.
const (
	tapCount    = 8
	lengthCount = 8
	weightBits  = 8
	levelBits   = 4
	// step is the number of samples that the loop handles at once.
	step = 16
)

const (
	plane gp = iota
	scratch
	unpacker
	first // the index of the step's first sample
	firstTap
	samples    = firstTap + tapCount
	levels     = samples + 1
	firstProbe = levels + 1
	lastProbe  = firstProbe + 2
	// R18 belongs to the operating system.
	words    gp = 19
	escapes  gp = 20
	shuffles gp = 21
	state    gp = 22 // the step's lanes
	chosen   gp = 23
	span     gp = 24
	queues   gp = 25
)

// The registers that keep their meaning for a whole step, and for the whole
// line. Each part of a step has V5 to V12 to itself.
var (
	activities, residuals = pairAt(0), pairAt(2)
	classes               = b(4)

	groupBits, laneNumbers, choiceBits = b(13), b(14), h(15)
	minBits                            = b(31)
)

const firstOffsets, firstBound = 16, 24

func decode() {
	function("decodeNEON", 24)
	openLine()
	loadTables()
	label("step")
	emit("LSR $6, %v, %v", first, span)
	classify()
	leaveOut()
	unpack()
	addEscapes()
	storeLevels()
	reconstruct()
	emit("ADD $%d, %v", step, first)
	emit("MOVD plane_length(%v), %v", plane, scratch)
	emit("CMP %v, %v", scratch, first)
	emit("BLT step")
	closeStream(words, "words", "wordAt", 0)
	closeStream(escapes, "escapes", "escapeAt", 1)
	emit("RET")
}

func openLine() {
	emit("MOVD p+0(FP), %v", plane)
	emit("MOVD at+8(FP), %v", state)
	emit("MOVD u+16(FP), %v", unpacker)
	emit("MOVD unpacker_queues(%v), %v", unpacker, queues)
	emit("MOVD site_memory(%v), %v", state, scratch)
	for line := firstTap; line <= lastProbe; line++ {
		emit("MOVWU site_taps+%d(%v), %v", 4*int(line-firstTap), state, line)
		emit("ADD %v<<1, %v, %v", line, scratch, line)
	}
	openStream(words, "words", "wordAt", 0)
	openStream(escapes, "escapes", "escapeAt", 1)
	emit("MOVD $·expandShuffles(SB), %v", shuffles)
	emit("MOVD ZR, %v", first)
}

func openStream(cursor gp, slice, index string, sizeBits int) {
	emit("MOVD unpacker_%s(%v), %v", slice, unpacker, cursor)
	emit("MOVD unpacker_%s(%v), %v", index, unpacker, scratch)
	emit("ADD %v<<%d, %v", scratch, sizeBits, cursor)
}

func closeStream(cursor gp, slice, index string, sizeBits int) {
	emit("MOVD unpacker_%s(%v), %v", slice, unpacker, scratch)
	emit("SUB %v, %v", scratch, cursor)
	emit("LSR $%d, %v", sizeBits, cursor)
	emit("MOVD %v, unpacker_%s(%v)", cursor, index, unpacker)
}

func loadTable(name string, index int, d vec) {
	emit("FMOVQ plane_book+codebook_%s+%d(%v), F%d", name, 16*index, plane, d.number)
}

func loadTables() {
	splat(0x80, b(5))
	for extra := range lengthCount {
		loadTable("offsets", extra, b(firstOffsets+extra))
		if bound := b(firstBound + extra); extra < lengthCount-1 {
			loadTable("bounds", extra, bound)
			logic("VEOR", b(5), bound, bound) // NEON can compare unsigned bytes
		}
	}
	loadTable("minBits", 0, minBits)
	emit("VMOVQ $0x0101010101010101, $0x0202020202020202, V%d", groupBits.number)
	emit("VMOVQ $0x0706050403020100, $0x0f0e0d0c0b0a0908, V%d", laneNumbers.number)
	// Summing the chosen ones gives a bit for each, and their number in the high byte.
	emit("VMOVQ $0x0108010401020101, $0x0180014001200110, V%d", choiceBits.number)
}

func next(line gp, d pair) { emit("VLD1.P %d(%v), %v", 2*step, line, d) }

func classify() {
	comment("Classify")
	other, scale, scaled, table := pairAt(5), h(7), b(8), b(9)
	next(lastProbe, activities)
	for probe := lastProbe - 1; probe >= firstProbe; probe-- {
		next(probe, other)
		for i, v := range activities {
			mean(other[i], v, v)
		}
	}
	emit("MOVD plane_scale(%v), %v", plane, scratch)
	emit("NEG %v, %v", scratch, scratch)
	emit("VDUP %v, %v", scratch, scale)
	for i, v := range activities {
		shiftBy(scale, v, other[i])
	}
	narrow(other, scaled)
	lookUpGlobal("fineClasses", scaled, table, classes)
	shift("VUSHR", 3, scaled, scaled)
	emit("VMOVI $15, %v", table)
	op("VUMIN", table, scaled, scaled)
	lookUpGlobal("coarseClasses", scaled, table, scaled)
	op("VUMAX", scaled, classes, classes)
}

func lookUpGlobal(name string, index, table, d vec) {
	emit("MOVD $·%s(SB), %v", name, scratch)
	emit("VLD1 (%v), [%v]", scratch, table)
	lookUp(index, table, d)
}

func leaveOut() {
	comment("Give class 0 to skipped groups, and to lanes beyond the line")
	mask := b(5)
	emit("MOVD plane_skips(%v), %v", plane, scratch)
	emit("MOVBU (%v)(%v), %v", scratch, span, scratch)
	emit("UBFX $3, %v, $3, %v", first, chosen)
	emit("LSR %v, %v", chosen, scratch)
	emit("VDUP %v, %v", scratch, mask)
	op("VCMTST", groupBits, mask, mask)
	andNot(mask, classes, classes)
	emit("MOVD plane_length(%v), %v", plane, scratch)
	emit("SUB %v, %v", first, scratch)
	emit("CMP $%d, %v", step, scratch)
	emit("CSINV LT, %v, ZR, %v", scratch, scratch)
	emit("VDUP %v, %v", scratch, mask)
	higher(laneNumbers, mask, mask)
	logic("VAND", mask, classes, classes)
}

func storeLevels() {
	comment("Update the levels")
	most, capped := h(5), h(6)
	splat(0xffff>>levelBits, most)
	for i, v := range activities {
		op("VUMIN", most, residuals[i], capped)
		shift("VSHL", levelBits, capped, capped)
		mean(capped, v, v)
	}
	emit("VST1.P %v, %d(%v)", activities, 2*step, levels)
}

func reconstruct() {
	comment("Predict")
	weights, tap, sums := h(5), pairAt(6), [2][2]vec{{{8, 2}, {9, 2}}, {{10, 2}, {11, 2}}}
	emit("MOVD plane_weights(%v), %v", plane, scratch)
	emit("ADD %v<<4, %v", span, scratch)
	emit("VLD1 (%v), [%v]", scratch, weights)
	for t := range uint32(tapCount) {
		next(firstTap+gp(t), tap)
		for i, v := range tap {
			multiplyAdd(weights, t, v, sums[i])
		}
	}
	comment("Unfold the residuals and add them")
	ceiling, prediction, sign := h(5), h(6), h(7)
	emit("MOVH plane_ceiling(%v), %v", plane, scratch)
	emit("VDUP %v, %v", scratch, ceiling)
	for i, v := range residuals {
		roundAndNarrow(weightBits, sums[i], prediction)
		signedMin(ceiling, prediction, prediction)
		shift("VSHL", 15, v, sign)
		spreadSign(sign, sign)
		shift("VUSHR", 1, v, v)
		logic("VEOR", sign, v, v)
		op("VADD", prediction, v, v)
	}
	emit("VST1.P %v, %d(%v)", residuals, 2*step, samples)
}
