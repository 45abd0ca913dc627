package main

//lint:file-ignore ST1001 Instructions read best without a package name.

import . "example.org/jlx/tools/asm/internal/neon"

const (
	featureBits = 8
	// momentSize is that of the parts of one sum, of which this kernel uses the first four.
	momentSize = 32
)

func correlate() {
	Begin("correlate", "(f *features, sums *moments, first, end, calm int)")
	w, f := walk{first: Argument("first")}, Argument("f")
	start := Result("ADD %v<<1, %v", w.first, field(f, "features_memory"))
	var lines, less [tapCount]R
	for t := range lines {
		lines[t], less[t] = lineAt(start, f.Field("features_lines").Plus(4*t)), lineAt(start, f.Field("features_less").Plus(4*t))
	}
	sums, end, laneNumbers := Argument("sums"), Argument("end"), newLaneNumbers()
	calm, greatest := Spread(Argument("calm"), H), UCVTF(Constant(1<<15-1, S))
	Label("step")
	var features [tapCount]Pair
	for t := range features {
		a, b := nextWords(lines[t]), nextWords(less[t])
		features[t] = Each(func(h int) V { return SQSUB(a[h], b[h]) })
	}
	Comment("Scale the features. Division in floating point is exact enough to round down as integers would.")
	inside := w.inside(end, laneNumbers)
	for h, mask := range joinBytes(inside, inside) {
		largest := ABS(features[0][h])
		for _, v := range features[1:] {
			largest = UMAX(largest, ABS(v[h]))
		}
		divisors := UXTL(ADD(largest, calm))
		gain := AND(UQXTN(Each(func(i int) V { return FCVTZU(FDIV(greatest, UCVTF(divisors[i]))) })), mask)
		for t, v := range features {
			features[t][h] = SRSHR(MUL(v[h], gain), 15-featureBits)
		}
	}
	Comment("Add their products")
	product := 0
	for t, v := range features {
		for _, other := range features[:t+1] {
			sum := Load(sums.At(product*momentSize), S)
			for h := range v {
				AddProducts(sum, v[h], other[h])
			}
			Store(sum, sums.At(product*momentSize))
			product++
		}
	}
	w.advance(end)
	End()
}
