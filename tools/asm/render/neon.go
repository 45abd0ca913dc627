package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"
	"math"

	. "example.org/jlx/tools/asm/internal/neon"
)

func writeNEON() {
	for _, lane := range []Lane{B, H} {
		addRowNEON(lane)
		splitRowNEON(lane)
		separateNEON(lane)
	}
	gatherNEON()
	lookUpNEON()
	colourNEON()
	widenNEON()
	for _, channels := range [][]string{{"grey"}, {"red", "green", "blue"}} {
		rampNEON(channels)
		tablesNEON(channels)
	}
	WriteKernels("internal/imaging/render")
	WriteStubs("internal/imaging/render")
}

// loopNEON ends a kernel with a loop over a slice.
func loopNEON(slice string, step int, body func()) {
	Repeat("loop", Len(slice), step, body)
	End()
}

func floats(v float32) V { return Constant(int(math.Float32bits(v)), S) }

// inWords returns samples of either size in 16-bit lanes.
func inWords(samples V, lane Lane) []V {
	if lane == H {
		return []V{samples}
	}
	words := UXTL(samples)
	return words[:]
}

func addRowNEON(lane Lane) {
	Begin(fmt.Sprint("add", 8<<lane), fmt.Sprintf("(sum []float32, row []uint%d, weight, saturated float32)", 8<<lane))
	sum, row, add := Base("sum"), Base("row"), newAdderNEON(lane)
	loopNEON("row", 16>>lane, func() { add(LoadNext(row, lane, 1)[0], sum) })
}

func splitRowNEON(lane Lane) {
	Begin(fmt.Sprint("split", 8<<lane), fmt.Sprintf("(even, odd []float32, row []uint%d, weight, saturated float32)", 8<<lane))
	sums, row, add := []R{Base("even"), Base("odd")}, Base("row"), newAdderNEON(lane)
	loopNEON("even", 16>>lane, func() {
		for i, samples := range Deinterleave(row, lane, 2) {
			add(samples, sums[i])
		}
	})
}

// newAdderNEON returns the step that adds weighted samples to their sums, and moves past those.
func newAdderNEON(lane Lane) func(samples V, sums R) {
	weight, saturated, bright := Spread(Argument("weight"), S), Spread(Argument("saturated"), S), floats(glare)
	return func(samples V, sums R) {
		for _, words := range inWords(samples, lane) {
			wide := UXTL(words)
			added := Each(func(half int) V {
				v := UCVTF(wide[half])
				return FADD(FMUL(BSL(FCMGE(v, saturated), bright, v), weight), Load(sums.At(16*half), S))
			})
			StoreNext(sums, added[:]...)
		}
	}
}

func gatherNEON() {
	Begin("gather", "(out, row []float32, starts []int32, weights []float32)")
	out, row, starts, weights := Base("out"), Base("row"), Base("starts"), Base("weights")
	loopNEON("starts", 4, func() {
		products := LoadNext(weights, S, 4)
		for i, w := range products {
			group := Result("ADD %v<<2, %v", Result("MOVW.P 4(%v)", starts), row)
			products[i] = FMUL(Load(group.At(0), S), w)
		}
		sums := FADDP(FADDP(products[0], products[1]), FADDP(products[2], products[3]))
		StoreNext(out, FADD(sums, Load(out.At(0), S)))
	})
}

// newScaleNEON returns the step that takes the next four means to the entries of a table.
func newScaleNEON(anyTable string) func(means, table R) V {
	steps, half := Spread(Argument("steps"), S), floats(0.5)
	last := UCVTF(Spread(Result("SUB $1, %v", Len(anyTable)), S))
	return func(means, table R) V {
		return Gather(table, FCVTZU(FMINNM(FADD(FMUL(LoadNext(means, S, 1)[0], steps), half), last)), 0)
	}
}

func lookUpNEON() {
	Begin("lookUp", "(out []uint32, means []float32, table []uint32, steps float32)")
	out, means, table, entries := Base("out"), Base("means"), Base("table"), newScaleNEON("table")
	loopNEON("out", 4, func() { StoreNext(out, entries(means, table)) })
}

func colourNEON() {
	Begin("colour", "(out []uint32, red, green, blue []float32, reds, greens, blues []uint32, steps float32, warning uint32)")
	out, entries, join := Base("out"), newScaleNEON("reds"), newJoinerNEON()
	means, tables := bases("red", "green", "blue"), bases("reds", "greens", "blues")
	loopNEON("out", 4, func() {
		StoreNext(out, join(func(c int) V { return entries(means[c], tables[c]) }))
	})
}

func bases(slices ...string) (addresses []R) {
	for _, name := range slices {
		addresses = append(addresses, Base(name))
	}
	return addresses
}

// newJoinerNEON returns the step that makes pixels of three channels' entries.
func newJoinerNEON() func(entries func(channel int) V) V {
	warning, alpha := Spread(Argument("warning"), S), Constant(opaque, S)
	return func(entries func(channel int) V) V {
		pixels := ORR(ORR(entries(0), entries(1)), entries(2))
		return ORR(BSL(SSHR(pixels, 31), warning, pixels), alpha)
	}
}
