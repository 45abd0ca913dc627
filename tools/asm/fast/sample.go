package main

// This file has the arithmetic of the format page's steps for a sample.

// Lines addresses one pair in each of a site's lines.
type lines func(n int) [2]mem

func (s instructionSet) loadPair(from [2]mem) pair {
	return both(func(h int) vec { return s.load(from[h]) })
}

func (s instructionSet) activities(line lines) pair {
	means := s.loadPair(line(firstProbe + 2))
	for probe := firstProbe + 1; probe >= firstProbe; probe-- {
		for h, levels := range line(probe) {
			means[h] = s.do(asm.VPAVGW, levels, means[h])
		}
	}
	return means
}

func (s instructionSet) classify(activities pair, down vec, tables [2]value) vec {
	scaled := s.scale(activities, down)
	if s == vbmi {
		asm.VPERMI2B(tables[1](), tables[0](), scaled)
		return scaled
	}
	fine, coarse := s.classBounds(scaled, tables)
	return s.do(asm.VPMAXUB, fine, coarse)
}

func (s instructionSet) scale(activities pair, down op) vec {
	asm.Comment("Classify")
	return s.narrow(both(func(h int) vec { return s.do(asm.VPMULHUW, down, activities[h]) }))
}

// classBounds returns two classes, of which the greater is the right one.
func (s instructionSet) classBounds(scaled vec, tables [2]value) (fine, coarse vec) {
	eighth := s.and(s.splat(bytes(15)), s.do(asm.VPSRLW, imm(3), scaled))
	return s.lookUp(tables[0], scaled), s.lookUp(tables[1], eighth)
}

func (s instructionSet) level(activities op, residuals vec) vec {
	capped := s.do(asm.VPMINUW, held(words(0xffff>>levelBits)), residuals)
	return s.do(asm.VPAVGW, activities, s.do(asm.VPSLLW, imm(levelBits), capped))
}

// predict interleaves the taps two by two, so that one instruction multiplies
// both by their weights and adds them in 32 bits.
func (s instructionSet) predict(line lines, weights func(firstOfTwo int) vec, ceiling value) pair {
	asm.Comment("Predict")
	var sums [2]pair
	for t := firstTap; t < tapCount; t += 2 {
		weight := weights(t)
		first, second := line(t), line(t+1)
		for h := range sums {
			a, b := s.load(first[h]), s.load(second[h])
			for part, interleave := range []func(...op){asm.VPUNPCKLWD, asm.VPUNPCKHWD} {
				sums[h][part] = s.multiplyAdd(weight, s.do(interleave, b, a), sums[h][part])
			}
		}
	}
	most := ceiling()
	return both(func(h int) vec {
		low, high := s.do(asm.VPSRAD, imm(weightBits), sums[h][0]), s.do(asm.VPSRAD, imm(weightBits), sums[h][1])
		return s.do(asm.VPMINSW, most, s.do(asm.VPACKSSDW, high, low))
	})
}

func rounding() mem { return dwords(1 << (weightBits - 1)) }

// multiplyAdd takes a nil sum for the rounding with which each begins.
func (s instructionSet) multiplyAdd(a, b, sum vec) vec {
	switch {
	case s != vbmi && sum == nil:
		return s.do(asm.VPADDD, s.splat(rounding()), s.do(asm.VPMADDWD, a, b))
	case s != vbmi:
		return s.do(asm.VPADDD, sum, s.do(asm.VPMADDWD, a, b))
	case sum == nil:
		sum = s.do(asm.VPBROADCASTD, rounding())
	}
	asm.VPDPWSSD(a, b, sum)
	return sum
}

func (s instructionSet) addUnfolded(residual, prediction vec) vec {
	if s.wide() {
		size := s.do(asm.VPAVGW, s.zero(), residual)
		sum := s.do(asm.VPADDW, size, prediction)
		asm.VPSUBW(size, prediction, mask(asm.VPTESTMW, held(words(1)), residual), sum)
		return sum
	}
	sign := s.do(asm.VPSRAW, imm(15), s.do(asm.VPSLLW, imm(15), residual))
	return s.do(asm.VPADDW, s.xor(sign, s.do(asm.VPSRLW, imm(1), residual)), prediction)
}
