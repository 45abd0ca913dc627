package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import (
	"fmt"

	. "example.org/jlx/tools/asm/internal/neon"
)

func widenNEON() {
	Begin("widen", "(out []uint16, row []uint8)")
	out, row := Base("out"), Base("row")
	loopNEON("out", 16, func() { StoreNext(out, inWords(LoadNext(row, B, 1)[0], B)...) })
}

func separateNEON(lane Lane) {
	Begin(fmt.Sprint("separate", 8<<lane), fmt.Sprintf("(red, green, blue []uint16, row []uint%d)", 8<<lane))
	planes, row := bases("red", "green", "blue"), Base("row")
	loopNEON("red", 16>>lane, func() {
		for c, samples := range Deinterleave(row, lane, 3) {
			StoreNext(planes[c], inWords(samples, lane)...)
		}
	})
}

// beginToningNEON starts a kernel that makes pixels of planes. It returns the step
// that loads a channel's next eight values as numbers of a table's entries.
func beginToningNEON(name string, channels []string, how string) func(channel int) V {
	kind, parameters := toningParameters(channels)
	Begin(name+kind, "("+parameters+how+")")
	planes, shift := bases(channels...), Spread(Argument("shift"), H)
	return func(channel int) V { return USHL(LoadNext(planes[channel], H, 1)[0], shift) }
}

func rampNEON(channels []string) {
	entries := beginToningNEON("ramp", channels, rampParameters)
	out, ramps := Base("out"), Argument("ramps")
	last, alpha := Spread(Argument("last"), H), Constant(0xFF, B)
	var levels []func() V
	for c := range channels {
		field := func(load, name string, lane Lane) V {
			return Spread(Result("%s ramp_%s+%d*ramp__size(%v)", load, name, c, ramps), lane)
		}
		black, slope, offset := field("MOVHU", "black", H), field("MOVWU", "slope", S), field("MOVWU", "offset", S)
		levels = append(levels, func() V {
			return UQXTN(Each(func(int) V {
				light := UXTL(UQSUB(UMIN(entries(c), last), black))
				return UQXTN(Each(func(half int) V { return FCVTZU(FADD(FMUL(UCVTF(light[half]), slope), offset)) }))
			}))
		})
	}
	loopNEON("out", pixelsAtOnce, func() {
		var bytes []V
		for _, level := range levels {
			bytes = append(bytes, level())
		}
		Interleave(out, bytes[0], bytes[1%len(bytes)], bytes[2%len(bytes)], alpha)
	})
}

func tablesNEON(channels []string) {
	entries := beginToningNEON("table", channels, tableParameters)
	out, headers := Base("out"), Argument("tables")
	last, glaring := Spread(Argument("last"), H), Spread(Argument("glaring"), H)
	var tables []R
	for c := range channels {
		tables = append(tables, Result("MOVD %v", headers.At(c*sliceSize)))
	}
	join := func(entries func(channel int) V) V { return entries(0) }
	if len(channels) > 1 {
		join = newJoinerNEON()
	}
	loopNEON("out", 8, func() {
		var indices []V
		for c := range channels {
			v := entries(c)
			indices = append(indices, UMIN(ORR(v, CMHS(v, glaring)), last))
		}
		for half := range 2 {
			StoreNext(out, join(func(c int) V { return Gather(tables[c], indices[c], 4*half) }))
		}
	})
}
