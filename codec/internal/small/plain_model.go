package small

func weightedSumPlain(out []int32, numbers []uint16, at int, by *formula) {
	terms, bias := by.terms, by.bias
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

func (s *buffers) predicted(numbers []uint16, at int) int32 {
	return int32(numbers[s.origins[wholeBuffer]+at])<<3 | int32(numbers[s.origins[fractionBuffer]+at]&7)
}

// unevenness is zero if a sample's four neighbours are equal.
func (s *buffers) unevenness(numbers []uint16, at int) uint16 {
	above := numbers[s.above+at]
	return (numbers[s.beside+at] ^ above) | (numbers[s.beside+at+1] ^ above) | (numbers[s.farAbove+at] ^ above)
}

func predictPlain(totals []int32, numbers []uint16, at int, s *buffers, top int32) {
	for _, total := range totals {
		p := min(max(total>>eighthShift, 0), top<<3)
		contrast := distance(numbers[s.beside+at], p) + distance(numbers[s.beside+at+1], p) + distance(numbers[s.above+at], p)
		numbers[s.origins[contrastBuffer]+at] = uint16(min(contrast, 0xffff))
		numbers[s.origins[wholeBuffer]+at], numbers[s.origins[fractionBuffer]+at] = uint16(p>>3), uint16(p&7)
		at++
	}
}

func comparePlain(count int, numbers []uint16, at int, s *buffers) {
	for i := at; i < at+count; i++ {
		numbers[s.origins[errorBuffer]+i] = uint16(min(distance(numbers[s.origins[sampleBuffer]+i], s.predicted(numbers, i)), 0xffff))
	}
}
