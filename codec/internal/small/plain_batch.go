package small

func classifyPlain(b *batch, totals []int32, numbers []uint16, at int, s *buffers, top int32) {
	for i, total := range totals {
		class, p := classOf(total), s.predicted(numbers, at+i)
		flat := int(isNegative(int32(s.unevenness(numbers, at+i)) - 1))
		if above := int32(numbers[s.above+at+i]); flat*class >= exactClasses {
			p = above << 3
		}
		slot := int(uint8(p>>1) & slotMasks[class])
		if p == 0 {
			slot = floorSlot
		}
		if p == top<<3 {
			slot = ceilingSlot
		}
		b.questions[i] = question(contextAt(flat, class, slot)<<probabilityShift | i)
		b.nearest[i], b.stepBits[i] = min(p>>3, top-1), int32(stepBits(flat, class))
	}
}

func applySidesPlain(b *batch, count int, top int32) {
	for i, decision := range b.decisions[:count] {
		up := int32(decision)
		nearest, down := b.nearest[i]+up, up-1
		room := nearest&down | (top-nearest)&^down
		b.nearest[i], b.down[i], b.room[i], b.steps[i] = nearest, down, room, 0
		b.sides[i] = b.questions[i] + question(1+up*sideSize)<<probabilityShift
		b.questions[i] = b.sides[i] | question(min(room>>(b.stepBits[i]&31), maxSteps+1))<<roundsShift
	}
}

func compactPlain(b *batch, n int, keep keepMask, change question) int {
	kept := uint(0)
	for j, q := range b.questions[:n] {
		b.questions[kept%batchSize] = q + change
		kept += uint(isNegative(-int32((keepMask(q) | keepMask(b.decisions[j])*wasOne) & keep)))
	}
	return int(kept)
}

func preparePartsPlain(b *batch, count int) {
	for i, k := range b.stepBits[:count] {
		part, width := min(b.steps[i], halfCount-1), max(k-1, 0)
		if b.isAtEdge(i) {
			part, width = halfCount, k
		}
		b.questions[i] = b.sides[i] + question(maxSteps+part)<<probabilityShift | question(min(k, 1))<<roundsShift
		b.widths[i], b.parts[i] = uint8(width), 0
	}
}

func applyPartsPlain(b *batch, count int) {
	for i, width := range b.widths[:count] {
		if int32(width) == b.stepBits[i] {
			b.widths[i] = width * uint8(1-b.parts[i])
		}
		// At the edge this overshoots, and room stops it.
		b.parts[i] <<= width & 31
	}
}

func assemblePlain(b *batch, ranks []uint16) {
	for i := range ranks {
		away := min(b.steps[i]<<(b.stepBits[i]&31)+b.parts[i]+int32(b.fields[i]), b.room[i])
		ranks[i] = uint16(b.nearest[i] + (away ^ b.down[i] - b.down[i]))
	}
}
