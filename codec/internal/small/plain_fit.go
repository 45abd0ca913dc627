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
