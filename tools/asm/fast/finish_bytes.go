package main

// columns are those of one of a grey row's two lines.
type columns string

const (
	evenColumns columns = "Even"
	oddColumns  columns = "Odd"
)

// The places of a byteSite, in the order of its fields.
const (
	adjacentPairs = 2
	keyPlace      = adjacentPairs + 2
	rowPlace      = adjacentPairs + 4
	copyPlace     = rowPlace + 1
)

// fineBits is how many low bits of each weight its fine part has.
const fineBits = 4

// A byteFinisher is for the lines of a byteWindow, which explains the method.
type byteFinisher struct {
	instructionSet
	lineCursor
	columns
	places  [copyPlace + 1]gp // as distances from the levels
	weights gp
	// All is the OR of the values.
	ceiling, highBytes, all vec
}

func finishBytes(c columns) {
	function("finish"+string(c)+"BytesAVX2", "func(p, at, u, b *struct{})")
	f, site := byteFinisher{instructionSet: avx2, lineCursor: newLineCursor(0, 0), columns: c}, param("b")
	for i := range f.places {
		f.places[i] = fetch(field(site, "byteSite_places").Offset(i * pointerSize))
		asm.SUBQ(f.levels, f.places[i])
	}
	first := fetch(f.levels)
	f.weights = fetch(field(param("p"), "plane_byteWeights"))
	f.ceiling = f.xor(words(bias), f.do(asm.VPBROADCASTW, field(param("p"), "plane_ceiling")))
	f.highBytes, f.all = f.load(words(0xff00)), f.zero()
	eachSpan(f.lineCursor, f.span)
	asm.VPTEST(f.highBytes, f.all)
	unless(asm.JZ, func() { asm.MOVB(imm(1), staging("overflowed")) })
	f.extend(first)
	leave()
}

func (f byteFinisher) span(pairs []int, staged gp) {
	var levels, residuals []mem
	for _, lane := range pairs {
		for h := range 2 {
			levels, residuals = append(levels, f.lines(lane)(levelsLine)[h]), append(residuals, stagedResiduals(staged, lane)[h])
		}
	}
	sums := f.sums(levels)
	asm.ADDQ(imm(4*tapCount), f.weights)
	none := f.zero()
	for i, sum := range sums {
		f.finish(sum, none, levels[i], f.load(residuals[i]))
	}
}

// sums returns the coarse sum and the fine one for each vector of levels. It takes the
// weights two by two, since there are no registers for them all.
func (f byteFinisher) sums(levels []mem) []pair {
	asm.Comment("Predict")
	sums := make([]pair, len(levels))
	for n := range tapCount / 2 {
		weights := both(func(part int) vec { return f.do(asm.VPBROADCASTD, mem{Base: f.weights, Disp: 8*n + 4*part}) })
		for i, at := range levels {
			taps := f.taps(n, at)
			for part, sum := range sums[i] {
				sums[i][part] = f.do(asm.VPMADDUBSW, weights[part], taps)
				if n > 0 {
					sums[i][part] = f.do(asm.VPADDW, sum, sums[i][part])
				}
			}
		}
	}
	return sums
}

// at addresses the vector of a place that goes with one of levels.
func (f byteFinisher) at(place int, levels mem) mem { return levels.Idx(f.places[place], 1) }

// taps returns the n-th two in each word.
func (f byteFinisher) taps(n int, levels mem) vec {
	if n < adjacentPairs {
		return f.load(f.at(n, levels))
	}
	place := 2*n - adjacentPairs
	low := f.load(f.at(place, levels))
	if place == keyPlace && f.columns == evenColumns {
		f.move(low, f.at(copyPlace, levels))
	}
	return f.blend(f.highBytes, f.at(place+1, levels), low)
}

func (f byteFinisher) finish(sums pair, none vec, levels mem, residuals vec) {
	asm.Comment("Finish")
	f.move(f.do(asm.VPAVGW, levels, f.do(asm.VPSLLW, imm(levelBits), residuals)), levels)
	// Odd residuals are multiplied by just under minus a half, and even ones by just
	// under a half. That is exact for all that can give a byte.
	half := f.or(words(1<<14-1), f.do(asm.VPSLLW, imm(15), residuals))
	differences := f.do(asm.VPMULHRSW, half, residuals)

	sum := f.do(asm.VPADDW, sums[0], f.do(asm.VPSRAW, imm(fineBits), sums[1]))
	rounded := f.do(asm.VPMULHRSW, words(1<<(15-weightBits+fineBits)), sum)
	values := f.do(asm.VPADDW, differences, f.do(asm.VPMINSW, f.ceiling, f.do(asm.VPMAXSW, none, rounded)))
	asm.VPOR(values, f.all, f.all)
	if f.columns == oddColumns {
		values = f.or(f.at(rowPlace, levels), f.do(asm.VPSLLW, imm(8), values))
		f.move(values, f.at(copyPlace, levels))
	}
	f.move(values, f.at(rowPlace, levels))
}

// extend repeats the end words outwards, in the levels that begin at first, in the row,
// and in the copy of the key frame's row.
func (f byteFinisher) extend(first gp) {
	last := address(mem{Base: first, Index: fetch(field(param("p"), "plane_length")), Scale: 2, Disp: -2})
	repeat := func(from mem, step int) {
		word := asm.GP32()
		asm.MOVWLZX(from, word)
		asm.MOVW(word.As16(), from.Offset(step))
	}
	for i, end := range []mem{{Base: first}, {Base: last}} {
		step := 4*i - 2
		repeat(end, step)
		repeat(f.at(rowPlace, end), step)
		if f.columns == evenColumns {
			repeat(f.at(copyPlace, end), step)
		}
	}
}
