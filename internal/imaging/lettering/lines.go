package lettering

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lines breaks a text at its newlines, and wherever it would be wider than room: between
// words, if it can. Other control characters become spaces.
func (f *Face) Lines(text string, room int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for text = strings.TrimSpace(text); text != ""; {
			var line string
			line, text = f.CutLine(text, room)
			if !yield(line) {
				return
			}
		}
	}
}

// CutLine is one step of [Face.Lines]. Unlike that, it lets a caller's text stay on its stack.
func (f *Face) CutLine(text string, room int) (line, rest string) {
	end := f.lineEnd(text, room)
	return strings.Map(controlToSpace, text[:end]), strings.TrimSpace(text[end:])
}

func controlToSpace(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

// lineEnd returns how much of text fits on a line.
func (f *Face) lineEnd(text string, room int) int {
	space, width := 0, 0
	for i, r := range text {
		width += f.Advance(controlToSpace(r))
		switch {
		case r == '\n':
			return i
		case r == ' ':
			space = i
		case width > room && space > 0:
			return space
		case width > room:
			_, first := utf8.DecodeRuneInString(text)
			return max(i, first)
		}
	}
	return len(text)
}
