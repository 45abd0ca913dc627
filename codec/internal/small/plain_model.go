package small

func weightedSumPlain(out []int32, numbers []uint16, at int, by *formula) {
	terms, bias := by.unpadded(), by.bias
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

// A stretch is the numbers of some neighbouring samples of a half.
type stretch struct {
	numbers   []uint16
	at, count int
}

func (s stretch) from(origin int) []uint16 { return s.numbers[origin+s.at:][:s.count] }

func inEighths(whole, fraction uint16) int32 { return int32(whole)<<3 | int32(fraction) }

// unevenness is zero if a sample's four neighbours are equal.
func unevenness(a, b, above, farAbove uint16) uint16 {
	return (a ^ above) | (b ^ above) | (farAbove ^ above)
}

func predictPlain(totals []int32, numbers []uint16, at int, s *buffers, top int32) {
	row := stretch{numbers, at, len(totals)}
	a, b, above := row.from(s.beside), row.from(s.beside+1), row.from(s.above)
	contrasts, wholes, fractions := row.from(s.origins[contrastBuffer]), row.from(s.origins[wholeBuffer]), row.from(s.origins[fractionBuffer])
	for i, total := range totals {
		p := min(max(total>>eighthShift, 0), top<<3)
		contrasts[i] = uint16(min(distance(a[i], p)+distance(b[i], p)+distance(above[i], p), 0xffff))
		wholes[i], fractions[i] = uint16(p>>3), uint16(p&7)
	}
}

func comparePlain(count int, numbers []uint16, at int, s *buffers) {
	row := stretch{numbers, at, count}
	errors, wholes, fractions := row.from(s.origins[errorBuffer]), row.from(s.origins[wholeBuffer]), row.from(s.origins[fractionBuffer])
	for i, rank := range row.from(s.origins[sampleBuffer]) {
		errors[i] = uint16(min(distance(rank, inEighths(wholes[i], fractions[i])), 0xffff))
	}
}
