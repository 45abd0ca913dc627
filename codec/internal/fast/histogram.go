package fast

import (
	"math/bits"
	"sync"

	"example.org/jlx/codec/internal/prefix"
)

// Residuals are counted by their five leading bits, which is enough to tell the
// counts of the first 32 symbols for any number of raw bits.
const (
	countedSymbols     = 32
	maxHistogramStride = 11
	binCount           = 13 * countedSymbols / 2
)

var binOf = sync.OnceValue(func() *[1 << 16]uint8 {
	var bins [1 << 16]uint8
	for z := range bins {
		dropped := max(bits.Len(uint(z))-5, 0)
		bins[z] = uint8(dropped*countedSymbols/2 + z>>dropped)
	}
	return &bins
})

// binStart returns the least residual in a bin.
func binStart(bin int) int {
	dropped := max(bin/(countedSymbols/2)-1, 0)
	return (bin - dropped*countedSymbols/2) << dropped
}

// A histogram counts the residuals of a plane by class, twice side by side so that
// equal neighbours do not wait on one counter.
type histogram [classCount]classBins

// classBins can be indexed by any byte. The rest keeps the classes from meeting in one set of the cache.
type classBins [256 + 8][2]uint32

func countPlain(t *histogram, l *codedLine, group, groups, stride int) {
	bins := binOf()
	for ; group < groups; group += stride {
		if l.skips.has(group) {
			continue
		}
		residuals, classes := (*[groupSize]uint16)(l.residuals[group*groupSize:]), (*[groupSize]uint8)(l.classes[group*groupSize:])
		for i := 0; i < groupSize; i += 2 {
			t[classes[i]%classCount][bins[residuals[i]]][0]++
			t[classes[i+1]%classCount][bins[residuals[i+1]]][1]++
		}
	}
}

// A codeBuilder makes codes from histograms.
type codeBuilder struct {
	builder prefix.Builder
	below   [binCount + 1]uint32 // the count of all earlier bins
	counts  [countedSymbols]uint32
	lengths [countedSymbols]uint8
}

// A code takes as few raw bits as leave all but one in bulkShare residuals among
// its first bulkSymbols. About one in escapeShare is left to an escape.
const (
	bulkShare   = 8
	bulkSymbols = 10
	escapeShare = 256
)

// build returns the code for a class, and empties its bins. It reports false
// if they were empty.
func (d *codeBuilder) build(bins *classBins) (code, bool) {
	var total uint32
	for bin, pair := range bins[:binCount] {
		total += pair[0] + pair[1]
		d.below[bin+1] = total
	}
	if total == 0 {
		return code{}, false
	}
	clear(bins[:binCount])
	bulk, tail := d.quantile(total-total/bulkShare), d.quantile(total-total/escapeShare)
	var c code
	for c.raw < maxBits-3 && (bulk>>c.raw >= bulkSymbols || tail>>c.raw >= countedSymbols-1 && bulk>>c.raw > 1) {
		c.raw++
	}
	limit := min(maxLength, maxBits-c.raw)
	counts := d.counts[:min((tail+1)>>c.raw+1, countedSymbols, 1<<limit)]
	d.countSymbols(counts, c.raw)
	levelOut(counts)
	d.builder.Lengths(d.lengths[:len(counts)], counts, limit)
	for _, length := range d.lengths[:len(counts)] {
		c.words[length]++
	}
	return c, true
}

// quantile returns the least residual that count residuals do not exceed.
func (d *codeBuilder) quantile(count uint32) int {
	bin := 0
	for d.below[bin+1] < count {
		bin++
	}
	return binStart(bin+1) - 1
}

// countSymbols gives the last symbol all that lies beyond it, and every symbol
// a little, since the histogram has not seen every residual.
func (d *codeBuilder) countSymbols(counts []uint32, raw int) {
	const seen = 4
	bins, end := binOf(), d.below[binCount]
	for symbol := len(counts) - 1; symbol >= 0; symbol-- {
		start := d.below[bins[symbol<<raw]]
		counts[symbol], end = seen*(end-start)+1, start
	}
}

// levelOut replaces each stretch of rising counts by its mean, so that no later
// symbol gets a shorter word.
func levelOut(counts []uint32) {
	for end := 1; end < len(counts); end++ {
		first, sum := end, counts[end]
		for first > 0 && counts[first-1]*uint32(end+1-first) < sum {
			first--
			sum += counts[first]
		}
		for i := first; i <= end && first < end; i++ {
			counts[i] = sum / uint32(end+1-first)
		}
	}
}
