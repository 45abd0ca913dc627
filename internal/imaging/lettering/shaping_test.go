package lettering

import (
	"slices"
	"testing"
)

func TestLinesBreakBetweenWordsAndFitTheirRoom(t *testing.T) {
	face := GoMedium.NewFace(20)
	room := face.Width("one two") + 1
	for text, want := range map[string][]string{
		"one two three":       {"one two", "three"},
		" one\ntwo\tx \n":     {"one", "two x"},
		"0000000000":          {"000000", "0000"},
		"\n \n":               nil,
		"one\x1b[31m\x00 two": {"one [31", "m  two"},
	} {
		if got := slices.Collect(face.Lines(text, room)); !slices.Equal(got, want) {
			t.Errorf("%q is broken into %q, want %q", text, got, want)
		}
	}
}

func TestOnlyWhatNoFontHasIsMissing(t *testing.T) {
	// Unicode will never assign U+FDD0.
	if got := GoMedium.Missing("Ø 5 µm, Ωμέγα, Жук\n\u200d\ufdd0\ufdd0"); !slices.Equal(got, []rune{0xfdd0}) {
		t.Errorf("got %q", got)
	}
}

func TestLineThatBeginsInHebrewRunsFromRightToLeft(t *testing.T) {
	setter := typesetterFor(GoMedium)
	defer setter.Unlock()
	for text, want := range map[string][]int{"ab אב": {0, 1, 2, 4, 3}, "אב ab": {3, 4, 2, 1, 0}} {
		var got []int
		for _, run := range setter.shape([]rune(text), 20) {
			for _, g := range run.Glyphs {
				got = append(got, g.TextIndex())
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("from left to right, %q has the characters %v, want %v", text, got, want)
		}
	}
}

func TestAccentStandsOnItsLetter(t *testing.T) {
	face := GoMedium.NewFace(40)
	top := func(g glyph) int {
		return g.mask.Rect.Min.Y + slices.IndexFunc(g.mask.Pix, func(coverage byte) bool { return coverage > 0 })/g.mask.Stride
	}
	if bare, accented := face.glyph('e'), face.shaped("e\u0301"); face.Width("e\u0301") != bare.advance || top(accented) > top(bare)-4 {
		t.Errorf("with an accent it is %d wide and reaches %d, and without %d and %d", accented.advance, top(accented), bare.advance, top(bare))
	}
}
