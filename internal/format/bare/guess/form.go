package guess

import (
	"math"
	"math/bits"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/bare"
)

// A candidate is a way to store samples, and the number of bytes after which it repeats.
type candidate struct {
	form   bare.Spec
	period int
}

var words = frame.Layout{Bits: 16}

// Of candidates that are as good, the first is taken.
var candidates = []candidate{
	{bare.Spec{}, 1},
	{bare.Spec{Layout: words}, 2},
	{bare.Spec{Layout: words, BigEndian: true}, 2},
	{bare.Spec{Packing: bare.Chronos12}, 3},
	{bare.Spec{Packing: bare.Mono12p}, 3},
	{bare.Spec{Packing: bare.Mono10Packed}, 3},
	{bare.Spec{Packing: bare.Mono12Packed}, 3},
	{bare.Spec{Packing: bare.Chronos12Old}, 3},
	{bare.Spec{Packing: bare.Mono10p}, 5},
}

// findForm returns how samples are stored, and whether they are RGB: the way in which they
// would compress best. Only those are tried whose period shows in the bytes.
func findForm(parts []part) (best bare.Spec, isSure bool) {
	const (
		// tried is a number of whole groups.
		tried = 12000
		// These are in bits for each byte.
		tie, lead = 0.01, 0.03
	)
	var data []byte
	for _, p := range parts {
		data = append(data, p.data[:min(len(p.data), tried/len(parts)*wholeGroups)]...)
	}
	asBytes, shows := unpack(data, bare.Spec{}), map[int]bool{1: true}
	for _, period := range []int{2, 3, 5} {
		shows[period] = repeatsEvery(asBytes, period, faintly)
	}
	middle := middleBits(data)
	least, second := math.Inf(1), math.Inf(1)
	var chosen []uint16
	for _, c := range candidates {
		if !shows[c.period] || c.form.Packing == bare.Mono10Packed && middle != mono10PackedBits {
			continue
		}
		samples := unpack(data, c.form)
		cost := codedBits(samples) / float64(len(data))
		if cost < least-tie {
			best, chosen, least, second = c.form, samples, cost, least
		} else {
			second = min(second, cost)
		}
	}
	if best.Packing == bare.Plain && repeatsEvery(chosen, 3, clearly) {
		best.Pixel = frame.RGB
	}
	mayBeShallower := best.Packing == bare.Mono12Packed && middle&^mono10PackedBits == 0
	return best, second-least > lead && !mayBeShallower
}

// mono10PackedBits are those that it uses of a middle byte. But for them it is Mono12Packed.
const mono10PackedBits = 0x33

// middleBits returns those that are set in the middle byte of any three.
func middleBits(data []byte) (used byte) {
	for i := 1; i < len(data); i += 3 {
		used |= data[i]
	}
	return used
}

// These are the parts of the values that must differ from one place in a period to the next.
const faintly, clearly = 0.01, 0.08

// repeatsEvery reports whether values, or the steps between them, differ by their place in a period.
func repeatsEvery(values []uint16, period int, least float64) bool {
	const classes = 64
	shift := max(bits.Len16(slices.Max(values))-6, 0)
	levels, steps := make([][classes]float64, period), make([][classes]float64, period)
	for i, place := 1, 0; i < len(values); i, place = i+1, (place+1)%period {
		levels[place][values[i]>>shift]++
		steps[place][bits.Len(uint(distance(values[i], values[i-1])))]++
	}
	each := float64(len(values) / period)
	for _, counts := range [][][classes]float64{levels, steps} {
		for place := range period {
			moved := 0.0
			for class := range classes {
				moved += math.Abs(counts[place][class]-counts[(place+1)%period][class]) / 2
			}
			if moved > least*each+4*math.Sqrt(each) {
				return true
			}
		}
	}
	return false
}

// codedBits estimates the size to which samples compress. Neighbours of one colour are 1, 2 or 3 apart.
func codedBits(samples []uint16) float64 {
	unit, counted := quantum(samples), make([]uint16, len(samples))
	for i, v := range samples {
		counted[i] = uint16(float64(v)/unit + 0.5)
	}
	least := math.Inf(1)
	for step := 1; step <= 3; step++ {
		least = min(least, residualBits(counted, step, 0), residualBits(counted, step, 1))
	}
	return least
}

// quantum returns the usual gap between the values in use, which is over 1 if those of
// a shallower sensor were stretched.
func quantum(samples []uint16) float64 {
	isUsed := make([]bool, 1<<16)
	for _, v := range samples {
		isUsed[v] = true
	}
	var gaps []int
	last := int(slices.Min(samples))
	for v := last + 1; v < len(isUsed); v++ {
		if isUsed[v] {
			gaps, last = append(gaps, v-last), v
		}
	}
	if len(gaps) == 0 {
		return 1
	}
	slices.Sort(gaps)
	return float64(gaps[len(gaps)/8])
}

// residualBits codes the length of each difference by the length of the one before, and then its bits.
// With a carry of 1 each difference is predicted by the last, which suits colours that change together.
func residualBits(samples []uint16, step, carry int) (total float64) {
	var counts [18][18]float64
	before, last := 0, 0
	for i := step; i < len(samples); i++ {
		difference := int(samples[i]) - int(samples[i-step])
		residual := difference - carry*last
		length := bits.Len(uint(max(residual, -residual)))
		counts[before][length]++
		before, last = length, difference
	}
	for _, context := range counts {
		all := 0.0
		for _, count := range context {
			all += count
		}
		for length, count := range context {
			if count > 0 {
				total += count * (float64(length) + math.Log2(all/count))
			}
		}
	}
	return total
}

// withDepth finds how many bits of a word are in use, and at which end.
func withDepth(s bare.Spec, parts []part) bare.Spec {
	if s.Bits != words.Bits {
		s.Bits = s.Packing.Bits()
		return s
	}
	var used uint16
	for _, p := range parts {
		for _, v := range unpack(p.data, s) {
			used |= v
		}
	}
	s.Bits = max(10, (bits.Len16(used)+1)&^1)
	if idle := 16 - bare.Left16.Bits(); bits.TrailingZeros16(used) >= idle && s.Bits > bare.Left16.Bits() {
		s.Packing, s.Bits = bare.Left16, bare.Left16.Bits()
	}
	return s
}
