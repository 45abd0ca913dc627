// Package natural orders names as a person does: shot2 before shot10.
package natural

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Compare orders runs of digits by their values, and letters without regard to case.
// Only equal texts compare as equal.
func Compare(a, b string) int { return cmp.Or(compareFolded(a, b), strings.Compare(a, b)) }

func compareFolded(a, b string) int {
	for a != "" && b != "" {
		order, lengthA, lengthB := 0, digits(a), digits(b)
		if lengthA > 0 && lengthB > 0 {
			x, y := strings.TrimLeft(a[:lengthA], "0"), strings.TrimLeft(b[:lengthB], "0")
			order = cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y))
		} else {
			var x, y rune
			x, lengthA = utf8.DecodeRuneInString(a)
			y, lengthB = utf8.DecodeRuneInString(b)
			order = cmp.Compare(unicode.ToLower(x), unicode.ToLower(y))
		}
		if order != 0 {
			return order
		}
		a, b = a[lengthA:], b[lengthB:]
	}
	return cmp.Compare(len(a), len(b))
}

// digits returns how many a text begins with.
func digits(text string) (n int) {
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}
