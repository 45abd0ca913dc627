package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// wordKernel is what the kernels with 16-bit lanes share. They have no AVX-512 form.
type wordKernel struct {
	vector.Set
	size    int
	rows    [2*reach + 1]reg.Register
	x       reg.Register
	isGreen value
}

func (k *wordKernel) begin(name, parameters, result string) (own, green, other reg.Register) {
	TEXT(fmt.Sprint(name, 8*k.size, k.Name), NOSPLIT, "func(own, green, other []uint16, rows [5]*byte, "+parameters+") "+result)
	Pragma("noescape")
	for i := range k.rows {
		k.rows[i] = Load(Param("rows").Index(i), GP64())
	}
	k.isGreen = k.Argument("greenLanes")
	return vector.Base("own"), vector.Base("green"), vector.Base("other")
}

func (k *wordKernel) load(o offset) value {
	v, from := k.New(), vector.At(k.rows[reach+o.y], k.x, k.size).Offset((reach+o.x)*k.size)
	if k.size == 1 {
		VPMOVZXBW(from, v)
	} else {
		VMOVDQU(from, v)
	}
	return v
}

func (k *wordKernel) pick(atGreen, elsewhere value) value {
	v := k.New()
	VPBLENDVB(k.isGreen, atGreen, elsewhere, v)
	return v
}
