package ycbcr

// workingBits is the depth to which samples are widened. It leaves a 16-bit lane
// room for the cubic's overshoot.
const workingBits = 14

// weights have 15 fractional bits.
type weights [4]int16

// chroma has blue for the even and the odd pixels of a row, and then red.
type chroma [4][]int16

// factors have 14 fractional bits, so their products have one place less than workingBits.
type factors struct {
	black, luma, red, halfBlue, greenOfBlue, greenOfRed, half, top int16
	// up widens a sample, and down narrows a result.
	up, down uint64
}

// kernels are the loops over a row. Their vector versions give the same bits.
type kernels struct {
	widen8  func(dst []int16, src []uint8)
	widen16 func(dst []int16, src []uint16, up uint64)
	blend   func(dst, a, b, c, d []int16, w *weights, top int16)
	mix8    func(rgb, luma []uint8, c chroma, f factors)
	mix16   func(rgb, luma []uint16, c chroma, f factors)
	// transpose writes column x of a picture as row x, from the given rows on.
	transpose func(dst, src rows, width, height, sampleBytes int)
}

var plainKernels = kernels{widen8, widen16, blend, mix[uint8], mix[uint16], transpose}

const centre = 1 << (workingBits - 1)

func widen8(dst []int16, src []uint8) {
	for i, v := range src[:len(dst)] {
		dst[i] = int16(v)<<(workingBits-8) - centre
	}
}

func widen16(dst []int16, src []uint16, up uint64) {
	for i, v := range src[:len(dst)] {
		dst[i] = int16(v)<<up - centre
	}
}

// product rounds away 15 bits, as the processor's instruction does.
func product(a, b int16) int16 { return int16((int32(a)*int32(b) + 1<<14) >> 15) }

func blend(dst, a, b, c, d []int16, w *weights, top int16) {
	a, b, c, d = a[:len(dst)], b[:len(dst)], c[:len(dst)], d[:len(dst)]
	for i := range dst {
		dst[i] = min(top, product(a[i], w[0])+product(b[i], w[1])+product(c[i], w[2])+product(d[i], w[3]))
	}
}

func mix[S uint8 | uint16](rgb, luma []S, c chroma, f factors) {
	narrow := func(v int16) S { return S(max(0, min(v>>(f.down&15), f.top))) }
	for x, sample := range luma {
		y := product((int16(sample)-f.black)<<(f.up&15), f.luma) + f.half
		blue, red := c[x&1][x>>1], c[2+x&1][x>>1]
		*(*[3]S)(rgb[3*x:]) = [3]S{
			narrow(y + product(red, f.red)),
			narrow(y + product(blue, f.greenOfBlue) + product(red, f.greenOfRed)),
			narrow(y + product(2*blue, f.halfBlue)),
		}
	}
}
