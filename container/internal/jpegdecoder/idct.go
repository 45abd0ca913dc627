package jpegdecoder

const side, blockSize = 8, 64

// A block holds coefficients column by column, so that a register takes one from each row.
type block = [blockSize]int32

// zigzag gives the place in a block of each coefficient, in their coded order (figure A.6).
var zigzag = func() (places [blockSize]uint8) {
	k := 0
	for diagonal := range 2*side - 1 {
		for i := max(0, diagonal-side+1); i <= min(diagonal, side-1); i++ {
			x, y := i, diagonal-i
			if diagonal%2 == 1 {
				x, y = y, x
			}
			places[k] = uint8(side*x + y)
			k++
		}
	}
	return places
}()

// The transform is Loeffler's. Its constants, shifts and 32-bit overflow are those
// of image/jpeg, since a recording is known by a hash of its samples.
const (
	// cos and sin of π/16 and 3π/16, with 12 fractional bits.
	cos1, sin1, cos3, sin3 = 4017, 799, 3406, 2276
	// cos and sin of 6π/16 over √2, with 18 and with 12.
	rowCos6, rowSin6, columnCos6, columnSin6 = 70936, 171254, 1108, 2676
	// 1/√2, with 8 and with 14.
	rowHalfRoot, columnHalfRoot = 181, 11585
)

func transform(samples []byte, blocks []block, quantiser *block) {
	stride := side * len(blocks)
	for i := range blocks {
		b := &blocks[i]
		var rows [side][side]int32
		for y := range side {
			at := func(x int) int32 { return b[side*x+y] * quantiser[side*x+y] }
			p, q := rotate(at(2), at(6), rowCos6, rowSin6)
			even := [4]int32{(at(0) + at(4)) << 17, (at(0) - at(4)) << 17, p, q}
			odd := [4]int32{(at(1) + at(7)) << 7, (at(1) - at(7)) << 7, at(3) * rowHalfRoot, at(5) * rowHalfRoot}
			combine(&rows[y], &even, &odd, 2)
		}
		for x := range side {
			at := func(y int) int32 { return rows[y][x] }
			rounded := at(0) + 1<<19
			p, q := rotate(at(2)>>13, at(6)>>13, columnCos6, columnSin6)
			even := [4]int32{(rounded + at(4)) >> 2, (rounded - at(4)) >> 2, p, q}
			odd := [4]int32{at(1) + at(7), at(1) - at(7), at(3) >> 13 * columnHalfRoot, at(5) >> 13 * columnHalfRoot}
			var column [side]int32
			combine(&column, &even, &odd, 14)
			for y, v := range &column {
				samples[y*stride+side*i+x] = byte(min(max(v>>18+128, 0), 255))
			}
		}
		*b = block{}
	}
}

func rotate(x, y, cos, sin int32) (int32, int32) { return x*cos - y*sin, x*sin + y*cos }

// combine is the stages that rows and columns share. The odd terms lose shift bits before they are rotated.
func combine(out *[side]int32, even, odd *[4]int32, shift uint) {
	o3, o0 := rotate((odd[1]+odd[3])>>shift, (odd[0]+odd[2])>>shift, cos3, sin3)
	o2, o1 := rotate((odd[0]-odd[2])>>shift, (odd[1]-odd[3])>>shift, cos1, sin1)
	e0, e1, e2, e3 := even[0]+even[3], even[1]+even[2], even[1]-even[2], even[0]-even[3]
	out[0], out[1], out[2], out[3] = e0+o0, e1+o1, e2+o2, e3+o3
	out[7], out[6], out[5], out[4] = e0-o0, e1-o1, e2-o2, e3-o3
}
