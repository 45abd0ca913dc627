package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/jlx/tools/asm/internal/vector"
)

// These are offsets in the coder's queues, and in a round.
const (
	next, ends, bins, decisionBits = 0, 128, 256, 256 + places
	routes, decisions              = 0, places + group
)

// A round is coded a bin at a time. The places of a bin make a mask, by which
// PDEP deals out its next decisions, or PEXT collects them.
type round struct {
	queues, base reg.Register
	// words counts eight for each group of places.
	words reg.Register
}

func openRound() round {
	r := round{Load(Param("q"), GP64()), Load(Param("r"), GP64()), Load(Param("n"), GP64())}
	ADDQ(U8(group-1), r.words)
	SHRQ(U8(6), r.words)
	SHLQ(U8(3), r.words)
	return r
}

func (r round) eachGroup(label string, body func(g reg.Register)) {
	g := GP64()
	XORL(g.As32(), g.As32())
	Label(label)
	body(g)
	ADDQ(U8(8), g)
	CMPQ(g, r.words)
	JB(LabelRef(label))
}

// half addresses 32 places of a group, in an array with a byte for each.
func half(base reg.Register, array int, g reg.Register, which int) Mem {
	return vector.At(base, g, 8).Offset(array + 32*which)
}

func (r round) decisionsOf(g reg.Register) Mem { return vector.At(r.queues, g, 1).Offset(decisionBits) }

func load(from Mem) reg.VecVirtual { return avx2.Widen(from, 4) }

// findBins notes the bin of each place, and returns the set of them.
func (r round) findBins(alsoForEach func(g reg.Register)) reg.GPVirtual {
	var bitsOf [2]reg.VecVirtual
	for eight := range bitsOf {
		bitsOf[eight] = load(vector.Bytes(func(i int) int { return 1 << (i % 16) >> (8 * eight) }))
	}
	var sets [4]reg.VecVirtual
	for i := range sets {
		sets[i] = avx2.Zero()
	}
	r.eachGroup("find", func(g reg.Register) {
		for which := range 2 {
			bin := avx2.Apply(VPAND, vector.EachByte(skip), load(half(r.base, routes, g, which)))
			VMOVDQU(bin, half(r.queues, bins, g, which))
			// An index with its top bit set looks up zero.
			for sixteen, change := range []int{0x70, -0x10} {
				index := avx2.Apply(VPADDB, vector.EachByte(change), bin)
				for eight, table := range bitsOf {
					set := sets[2*sixteen+eight]
					VPOR(avx2.Apply(VPSHUFB, index, table), set, set)
				}
			}
		}
		alsoForEach(g)
	})
	interleave := func(low, high any, a, b reg.VecVirtual) reg.VecVirtual {
		return avx2.Apply(VPOR, avx2.Apply(low, b, a), avx2.Apply(high, b, a))
	}
	all := interleave(VPUNPCKLWD, VPUNPCKHWD,
		interleave(VPUNPCKLBW, VPUNPCKHBW, sets[0], sets[1]), interleave(VPUNPCKLBW, VPUNPCKHBW, sets[2], sets[3]))
	other, set := XMM(), GP64()
	VEXTRACTI128(U8(1), all, other)
	VPOR(other, all.AsX(), all.AsX())
	for _, order := range []U8{0x4e, 0xb1} {
		VPSHUFD(order, all.AsX(), other)
		VPOR(other, all.AsX(), all.AsX())
	}
	VMOVD(all.AsX(), set.As32())
	BTRL(U8(skip), set.As32())
	return set
}

// topBits joins those of the two halves of a group.
func topBits(of func(which int) reg.VecVirtual) reg.GPVirtual {
	low, high := GP64(), GP64()
	VPMOVMSKB(of(0), low.As32())
	VPMOVMSKB(of(1), high.As32())
	SHLQ(U8(32), high)
	ORQ(high, low)
	return low
}

// A queue is that of the bin being coded.
type queue struct {
	bin      reg.VecVirtual
	bytes    reg.Register
	position reg.GPVirtual
}

func (r round) eachBin(set reg.GPVirtual, queueSize int, body func(q queue)) {
	TESTL(set.As32(), set.As32())
	JZ(LabelRef("coded"))
	Label("bin")
	bin := GP64()
	q := queue{YMM(), Load(Param("bits"), GP64()), GP64()}
	TZCNTL(set.As32(), bin.As32())
	VMOVD(bin.As32(), q.bin.AsX())
	VPBROADCASTB(q.bin.AsX(), q.bin)
	IMUL3Q(U32(queueSize), bin, q.position)
	ADDQ(q.position, q.bytes)
	MOVL(vector.At(r.queues, bin, 4).Offset(next), q.position.As32())
	body(q)
	MOVL(q.position.As32(), vector.At(r.queues, bin, 4).Offset(next))
	BLSRL(set.As32(), set.As32())
	JNZ(LabelRef("bin"))
	Label("coded")
}

func (r round) placesOf(q queue, g reg.Register) reg.GPVirtual {
	return topBits(func(which int) reg.VecVirtual { return avx2.Apply(VPCMPEQB, half(r.queues, bins, g, which), q.bin) })
}

// lacking returns those of the bins that hold fewer than n decisions.
func (r round) lacking(set reg.GPVirtual) reg.GPVirtual {
	n, lacking, eight := avx2.Spread(Load(Param("n"), GP64()).(reg.GPVirtual).As32()), GP64(), GP32()
	XORL(lacking.As32(), lacking.As32())
	for first := 0; first < skip; first += 8 {
		at := Mem{Base: r.queues, Disp: 4 * first}
		held := avx2.Apply(VPSUBD, at.Offset(next), load(at.Offset(ends)))
		VMOVMSKPS(avx2.Apply(VPSUBD, n, held), eight)
		SHLL(U8(first), eight)
		ORL(eight, lacking.As32())
	}
	ANDL(set.As32(), lacking.As32())
	return lacking
}

// peek returns the next 64 decisions, from two loads that overlap.
func (q queue) peek(three, seven reg.Register) reg.GPVirtual {
	at, shift, low, high := GP64(), GP64(), GP64(), GP64()
	SHRXQ(three, q.position, at)
	BZHIQ(three, q.position, shift)
	SHRXQ(shift, vector.At(q.bytes, at, 1), low)
	ANDNQ(seven, q.position, shift)
	SHLXQ(shift, vector.At(q.bytes, at, 1).Offset(1), high)
	ADDQ(high, high)
	ORQ(high, low)
	return low
}

func take() {
	avx2.Begin("take", "q, bits, r *int, n int) (lacking uint32")
	r := openRound()
	set := r.findBins(func(g reg.Register) { MOVQ(U32(0), r.decisionsOf(g)) })
	lacking := r.lacking(set)
	Store(lacking.As32(), ReturnIndex(0))
	JNZ(LabelRef("done"))
	three, seven := GP64(), GP64()
	MOVL(U32(3), three.As32())
	MOVL(U32(7), seven.As32())
	r.eachBin(set, takeQueueSize, func(q queue) {
		r.eachGroup("deal", func(g reg.Register) {
			mask, dealt := r.placesOf(q, g), q.peek(three, seven)
			PDEPQ(mask, dealt, dealt)
			ORQ(dealt, r.decisionsOf(g))
			POPCNTQ(mask, mask)
			ADDQ(mask, q.position)
		})
	})
	bytes, bit := load(vector.Bytes(func(i int) int { return i / 8 })), load(vector.Bytes(func(i int) int { return 1 << (i % 8) }))
	one, zero := load(vector.EachByte(1)), avx2.Zero()
	r.eachGroup("spread", func(g reg.Register) {
		for which := range 2 {
			v := YMM()
			VPBROADCASTD(r.decisionsOf(g).Offset(4*which), v)
			v = avx2.Apply(VPCMPEQB, bit, avx2.Apply(VPAND, bit, avx2.Apply(VPSHUFB, bytes, v)))
			v = avx2.Apply(VPXOR, v, avx2.Apply(VPCMPGTB, half(r.base, routes, g, which), zero))
			VMOVDQU(avx2.Apply(VPAND, one, v), half(r.base, decisions, g, which))
		}
	})
	Label("done")
	VZEROUPPER()
	RET()
}

func put() {
	avx2.Begin("put", "q, bits, r *int, n int")
	r := openRound()
	set := r.findBins(func(g reg.Register) {
		MOVQ(topBits(func(which int) reg.VecVirtual {
			decision := avx2.Apply(VPSLLW, U8(7), load(half(r.base, decisions, g, which)))
			return avx2.Apply(VPXOR, half(r.base, routes, g, which), decision)
		}), r.decisionsOf(g))
	})
	r.eachBin(set, putQueueSize, func(q queue) {
		// Pending is the queue's last 64 bits, which are partly filled.
		at, pending := GP64(), GP64()
		MOVQ(q.position, at)
		SHRQ(U8(6), at)
		MOVQ(vector.At(q.bytes, at, 8), pending)
		r.eachGroup("collect", func(g reg.Register) {
			mask, collected, part := r.placesOf(q, g), GP64(), GP64()
			MOVQ(r.decisionsOf(g), collected)
			PEXTQ(mask, collected, collected)
			SHLXQ(q.position, collected, part)
			ORQ(part, pending)
			MOVQ(pending, vector.At(q.bytes, at, 8))
			MOVQ(q.position, part)
			NOTQ(part)
			SHRQ(U8(1), collected)
			SHRXQ(part, collected, collected)
			POPCNTQ(mask, mask)
			ADDQ(mask, q.position)
			MOVQ(at, part)
			MOVQ(q.position, at)
			SHRQ(U8(6), at)
			CMPQ(at, part)
			CMOVQNE(collected, pending)
		})
		MOVQ(pending, vector.At(q.bytes, at, 8))
	})
	VZEROUPPER()
	RET()
}
