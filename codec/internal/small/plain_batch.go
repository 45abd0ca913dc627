package small

import (
	"encoding/binary"
	"math/bits"

	"example.org/jlx/codec/internal/bincoder"
)

func classifyPlain(b *batch, totals []int32, numbers []uint16, at int, s *buffers, top int32) bool {
	row, sizes := stretch{numbers, at, len(totals)}, uint16(0)
	left, right, above, farAbove := row.from(s.beside), row.from(s.beside+1), row.from(s.above), row.from(s.farAbove)
	wholes, fractions := row.from(s.origins[wholeBuffer]), row.from(s.origins[fractionBuffer])
	for i, total := range totals {
		class, p, level := classOf(total), inEighths(wholes[i], fractions[i]), inEighths(above[i], 0)
		flat := int(isNegative(int32(unevenness(left[i], right[i], above[i], farAbove[i])) - 1))
		if flat*class >= exactClasses {
			p = level
		}
		slot := int(uint8(p>>1) & slotMasks[class])
		if p == 0 {
			slot = floorSlot
		}
		if p == top<<3 {
			slot = ceilingSlot
		}
		b.contexts[i], b.nearest[i], b.stepSizes[i] = contextAt(flat, class, slot), uint16(min(p>>3, top-1)), 1<<(stepBits(flat, class)&15)
		sizes |= b.stepSizes[i]
	}
	return sizes > 1
}

func askSidesPlain(b *batch, count int) {
	routes := &b.probabilities.routes
	for i, c := range b.contexts[:count] {
		b.sideRound.Routes[i] = routes[c.upper()]
	}
}

// unless returns a route, or Skip if skipped is 1.
func unless(skipped uint8, r bincoder.Route) bincoder.Route {
	return r ^ (r^bincoder.Skip)&-bincoder.Route(skipped)
}

// isAtEdge is 1 if the palette has no room for another step of a sample.
func (b *batch) isAtEdge(i int) uint8 {
	return isNegative(int32(b.room[i]-b.away[i]*b.stepSizes[i]) - int32(b.stepSizes[i]))
}

func askFirstStepsPlain(b *batch, count int, top int32) {
	routes := &b.probabilities.routes
	for i, c := range b.contexts[:count] {
		up := uint16(b.side(i))
		nearest := b.nearest[i] + up
		b.nearest[i], b.room[i], b.away[i] = nearest, nearest&(up-1)|(uint16(top)-nearest)&-up, 0
		b.nearRounds[0].Routes[i] = unless(b.isAtEdge(i), routes[c.step(int(up), 0)])
	}
}

func askSecondStepsPlain(b *batch, count int) {
	routes := &b.probabilities.routes
	for i, c := range b.contexts[:count] {
		taken := b.nearRounds[0].Decisions[i]
		b.away[i] = uint16(taken)
		b.nearRounds[1].Routes[i] = unless(b.isAtEdge(i)|(1-taken), routes[c.step(b.side(i), 1)])
	}
}

// outcomeAt returns the two bits of a place for a lesson.
func outcomeAt(r *bincoder.Round, i int) lesson {
	return lesson(isNegative(int32(r.Routes[i]&bincoder.Skip)-int32(bincoder.Skip))<<1 | r.Decisions[i])
}

func applyNearStepsPlain(b *batch, count int) (far int) {
	for i, c := range b.contexts[:count] {
		taken, side := b.nearRounds[1].Decisions[i], b.side(i)
		b.away[i] += uint16(taken)
		b.farSamples[uint(far)%batchSize] = uint16(i)
		far += int(taken &^ b.isAtEdge(i))
		steps := outcomeAt(&b.nearRounds[0], i) | outcomeAt(&b.nearRounds[1], i)<<2
		b.lessons[i] = lesson(c+nearTally) | outcome(0, uint8(side)) | steps<<((outcomesShift+2+2*nearSteps*side)&31)
	}
	return far
}

// askWalker puts a walker in a place of the round of a step.
func (b *batch) askWalker(place uint, w walker, step int) {
	place %= batchSize
	b.walkers[place], b.farRound.Decisions[place] = w, isNegative(int32(step)-int32(w.answer))
	b.farRound.Routes[place] = b.probabilities.routes[int(w.tally)*perTally+step-nearSteps]
}

func askFarStepsPlain(b *batch, walkers int) {
	for j, sample := range b.farSamples[:walkers] {
		i := int(sample % batchSize)
		k, tally := bits.TrailingZeros32(uint32(b.stepSizes[i]))&15, uint16(b.contexts[i])+uint16(farTallies+b.side(i)*farSize)
		b.askWalker(uint(j), walker{sample, tally, b.room[i] >> k, b.distances[i] >> k}, nearSteps)
	}
}

func applyFarStepPlain(b *batch, lessons []lesson, blank lesson, step int) (walkers int) {
	decided := blank >> outcomesShift << (outcomesShift - 1)
	for j, w := range b.walkers[:len(lessons)] {
		taken := b.farRound.Decisions[j]
		b.away[w.sample%batchSize], lessons[j] = uint16(step)+uint16(taken), blank+lesson(w.tally)+decided*lesson(taken)
		b.askWalker(uint(walkers), w, step+1)
		walkers += int(taken & isNegative(int32(step)+1-int32(w.last)))
	}
	return walkers
}

func askPartsPlain(b *batch, count int) {
	routes := &b.probabilities.routes
	for i, size := range b.stepSizes[:count] {
		steps := uint8(min(b.away[i], halfCount-1))
		b.parts[i] = max(steps, b.isAtEdge(i)*halfCount)
		b.partRound.Routes[i] = unless(uint8(size&1), routes[b.contexts[i].part(b.side(i), int(b.parts[i]))])
	}
}

func applyPartsPlain(b *batch, count, lessons int) int {
	for i, part := range b.parts[:count] {
		two := outcomeAt(&b.partRound, i)
		b.lessons[lessons] = lesson(int(b.contexts[i])+partTallies+b.side(i)) | two<<((outcomesShift+2*part)&31)
		lessons += int(two >> 1)
		asked, far := -uint16(two>>1), -uint16(two&1)
		size := b.stepSizes[i]
		b.away[i] *= size
		if part == halfCount {
			b.away[i], b.fieldMasks[i] = max(b.away[i], b.room[i]&far), (size-1)&asked&^far
		} else {
			b.away[i], b.fieldMasks[i] = b.away[i]+size>>1&far, (size>>1-1)&asked
		}
	}
	return lessons
}

func takeFieldsPlain(b *batch, count int, in []byte, position uint) uint {
	for i, mask := range b.fieldMasks[:count] {
		width := uint(bits.Len32(uint32(mask)<<1|1) - 1)
		window := binary.BigEndian.Uint32(in[position/8:position/8+4]) << (position % 8)
		b.away[i] += uint16(uint64(window) << (width & 31) >> 32)
		position += width
	}
	return position
}

func putFieldsPlain(b *batch, count int, out *[fieldBytes]byte) (position uint) {
	var pending uint64
	for i, mask := range b.fieldMasks[:count] {
		width := uint(bits.Len32(uint32(mask)<<1|1) - 1)
		pending = pending<<(width&31) | uint64(b.distances[i]&mask)
		binary.BigEndian.PutUint64(out[position/8:], pending<<(-(position%8+width)&63))
		position += width
	}
	return position
}

func assemblePlain(b *batch, ranks []uint16) {
	for i := range ranks {
		down := uint16(b.side(i) - 1)
		ranks[i] = b.nearest[i] + (min(b.away[i], b.room[i]) ^ down - down)
	}
}

func answerPlain(b *batch, ranks []uint16, top int32) {
	for i, rank := range ranks {
		below, size := int32(b.nearest[i]), int32(b.stepSizes[i])
		up := isNegative(below - int32(rank))
		// The inverse of −d − 1 is d.
		distance, room := (below-int32(rank))^-int32(up), (below-top&-int32(up))^-int32(up)
		edge := isNegative(distance ^ room - size)
		b.distances[i], b.sideRound.Decisions[i] = uint16(distance), up
		b.nearRounds[0].Decisions[i], b.nearRounds[1].Decisions[i] = isNegative(size-1-distance), isNegative(2*size-1-distance)
		part := edge&isNegative(distance^room-1) | isNegative(-(distance&(size>>1)))&^edge
		b.partRound.Decisions[i] = part &^ uint8(size&1)
	}
}
