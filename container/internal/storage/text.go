package storage

import "strings"

// Brief returns text as one line, cut to a length that a panel can show.
func Brief(text string) string {
	const maxLength = 4096
	if len(text) > maxLength {
		text = strings.ToValidUTF8(text[:maxLength], "") + "…"
	}
	return strings.Join(strings.Fields(text), " ")
}
