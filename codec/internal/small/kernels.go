package small

// kernels are the loops that vector instructions speed up. Every count is a
// multiple of lanes, and not zero. All versions give exactly the same results.
type kernels struct {
	// weigh sets out[i] to bias plus the terms of the sample at place at+i.
	weigh func(out []int32, numbers []uint16, at int, terms []term, bias int32)
	// predict fills the sheets of predictions and contrasts from the totals of predictions.
	predict func(totals []int32, numbers []uint16, at int, s *sheets, top int32)
	// compare fills the sheet of errors.
	compare func(count int, numbers []uint16, at int, s *sheets)
	// classify starts a batch from the totals of spreads, with a question for each sample.
	classify func(b *batch, totals []int32, numbers []uint16, at int, s *sheets, top int32)
	// orient turns each sample to its decided side, and asks for its first step.
	orient func(b *batch, count int, top int32)
	// narrow asks each sample for its part of its last step.
	narrow func(b *batch, count int)
	// settle turns the decided parts into distances, and drops the fields of samples at the edge.
	settle func(b *batch, count int)
	// assemble puts together the ranks of a batch.
	assemble func(b *batch, ranks []uint16)
	// mismatch adds up the differences between the slopes of two areas.
	mismatch func(a, b []uint16, width, rows, stride int) uint32
	// scale multiplies totals by scales.
	scale func(out []float32, totals []int32, scales []float32)
	// dots returns the sums of the products of a with each of four columns.
	dots func(a []float32, columns *[4][tableLength]float32) [4]float32
}

var plainKernels = kernels{
	weighPlain, predictPlain, comparePlain, classifyPlain, orientPlain, narrowPlain, settlePlain, assemblePlain,
	mismatchPlain, scalePlain, dotsPlain,
}

func weighPlain(out []int32, numbers []uint16, at int, terms []term, bias int32) {
	for i := 0; i < len(out); i += 8 {
		s0, s1, s2, s3, s4, s5, s6, s7 := bias, bias, bias, bias, bias, bias, bias, bias
		for _, t := range terms {
			n, f := (*[8]uint16)(numbers[at+i+int(t.offset):]), t.factor
			s0, s1, s2, s3 = s0+f*int32(n[0]), s1+f*int32(n[1]), s2+f*int32(n[2]), s3+f*int32(n[3])
			s4, s5, s6, s7 = s4+f*int32(n[4]), s5+f*int32(n[5]), s6+f*int32(n[6]), s7+f*int32(n[7])
		}
		*(*[8]int32)(out[i:]) = [8]int32{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

// distance returns how far a rank is from a prediction, in eighths.
func distance(rank uint16, predicted int32) int32 {
	d := int32(rank)<<3 - predicted
	return max(d, -d)
}

func (s *sheets) predicted(numbers []uint16, at int) int32 {
	return int32(numbers[s.origins[wholeSheet]+at])<<3 | int32(numbers[s.origins[fractionSheet]+at]&7)
}

// unevenness is zero if a sample's four neighbours are equal.
func (s *sheets) unevenness(numbers []uint16, at int) uint16 {
	above := numbers[s.above+at]
	return (numbers[s.beside+at] ^ above) | (numbers[s.beside+at+1] ^ above) | (numbers[s.farAbove+at] ^ above)
}

func predictPlain(totals []int32, numbers []uint16, at int, s *sheets, top int32) {
	for _, total := range totals {
		p := min(max(total>>eighthShift, 0), top<<3)
		contrast := distance(numbers[s.beside+at], p) + distance(numbers[s.beside+at+1], p) + distance(numbers[s.above+at], p)
		numbers[s.origins[contrastSheet]+at] = uint16(min(contrast, 0xffff))
		numbers[s.origins[wholeSheet]+at], numbers[s.origins[fractionSheet]+at] = uint16(p>>3), uint16(p&7)
		at++
	}
}

func comparePlain(count int, numbers []uint16, at int, s *sheets) {
	for i := at; i < at+count; i++ {
		numbers[s.origins[errorSheet]+i] = uint16(min(distance(numbers[s.origins[sampleSheet]+i], s.predicted(numbers, i)), 0xffff))
	}
}

func classifyPlain(b *batch, totals []int32, numbers []uint16, at int, s *sheets, top int32) {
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
		b.questions[i] = question(cellAt(flat, class, slot)<<chanceShift | i)
		b.nearest[i], b.stepBits[i] = min(p>>3, top-1), int32(stepBits(flat, class))
	}
}

func orientPlain(b *batch, count int, top int32) {
	for i, decision := range b.decisions[:count] {
		up := int32(decision)
		nearest, down := b.nearest[i]+up, up-1
		room := nearest&down | (top-nearest)&^down
		b.nearest[i], b.down[i], b.room[i], b.steps[i] = nearest, down, room, 0
		b.sides[i] = b.questions[i] + question(1+up*sideSize)<<chanceShift
		b.questions[i] = b.sides[i] | question(min(room>>(b.stepBits[i]&31), maxSteps+1))<<turnShift
	}
}

func narrowPlain(b *batch, count int) {
	for i, k := range b.stepBits[:count] {
		part, width := min(b.steps[i], halfCount-1), max(k-1, 0)
		if b.isAtEdge(i) {
			part, width = halfCount, k
		}
		b.questions[i] = b.sides[i] + question(maxSteps+part)<<chanceShift | question(min(k, 1))<<turnShift
		b.widths[i], b.parts[i] = uint8(width), 0
	}
}

func settlePlain(b *batch, count int) {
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

func mismatchPlain(a, b []uint16, width, rows, stride int) (sum uint32) {
	for y := range rows {
		before := a[y*stride] - b[y*stride]
		b := b[y*stride+1:][:width]
		for x, v := range a[y*stride+1:][:width] {
			slope := int16(v - b[x] - before)
			sum, before = sum+uint32(max(slope, -slope)), v-b[x]
		}
	}
	return sum
}

func scalePlain(out []float32, totals []int32, scales []float32) {
	for i := range out {
		out[i] = float32(totals[i]) * scales[i]
	}
}

// dotsPlain adds in the order of the vector code: eight lanes, then in pairs.
// The conversions forbid fused multiply-adds, which only some processors would use.
func dotsPlain(a []float32, columns *[4][tableLength]float32) (sums [4]float32) {
	for c := range columns {
		var s0, s1, s2, s3, s4, s5, s6, s7 float32
		for i := 0; i < len(a); i += 8 {
			x, y := (*[8]float32)(a[i:]), (*[8]float32)(columns[c][i:])
			s0, s1, s2, s3 = s0+float32(x[0]*y[0]), s1+float32(x[1]*y[1]), s2+float32(x[2]*y[2]), s3+float32(x[3]*y[3])
			s4, s5, s6, s7 = s4+float32(x[4]*y[4]), s5+float32(x[5]*y[5]), s6+float32(x[6]*y[6]), s7+float32(x[7]*y[7])
		}
		sums[c] = ((s0 + s1) + (s2 + s3)) + ((s4 + s5) + (s6 + s7))
	}
	return sums
}
