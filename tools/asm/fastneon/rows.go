package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

// A rowForm is a way in which a row holds its samples.
type rowForm struct {
	name     string
	channels int
	lane     Lane
}

var rowForms = []rowForm{{"MonoBytes", 1, B}, {"MonoWords", 1, H}, {"RGBBytes", 3, B}, {"RGBWords", 3, H}}

const (
	rowParameters = "(lines []strip, row []byte, pairs, shift int)"
	stepPairs     = 8
	marginBytes   = 64
	sliceSize     = 24
	bias          = 0x8000
)

// loop calls body with the addresses of each step's pairs: in the row, and in the even
// and the odd line of each channel. The last step overlaps the one before, so that
// nothing beyond the row is touched.
func (f rowForm) loop(body func(row R, lines [][2]Mem)) {
	strips, row, pairSize := Base("lines"), Base("row"), Result("MOVD $%d", 2*f.channels<<f.lane)
	starts := make([]R, 2*f.channels)
	for i := range starts {
		starts[i] = Result("MOVD %v", strips.At(i*sliceSize))
	}
	last, at := Result("SUB $%d, %v", stepPairs, Argument("pairs")), Result("MOVD $%d", -stepPairs)
	Label("step")
	Scalar("ADD $%d, %v", stepPairs, at)
	Scalar("CMP %v, %v", last, at)
	Scalar("CSEL LT, %v, %v, %v", at, last, at)
	lines := make([][2]Mem, f.channels)
	for i, start := range starts {
		lines[i/2][i%2] = Result("ADD %v<<1, %v", at, start).At(marginBytes)
	}
	body(Result("MADD %v, %v, %v", pairSize, row, at), lines)
	Branch("BLT", "step")
}

// loadPairs returns the even and the odd samples of each channel.
func (f rowForm) loadPairs(row R) (channels []Pair) {
	first := Deinterleave(row, f.lane, f.channels)
	if f.lane == B {
		for _, v := range first {
			channels = append(channels, Pair{USHR(SHL(v.As(H), 8), 8), USHR(v.As(H), 8)})
		}
		return channels
	}
	for c, second := range Deinterleave(row, H, f.channels) {
		channels = append(channels, Pair{UZP1(first[c], second), UZP2(first[c], second)})
	}
	return channels
}

// storePairs is the inverse of loadPairs.
func (f rowForm) storePairs(row R, channels []Pair) {
	joins := []func(even, odd V) V{ZIP1, ZIP2}
	if f.lane == B {
		joins = []func(even, odd V) V{TRN1}
	}
	for _, join := range joins {
		var joined []V
		for _, pair := range channels {
			joined = append(joined, join(pair[0].As(f.lane), pair[1]))
		}
		Interleave(row, joined...)
	}
}

func (f rowForm) split() {
	Begin("split"+f.name, rowParameters+" (used uint16)")
	down, flip, all := Spread(Result("NEG %v", Argument("shift")), H), Constant(bias, H), Constant(0, H)
	f.loop(func(row R, lines [][2]Mem) {
		for c, pair := range f.loadPairs(row) {
			all.Set(ORR(all, ORR(pair[0], pair[1])))
			for i, v := range pair {
				Store(EOR(USHL(v, down), flip), lines[c][i])
			}
		}
	})
	used := Result("ORR %v, %v", Extract(all.As(D), 0), Extract(all.As(D), 1))
	Scalar("ORR %v>>32, %v", used, used)
	Scalar("ORR %v>>16, %v", used, used)
	End(used)
}

func (f rowForm) merge() {
	Begin("merge"+f.name, rowParameters)
	up, flip := Spread(Argument("shift"), H), Constant(bias, H)
	f.loop(func(row R, lines [][2]Mem) {
		var channels []Pair
		for _, line := range lines {
			channels = append(channels, Each(func(i int) V { return USHL(EOR(Load(line[i], H), flip), up) }))
		}
		f.storePairs(row, channels)
	})
	End()
}
