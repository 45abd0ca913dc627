package gauge

import (
	"math"
	"testing"
)

func TestParseLength(t *testing.T) {
	for text, want := range map[string]float64{
		"50": 0.05, "50 mm": 0.05, "2,5cm": 0.025, "1 M": 1, "20 um": 2e-5, "2 in": 0.0508,
		"": 0, "0": 0, "-3 mm": 0, "5 furlongs": 0, "1,000 mm": 0, "inf": 0,
	} {
		if got, err := ParseLength(text, ""); math.Abs(got-want) > 1e-15 || (err != nil) != (want == 0) {
			t.Errorf("%q: got %g, %v", text, got, err)
		}
	}
}
