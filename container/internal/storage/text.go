package storage

import (
	"strings"
	"unicode"
)

// Printable returns text with spaces in place of its control codes, which a
// terminal would obey.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, text)
}

// Brief returns text as one line, cut to a length that a panel can show.
func Brief(text string) string {
	const maxLength = 4096
	if len(text) > maxLength {
		text = strings.ToValidUTF8(text[:maxLength], "") + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}
