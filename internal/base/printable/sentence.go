package printable

import (
	"strings"
	"unicode"

	"example.org/jlx/internal/base/filename"
)

// Sentence writes an error for the screen, or nothing for nil.
func Sentence(err error) string {
	if err == nil {
		return ""
	}
	return AsSentence(err.Error())
}

// AsSentence leaves the case of a first word that may be a file's name.
func AsSentence(text string) string {
	first, _, _ := strings.Cut(text, " ")
	if first != "" && !strings.ContainsFunc(first, func(r rune) bool { return !unicode.IsLower(r) || r > unicode.MaxASCII }) {
		text = Capitalised(text)
	}
	return strings.TrimSuffix(text, ".") + "."
}

// Capitalised is for a word in ASCII.
func Capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// InSentence lowers the capital that a title begins with, unless it begins an abbreviation. Names within keep their case.
func InSentence(title string) string {
	letters := []rune(title)
	if len(letters) > 1 && !unicode.IsUpper(letters[1]) {
		letters[0] = unicode.ToLower(letters[0])
	}
	return string(letters)
}

// FileName leaves of a user's text the words that are safe in a file's name on any
// system, joined by dashes. It may be empty.
func FileName(text string) string {
	const longest = 60
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := []rune(strings.Join(words, "-"))
	return filename.Fit(string(name[:min(len(name), longest)]))
}
