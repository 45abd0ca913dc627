// Package printable keeps text that came from a file from being obeyed by a
// terminal, or from breaking the XML of a plot.
package printable

import (
	"strings"
	"unicode"
)

// Rune reports whether r is neither a control code nor a change of direction.
func Rune(r rune) bool { return !unicode.IsControl(r) && !unicode.Is(unicode.Bidi_Control, r) }

// Line returns text with a space in place of each rune that is not printable.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if Rune(r) {
			return r
		}
		return ' '
	}, text)
}

// Lines is [Line], but keeps the line breaks.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Line(line)
	}
	return strings.Join(lines, "\n")
}
