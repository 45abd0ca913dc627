package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

type value = reg.VecVirtual

// medianByNetwork handles a count of rows for which a few comparisons find the
// median, and passes other counts on.
func (k kernels) medianByNetwork(count int, network func(v []value) value) {
	otherCount := fmt.Sprint("not", count)
	CMPQ(vector.Len("rows"), U8(count))
	JNE(LabelRef(otherCount))
	out, headers, rows := vector.Base("out"), vector.Base("rows"), make([]reg.Register, count)
	for j := range rows {
		rows[j] = Load(Param("offset"), GP64())
		ADDQ(Mem{Base: headers, Disp: j * sliceSize}, rows[j])
	}
	vector.LoopNamed(fmt.Sprint("of", count), vector.Len("out"), k.Bytes, func(i reg.Register) {
		samples := make([]value, count)
		for j, row := range rows {
			samples[j] = k.New()
			VMOVUPS(vector.At(row, i, 1), samples[j])
		}
		VMOVUPS(network(samples), vector.At(out, i, 1))
	})
	Label(otherCount)
}

func (k kernels) pick(operation func(...Op), a, b value) value {
	picked := k.New()
	operation(a, b, picked)
	return picked
}

func (k kernels) low(a, b value) value  { return k.pick(k.min, a, b) }
func (k kernels) high(a, b value) value { return k.pick(k.max, a, b) }

func (k kernels) medianOfThree(v []value) value {
	return k.high(k.low(v[0], v[1]), k.low(k.high(v[0], v[1]), v[2]))
}

// medianOfFive drops the least and the greatest of four.
func (k kernels) medianOfFive(v []value) value {
	return k.medianOfThree([]value{v[4], k.high(k.low(v[0], v[1]), k.low(v[2], v[3])), k.low(k.high(v[0], v[1]), k.high(v[2], v[3]))})
}

// medianOfNine orders three triples. The median is that of the greatest low,
// the middle middle and the least high.
func (k kernels) medianOfNine(v []value) value {
	for t := v; len(t) > 0; t = t[3:] {
		for _, j := range []int{0, 1, 0} {
			t[j], t[j+1] = k.low(t[j], t[j+1]), k.high(t[j], t[j+1])
		}
	}
	return k.medianOfThree([]value{k.high(k.high(v[0], v[3]), v[6]), k.medianOfThree([]value{v[1], v[4], v[7]}), k.low(k.low(v[2], v[5]), v[8])})
}
