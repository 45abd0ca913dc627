package small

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

func weighPlain(scales []float32, totals *[2][tableLength]int32, numbers []uint16, at int, s *buffers, unit float32, outliers int32) {
	row := stretch{numbers, at, len(scales)}
	left, right, above, farAbove := row.from(s.beside), row.from(s.beside+1), row.from(s.above), row.from(s.farAbove)
	samples, errors := row.from(s.origins[sampleBuffer]), row.from(s.origins[errorBuffer])
	for i := range scales {
		noise := max(totals[0][i]>>eighthShift, totals[1][i]>>3) + leastNoise
		noise += max(int32(errors[i])*outliers-noise>>2, 0) >> 1
		scales[i] = unit / float32(noise)
		if unevenness(left[i], right[i], above[i], farAbove[i])|(samples[i]^above[i]) == 0 {
			scales[i] = 0
		}
	}
}

func scaledSumPlain(out []float32, scales *column, numbers []uint16, at int, f *formula) {
	var room [tableLength]int32
	totals := room[:len(out)]
	weightedSumPlain(totals, numbers, at, f)
	for i, total := range totals {
		out[i] = float32(total) * scales[i]
	}
}

func dotsPlain(sums []productRow, t *table, j, count int) {
	for i := range sums {
		for k := j; k < j+dotColumns; k++ {
			sums[i][k] += float64(dot(t[j+i][:count], &t[k]))
		}
	}
}

// dot adds in the order of the vector code: eight lanes, then in pairs.
// The conversions forbid fused multiply-adds, which only some processors would use.
func dot(a []float32, b *column) float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for i := 0; i < len(a); i += 8 {
		x, y := (*[8]float32)(a[i:]), (*[8]float32)(b[i:])
		s0, s1, s2, s3 = s0+float32(x[0]*y[0]), s1+float32(x[1]*y[1]), s2+float32(x[2]*y[2]), s3+float32(x[3]*y[3])
		s4, s5, s6, s7 = s4+float32(x[4]*y[4]), s5+float32(x[5]*y[5]), s6+float32(x[6]*y[6]), s7+float32(x[7]*y[7])
	}
	return ((s0 + s1) + (s2 + s3)) + ((s4 + s5) + (s6 + s7))
}
