package sequence

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// splitFalseDecimals makes two numbers of the likes of "cam1.0001" and "run2.10".
func (g group) splitFalseDecimals() {
	for field := len(g[0].numbers) - 1; field >= 0; field-- {
		if !g.isDecimal(field) {
			for _, n := range g {
				n.split(field)
			}
		}
	}
}

// isDecimal reports whether a field's digits after the point are a fraction, or
// there are none.
func (g group) isDecimal(field int) bool {
	first := g[0].numbers[field]
	var wholeVaries, widthVaries, leadingZero, trailingZero bool
	fractions := make(map[int]bool)
	for _, n := range g {
		v := n.numbers[field]
		fraction := v.fraction()
		if fraction == "" || v.negative {
			return true
		}
		wholeVaries, widthVaries = wholeVaries || v.whole != first.whole, widthVaries || len(fraction) != len(first.fraction())
		leadingZero = leadingZero || len(fraction) > 1 && fraction[0] == '0'
		trailingZero = trailingZero || len(fraction) > 1 && strings.HasSuffix(fraction, "0")
		asCount, _ := strconv.Atoi(fraction)
		fractions[asCount] = true
	}
	counts := slices.Sorted(maps.Keys(fractions))
	switch {
	case wholeVaries && g.label(field).isView():
		return false
	// Fractions of any length are printed without zeros at their end.
	case widthVaries:
		return leadingZero || !trailingZero && !isEven(counts)
	case !wholeVaries:
		return false
	}
	// A counter is dense, begins again, and stops short of a carry.
	low, high := counts[0], counts[len(counts)-1]
	return 3*len(counts) <= 2*(high-low+1) || 2*len(g) < 3*len(counts) || float64(high) >= 0.9*math.Pow10(len(first.fraction()))
}

func isEven(values []int) bool {
	for i := 2; i < len(values); i++ {
		if values[i]-values[i-1] != values[1]-values[0] {
			return false
		}
	}
	return len(values) > 2
}

// split makes two fields of the whole part and the fraction of one.
func (n *name) split(field int) {
	v := n.numbers[field]
	n.numbers = slices.Replace(n.numbers, field, field+1, newNumber(v.digits[:v.width], v.width, false), newNumber(v.fraction(), len(v.fraction()), false))
	parts := strings.SplitAfterN(n.shape, hole, field+2)
	parts[field] += v.digits[v.width:v.width+1] + hole
	n.shape = strings.Join(parts, "")
}
