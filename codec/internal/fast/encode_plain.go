package fast

import (
	"math"
	"math/bits"
)

func analysePlain(p *plane, at *site, l *codedLine) {
	var s span
	for first := 0; first < p.length; first += lanes {
		s.predict(p, at, first)
		s.classify(p, at, first)
		samples, levels, residuals := at.quads(at.samples, first), at.quads(at.levels, first), (*[lanes]uint16)(l.residuals[first:])
		for i, q := range samples {
			r := q.sub(s.predictions[i]).fold()
			quads(residuals)[i], levels[i] = r, level(s.activities[i], r)
		}
		clear(residuals[min(p.length-first, lanes):])
		copy(l.classes[first:], s.classes[:])
		l.skips[first/lanes] = zeroGroups(residuals)
	}
}

func zeroGroups(residuals *[lanes]uint16) (groups uint8) {
	for group := range groupsPerSpan {
		if [groupSize]uint16(residuals[group*groupSize:]) == [groupSize]uint16{} {
			groups |= 1 << group
		}
	}
	return groups
}

func packPlain(p *plane, l *codedLine, out *packer) {
	for first := len(l.residuals) - lanes; first >= 0; first -= lanes {
		classes := [lanes]uint8(l.classes[first:])
		skip(&classes, l.skips[first/lanes])
		out.pack((*[lanes]uint16)(l.residuals[first:]), &classes, p.book.lookup)
	}
}

func (p *packer) pack(residuals *[lanes]uint16, classes *[lanes]uint8, book *lookupTable) {
	words, at := p.words, p.wordAt
	for lane := lanes - 1; lane >= 0; lane-- {
		class, value := classes[lane]%classCount, residuals[lane]
		if escape := book.escapes[class]; value >= escape {
			p.escapeAt--
			p.escapes[p.escapeAt], value = value-escape, escape
		}
		r := book.entries[class][uint8(value>>(book.raw[class]&15))]
		value += r.offset
		held := (uint64(value)<<(p.count[lane]&15)|uint64(p.front[lane]))<<wordBits | uint64(p.back[lane])
		count := p.count[lane] + uint16(bits.TrailingZeros16(r.power))
		words[at-1] = uint16(held)
		at -= int(count / wordBits)
		held >>= count & wordBits
		p.front[lane], p.back[lane], p.count[lane] = uint16(held>>wordBits), uint16(held), count%wordBits
	}
	p.wordAt = at
}

// featureBits is the size of a feature. A tile's sums fit 32 bits for up to
// 2^(31−2·featureBits) samples.
const featureBits = 8

// correlatePlain scales each sample's features to one size, so that a few
// strong edges do not outvote the calm areas, where a bit is as dear.
func correlatePlain(f *features, sums *moments, first, end, calm int) {
	for i := first; i < end; i++ {
		var values [tapCount]int32
		largest := int32(0)
		for t := range values {
			difference := int32(f.memory[int(f.lines[t])+i]) - int32(f.memory[int(f.less[t])+i])
			values[t] = min(max(difference, math.MinInt16), math.MaxInt16)
			largest = max(largest, values[t], -values[t])
		}
		gain, product := math.MaxInt16/(largest+int32(calm)), 0
		for t := range values {
			values[t] = (values[t]*gain + 1<<(14-featureBits)) >> (15 - featureBits)
			for _, other := range values[:t+1] {
				sums[product][0] += values[t] * other
				product++
			}
		}
	}
}
