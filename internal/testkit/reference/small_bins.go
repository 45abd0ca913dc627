package reference

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"sync"
)

// The tables of "The bin coder" in small.md.
var (
	firstLevels = [25]int{0, 1, 3, 8, 14, 21, 30, 41, 59, 76, 96, 119, 133, 154, 172, 202, 233, 259, 285, 316, 357, 379, 420, 453, 480}
	runLengths  = [7]int{1024, 320, 128, 64, 40, 28, 20}
	mergedBins  = [18]mergedBin{
		{4, 13, 62}, {5, 11, 67}, {8, 15, 82}, {9, 12, 299}, {10, 11, 119}, {14, 15, 340}, {16, 15, 345}, {18, 13, 874}, {19, 9, 169},
		{24, 15, 3312}, {27, 13, 1604}, {29, 15, 2453}, {32, 12, 2632}, {36, 13, 2469}, {38, 13, 2479}, {43, 12, 4029},
		{46, 13, 7398}, {48, 7, 128},
	}
)

// mergedBin is q, W and the number of strings.
type mergedBin struct{ percent, longest, count int }

type binCoder [len(firstLevels)]bin

type bin struct {
	bitReader
	current string // what is left of it, as the digits 0 and 1
}

// readBins reads "The bins".
func readBins(r *byteReader) (bins binCoder) {
	var lengths [len(bins)]int
	head := bitReader{data: r.rest}
	for i := range lengths {
		lengths[i] = head.ue(4)
	}
	r.bytes(ceilDiv(head.at, 8))
	for i, length := range lengths {
		bins[i].data = r.bytes(length)
	}
	return bins
}

func (c *binCoder) decide(level int) int {
	if level >= 512 {
		return 1 - c.decide(1023-level)
	}
	i := sort.SearchInts(firstLevels[:], level+1) - 1
	b := &c[i]
	if b.current == "" {
		if i < len(runLengths) {
			b.current = b.readRun(runLengths[i])
		} else {
			b.current = b.readMerged(mergedCodes()[i-len(runLengths)])
		}
	}
	decision := int(b.current[0] - '0')
	b.current = b.current[1:]
	return decision
}

// bits reads zeros beyond the bin's bytes.
func (b *bin) bits(n int) int {
	there := min(n, 8*len(b.data)-b.at)
	return b.u(there) << (n - there)
}

// readRun follows "Run bins".
func (b *bin) readRun(m int) string {
	if b.bits(1) == 0 {
		return strings.Repeat("0", m)
	}
	w := digits(m - 1)
	short, r := 1<<w-m, b.bits(w-1)
	if r >= short {
		r = 2*r + b.bits(1) - short
	}
	return strings.Repeat("0", r) + "1"
}

func (b *bin) readMerged(code map[codeWord]string) string {
	var w codeWord
	for code[w] == "" {
		w = codeWord{2*w.word + b.bits(1), w.length + 1}
	}
	return code[w]
}

var mergedCodes = sync.OnceValue(func() (codes [len(mergedBins)]map[codeWord]string) {
	for i, b := range mergedBins {
		codes[i] = b.code()
	}
	return codes
})

// code follows "Merged bins".
func (b mergedBin) code() map[codeWord]string {
	list := b.list()
	code := map[codeWord]string{}
	var w codeWord
	for i, length := range wordLengths(list) {
		w = codeWord{w.word << (length - w.length), length}
		code[w] = list[i].decisions
		w.word++
	}
	return code
}

type weighedString struct {
	decisions    string
	weight, made int
}

func precedence(a, b weighedString) int { return cmp.Or(b.weight-a.weight, a.made-b.made) }

// list does steps 1 to 3.
func (b mergedBin) list() []weighedString {
	short := []weighedString{{weight: 1 << 31}} // in order of precedence
	var long []weighedString
	for made := 1; len(short)+len(long) < b.count; made += 2 {
		first := short[0]
		short = short[1:]
		rare := first.weight * b.percent / 100
		for _, s := range []weighedString{{first.decisions + "0", first.weight - rare, made}, {first.decisions + "1", rare, made + 1}} {
			if len(s.decisions) == b.longest {
				long = append(long, s)
			} else {
				at, _ := slices.BinarySearchFunc(short, s, precedence)
				short = slices.Insert(short, at, s)
			}
		}
	}
	return slices.SortedFunc(slices.Values(append(long, short...)), precedence)
}

// wordLengths does steps 4 and 5.
func wordLengths(list []weighedString) []int {
	type tree struct {
		weight int
		depths []int
	}
	var single, joined []tree // each with its lightest first
	for _, s := range slices.Backward(list) {
		single = append(single, tree{s.weight, []int{0}})
	}
	lightest := func() tree {
		from := &joined
		if len(joined) == 0 || len(single) > 0 && single[0].weight <= joined[0].weight {
			from = &single
		}
		t := (*from)[0]
		*from = (*from)[1:]
		return t
	}
	for len(single)+len(joined) > 1 {
		a, b := lightest(), lightest()
		depths := slices.Concat(a.depths, b.depths)
		for i := range depths {
			depths[i]++
		}
		joined = append(joined, tree{a.weight + b.weight, depths})
	}
	return slices.Sorted(slices.Values(joined[0].depths))
}
