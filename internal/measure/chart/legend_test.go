package chart

import "testing"

func TestCountIsReadWithoutDecimals(t *testing.T) {
	for _, c := range []struct {
		other      float64
		unit, want string
	}{{20, "", "50"}, {20.5, "", "50.00"}, {20, "mm", "50.00 mm"}} {
		line := Series{X: []float64{0, 1}, Y: []float64{50, c.other}}
		if got := readingOf(line, c.unit, Span{}).value(50); got != c.want {
			t.Errorf("beside %v: %q, want %q", c.other, got, c.want)
		}
	}
}
