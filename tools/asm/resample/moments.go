package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const momentCount = 10

// A strips is two pictures' rows, read downwards.
type strips struct {
	before, after, at, stride reg.Register
	four                      reg.VecVirtual
}

// A stripRow is what one row gives to the three rows round it.
type stripRow struct{ across, light, change reg.VecVirtual }

func (s strips) next() stripRow {
	read := func(row reg.Register) (slope, smooth reg.VecVirtual) {
		left := vector.At(row, s.at, 4)
		right := load(left.Offset(8))
		return sub(right, left), add(add(right, left), mul(s.four, left.Offset(4)))
	}
	slopeA, smoothA := read(s.before)
	slopeB, smoothB := read(s.after)
	ADDQ(s.stride, s.at)
	return stripRow{add(slopeA, slopeB), add(smoothA, smoothB), sub(smoothB, smoothA)}
}

// sumMoments does the first columns of strips whose rows are width+2 long. The
// sums are on the stack, since the rows in hand fill the registers.
func sumMoments() {
	set.Begin("sumMoments", "moments, before, after []float32, columns, width, rows int, black float32")
	sums := AllocLocal(momentCount * registerBytes)
	spill := func(v reg.VecVirtual) Mem {
		local := AllocLocal(registerBytes)
		VMOVUPS(v, local)
		return local
	}
	slopeScale, changeScale, lightScale, black := spill(float(1.0/24)), spill(float(1.0/36)), spill(float(1.0/72)), spill(set.Argument("black"))
	moments, width := vector.Base("moments"), Load(Param("width"), GP64())
	s := strips{vector.Base("before"), vector.Base("after"), GP64(), GP64(), float(4)}
	LEAQ(Mem{Base: width, Disp: 2}, s.stride)
	vector.Loop(Load(Param("columns"), GP64()), lanes, func(i reg.Register) {
		zero := set.Zero()
		for k := range momentCount {
			VMOVUPS(zero, sums.Offset(k*registerBytes))
		}
		MOVQ(i, s.at)
		above := s.next()
		middle := s.next()
		rowsLeft := Load(Param("rows"), GP64())
		Label("row")
		below := s.next()
		advance := func(above, middle, below reg.VecVirtual) reg.VecVirtual {
			smooth := add(add(above, below), mul(s.four, middle))
			VMOVAPS(middle, above)
			VMOVAPS(below, middle)
			return smooth
		}
		x := mul(advance(above.across, middle.across, below.across), slopeScale)
		t := mul(advance(above.change, middle.change, below.change), changeScale)
		y := mul(sub(below.light, above.light), slopeScale)
		l := sub(mul(advance(above.light, middle.light, below.light), lightScale), black)
		for k, pair := range [momentCount][2]reg.VecVirtual{{x, x}, {x, y}, {y, y}, {x, t}, {y, t}, {t, t}, {x, l}, {y, l}, {t, l}, {l, l}} {
			sum := sums.Offset(k * registerBytes)
			VMOVUPS(add(mul(pair[0], pair[1]), sum), sum)
		}
		DECQ(rowsLeft)
		JNZ(LabelRef("row"))
		MOVQ(i, s.at)
		for k := range momentCount {
			VMOVUPS(load(sums.Offset(k*registerBytes)), vector.At(moments, s.at, 4))
			ADDQ(width, s.at)
		}
	})
}
