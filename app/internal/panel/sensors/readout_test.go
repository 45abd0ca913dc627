//go:build !nogui

package sensors

import (
	"math"
	"testing"

	"example.org/jlx/internal/base/sensor"
)

func TestReadoutGivesFiveDigitsOrADash(t *testing.T) {
	trace := sensor.Trace{Channel: sensor.Channel{Unit: "g", Times: sensor.Times{Interval: 1}, Values: []float64{0.05243, 1, 2, 101325}}}
	for seconds, want := range map[float64]string{0: "0.052430 g", 1.5: "1.5000 g", 3: "101325 g", 9: "–", math.NaN(): "–"} {
		if got := valueOf(trace, seconds); got != want {
			t.Errorf("at %v s it reads %q, want %q", seconds, got, want)
		}
	}
}
