package printable

import "testing"

func TestControlCodesBecomeSpaces(t *testing.T) {
	const text = "é\x1b[2J\u009b\u202e\r\nµ\xff"
	if got, want := Line(text), "é [2J    µ\ufffd"; got != want {
		t.Errorf("Line gives %q, want %q", got, want)
	}
	if got, want := Lines(text), "é [2J   \nµ\ufffd"; got != want {
		t.Errorf("Lines gives %q, want %q", got, want)
	}
}
