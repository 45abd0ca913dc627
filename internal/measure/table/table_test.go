package table

import (
	"math"
	"strings"
	"testing"
)

func TestCellsOpenAsTheyWereMeant(t *testing.T) {
	for _, c := range []struct {
		cell Cell
		want string
	}{
		{Text("=A1"), "a\n'=A1\n"},
		{Text(" @SUM(A1)"), "a\n' @SUM(A1)\n"},
		{Text("-tip"), "a\n'-tip\n"},
		{Text("x;=1+1"), "a\nx;'=1+1\n"},
		{Text(`left, "big"`), "a\n\"left, \"\"big\"\"\"\n"},
		{Text("Düse"), "\ufeffa\nDüse\n"},
		{Number(-0.25), "a\n-0.25\n"},
		{Number(math.Copysign(0, -1)), "a\n0\n"},
		{Number(math.NaN()), "a\n\n"},
		{Whole(-5417), "a\n-5417\n"},
	} {
		s := New("a")
		s.Add(c.cell)
		var text strings.Builder
		if err := s.Write(&text); err != nil || text.String() != c.want {
			t.Errorf("got %q, %v, want %q", &text, err, c.want)
		}
	}
}
