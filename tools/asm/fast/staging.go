package main

// AVX2 has too few registers to work on three spans at once, as the AVX-512
// decoders do. So one kernel takes a whole line's residuals from the lanes, and
// another finishes its samples, each with its own constants in registers. The first
// hands over activities in the line's levels, and residuals in the unpacker's staging.
func stagedKernels() {
	unpackLine()
	finishWords()
	finishBytes(evenColumns)
	finishBytes(oddColumns)
}

const (
	pairLanes   = lanes / 2
	pointerSize = 8
)

func staging(name string) mem { return field(param("u"), "unpacker_staging", "staging_"+name) }

func nextSpan(staged gp) { asm.LEAQ(field(staged, "stagedSpan__size"), staged) }

func stagedResiduals(staged gp, lane int) [2]mem {
	return avx2.halves(field(staged, "stagedSpan_residuals"), lane)
}

// lastStaged returns a place on the stack with the address of the line's last span.
func lastStaged() mem {
	at := asm.GP64()
	asm.IMUL3Q(imm32(stagedSpanSize), field(param("p"), "plane_lastSpan"), at)
	asm.ADDQ(staging("spans"), at)
	return onStack(at)
}

const stagedSpanSize = 3 * lanes

func onStack(value gp) mem {
	slot := asm.AllocLocal(pointerSize)
	asm.MOVQ(value, slot)
	return slot
}

// A lineCursor points into a line's levels, and knows how far other lines are from there.
type lineCursor struct {
	levels    gp
	distances [lineCount]gp
}

// newLineCursor takes the site's lines from first up to end.
func newLineCursor(first, end int) (c lineCursor) {
	site := param("at")
	levels := lineIndex(site, levelsLine)
	for n := first; n < end; n++ {
		c.distances[n] = lineIndex(site, n)
		asm.SUBQ(levels, c.distances[n])
	}
	c.levels = address(element(field(site, "site_memory"), levels, 2))
	return c
}

// lines addresses the pair that begins at a lane of the cursor's span.
func (c lineCursor) lines(lane int) lines {
	return func(n int) [2]mem {
		if n == levelsLine {
			return avx2.halves(mem{Base: c.levels}, lane)
		}
		return avx2.halves(mem{Base: c.levels, Index: c.distances[n], Scale: 2}, lane)
	}
}

func (c lineCursor) advance() { asm.ADDQ(imm32(2*lanes), c.levels) }

// distance returns a place on the stack with that from the cursor to a slice.
func (c lineCursor) distance(slice mem) mem {
	bytes := fetch(slice)
	asm.SUBQ(c.levels, bytes)
	return onStack(bytes)
}

// prefetch fetches as much at the given distance as the cursor passes in a span.
func (c lineCursor) prefetch(distance mem) {
	prefetchSpan(mem{Base: c.levels, Index: fetch(distance), Scale: 1})
}

func rowAhead(name string) mem { return field(param("u"), "unpacker_ahead", "lookahead_"+name) }
