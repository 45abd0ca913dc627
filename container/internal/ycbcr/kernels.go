package ycbcr

// workingBits is the depth to which samples are widened. It leaves a 16-bit lane
// room for the cubic's overshoot.
const workingBits = 14

// weights have 15 fractional bits.
type weights [4]int16

// chroma is a row's blue for the even pixels and for the odd ones, and then its red likewise.
type chroma []int16

const chromaParts = 4

// factors have 14 fractional bits, so their products have one place less than workingBits.
type factors struct {
	black, luma, red, halfBlue, greenOfBlue, greenOfRed, half, top int16
	// down weighs the four rows of chroma nearest to a row of pixels.
	down weights
	// The shifts widen a sample, and narrow a result.
	widening, narrowing uint64
}

// kernels are the loops over a row. Their vector versions give the same bits.
type kernels struct {
	widen8  func(dst []int16, src []uint8)
	widen16 func(dst []int16, src []uint16, up uint64)
	// double interpolates a row that has reach samples to spare at each end, given the even pixels' weights.
	double func(even, odd, row []int16, w *weights)
	mix8   func(rgb, luma []uint8, near [4]chroma, f factors)
	mix16  func(rgb, luma []uint16, near [4]chroma, f factors)
	// transpose writes column x of a picture as row x, from the given rows on.
	transpose func(dst, src rows, width, height, sampleBytes int)
}

var plainKernels = kernels{widen8, widen16, double, mix[uint8], mix[uint16], transpose}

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

// interpolate cuts off overshoot above the range, as ffmpeg does across a picture.
func interpolate(row []int16, w *weights) int16 {
	return min(centre-1, product(row[0], w[0])+product(row[1], w[1])+product(row[2], w[2])+product(row[3], w[3]))
}

func double(even, odd, row []int16, w *weights) {
	mirrored := weights{w[3], w[2], w[1], w[0]}
	for i := range even {
		even[i], odd[i] = interpolate(row[i:], w), interpolate(row[i+1:], &mirrored)
	}
}

func mix[S uint8 | uint16](rgb, luma []S, near [4]chroma, f factors) { mixFrom(0, rgb, luma, near, f) }

func mixFrom[S uint8 | uint16](first int, rgb, luma []S, near [4]chroma, f factors) {
	narrow := func(v int16) S { return S(max(0, min(v>>(f.narrowing&15), f.top))) }
	at := func(i int) int16 {
		return product(near[0][i], f.down[0]) + product(near[1][i], f.down[1]) + product(near[2][i], f.down[2]) + product(near[3][i], f.down[3])
	}
	for x := first; x < len(luma); x++ {
		y := product((int16(luma[x])-f.black)<<(f.widening&15), f.luma) + f.half
		i := x&1*len(luma)/2 + x>>1
		blue, red := at(i), at(len(luma)+i)
		*(*[3]S)(rgb[3*x:]) = [3]S{
			narrow(y + product(red, f.red)),
			narrow(y + product(blue, f.greenOfBlue) + product(red, f.greenOfRed)),
			narrow(y + product(2*blue, f.halfBlue)),
		}
	}
}
