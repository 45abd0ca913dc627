package small

// kernels are the loops that vector instructions speed up. Every count is a
// multiple of lanes, and not zero. All versions give exactly the same results.
type kernels struct {
	// weigh sets out[i] to bias plus the terms of the sample at place at+i.
	weigh func(out []int32, numbers []uint16, at int, terms []term, bias int32)
	// compare fills a plane's sheets from the totals of its predictions.
	compare func(totals []int32, numbers []uint16, at int, origins *[sheetCount]int, stride int, top int32)
	// mismatch adds up the differences between the slopes of two areas.
	mismatch func(a, b []uint16, width, rows, stride int) uint32
	// scale multiplies totals by scales.
	scale func(out []float32, totals []int32, scales []float32)
	// dots returns the sums of the products of a with each of four columns.
	dots func(a []float32, columns *[4][tableLength]float32) [4]float32
}

var plainKernels = kernels{weighPlain, comparePlain, mismatchPlain, scalePlain, dotsPlain}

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

func comparePlain(totals []int32, numbers []uint16, at int, origins *[sheetCount]int, stride int, top int32) {
	for i, total := range totals {
		place, predicted := at+i, predict(total, top)
		own := origins[sampleSheet] + place
		contrast := distance(int32(numbers[own-1]), predicted) + distance(int32(numbers[own-stride]), predicted)
		numbers[origins[errorSheet]+place] = uint16(saturate(distance(int32(numbers[own]), predicted)))
		numbers[origins[contrastSheet]+place] = uint16(saturate(contrast))
		numbers[origins[wholeSheet]+place] = uint16(predicted >> 3)
		numbers[origins[fractionSheet]+place] = uint16(predicted & 7)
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
