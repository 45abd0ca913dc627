// Bayer writes the kernels that interpolate a mosaic's colours. Each takes a
// whole number of registers' worth of pixels, and at least one. Lanes are worked
// out both as green pixels and as others, and the right result is then picked.
package main

//go:generate go run . -out ../../../internal/imaging/bayer/kernels_amd64.s -stubs ../../../internal/imaging/bayer/stubs_amd64.go -pkg bayer

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

const reach = 2

type value = reg.VecVirtual

type kernel struct {
	vector.Set
	size  int
	rows  [2*reach + 1]reg.Register
	x     reg.Register
	limit value
	// isGreen is a mask register, or a vector with the sign set in green lanes.
	isGreen reg.Register
}

func main() {
	for _, set := range vector.Sets {
		for size := 1; size <= 2; size++ {
			(&kernel{Set: set, size: size}).write()
		}
	}
	for size := 1; size <= 2; size++ {
		words := wordKernel{Set: vector.Sets[0], size: size}
		(&linearKernel{words}).write()
		(&narrowKernel{wordKernel: words}).write()
	}
	Generate()
	writeNEON()
}

func (k *kernel) write() {
	k.Begin(fmt.Sprint("interpolate", 8*k.size), "own, green, other []uint16, rows [5]*byte, full, greenLanes uint32")
	for i := range k.rows {
		k.rows[i] = Load(Param("rows").Index(i), GP64())
	}
	outputs := []reg.Register{vector.Base("own"), vector.Base("green"), vector.Base("other")}
	full, eight := k.Argument("full"), k.Constant(8)
	k.findGreen()
	vector.Loop(vector.Len("own"), k.Lanes(), func(x reg.Register) {
		k.x, k.limit = x, k.New()
		VMOVAPS(full, k.limit)
		for i, sixteenths := range k.weigh() {
			VPADDD(eight, sixteenths, sixteenths)
			VPSRAD(U8(4), sixteenths, sixteenths)
			VPMINSD(k.limit, sixteenths, sixteenths)
			VPMAXSD(k.Zero(), sixteenths, sixteenths)
			k.Narrow(sixteenths, vector.At(outputs[i], x, 2), 2)
		}
	})
}

// findGreen spreads greenLanes, whose low half has all bits set if even lanes
// are green, and whose high half if odd ones are.
func (k *kernel) findGreen() {
	lanes := k.Argument("greenLanes")
	if k.Wide() {
		VPMOVSXWD(lanes.AsY(), lanes)
		mask := K()
		VPMOVD2M(lanes, mask)
		k.isGreen = mask
		return
	}
	VPMOVSXWD(lanes.AsX(), lanes)
	k.isGreen = lanes
}

// weigh returns the row's own colour, green and the other colour, in sixteenths.
func (k *kernel) weigh() []value {
	centre := k.sum(offset{0, 0})
	across, down := k.sum(offset{-1, 0}, offset{1, 0}), k.sum(offset{0, -1}, offset{0, 1})
	corners := k.sum(offset{-1, -1}, offset{1, -1}, offset{-1, 1}, offset{1, 1})
	farAcross, farDown := k.sum(offset{-2, 0}, offset{2, 0}), k.sum(offset{0, -2}, offset{0, 2})

	besideGreen := func(near, far, farOtherWay value) value {
		return k.combine(term{8, k.add(centre, near)}, term{2, centre}, term{-2, k.add(corners, far)}, term{1, farOtherWay})
	}
	own := k.pick(besideGreen(across, farAcross, farDown), k.combine(term{16, centre}))
	otherAtGreen := besideGreen(down, farDown, farAcross)
	far := k.add(farAcross, farDown)
	green := k.combine(term{4, k.add(across, down)}, term{8, centre}, term{-2, far})
	green = k.pick(k.combine(term{16, centre}), green)
	other := k.combine(term{4, k.add(centre, corners)}, term{8, centre}, term{-2, far}, term{-1, far})
	return []value{own, green, k.pick(otherAtGreen, other)}
}

type offset struct{ x, y int }

// sum adds samples, and raises the limit to those among the nearest 3×3.
func (k *kernel) sum(offsets ...offset) (total value) {
	for _, o := range offsets {
		v := k.Widen(vector.At(k.rows[reach+o.y], k.x, k.size).Offset((reach+o.x)*k.size), k.size)
		if max(o.x, -o.x, o.y, -o.y) < reach {
			VPMAXSD(v, k.limit, k.limit)
		}
		if total != nil {
			v = k.add(total, v)
		}
		total = v
	}
	return total
}

func (k *kernel) add(a, b value) value {
	sum := k.New()
	VPADDD(a, b, sum)
	return sum
}

// A term's weight is a power of two, and positive in the first of a sum.
type term struct {
	weight int
	v      value
}

func (k *kernel) combine(terms ...term) (total value) {
	shifts := map[int]U8{2: 1, 4: 2, 8: 3, 16: 4}
	for _, t := range terms {
		v := t.v
		if shift, scaled := shifts[max(t.weight, -t.weight)]; scaled {
			v = k.New()
			VPSLLD(shift, t.v, v)
		}
		switch {
		case total == nil:
			total = v
		case t.weight < 0:
			VPSUBD(v, total, total)
		default:
			VPADDD(v, total, total)
		}
	}
	return total
}

func (k *kernel) pick(atGreen, elsewhere value) value {
	if k.Wide() {
		VMOVAPS(atGreen, k.isGreen, elsewhere)
	} else {
		VBLENDVPS(k.isGreen, atGreen, elsewhere, elsewhere)
	}
	return elsewhere
}
