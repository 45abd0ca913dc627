package spectrum

import (
	"math"
	"testing"

	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/testkit/scene"
)

func TestAPeaksFilterHoldsItAloneAndMakesItPlain(t *testing.T) {
	info := scene.Grey(64, 64, 2000).Film(nil).Info()
	in := analysis.Input{Info: info, ToFiltered: filter.Identity, Track: scene.Traced(info, 0.001, func(t float64) (x, y float64) {
		return 0.05*tone(t, 137.3) + 0.5*tone(t, 20), 0.01 * tone(t, 143.3)
	})}
	for clicked, want := range map[float64]string{136: "magnify=135.3:139.3,40", 25: "magnify=19:21,4", 400: "magnify=141.3:145.3,200"} {
		if spec, _, err := Magnifier(in, clicked); err != nil || spec.String() != want {
			t.Errorf("a click at %v Hz gives %v (%v), want %s", clicked, spec, err, want)
		}
	}
	in.Track.Fixes = in.Track.Fixes[500:]
	if spec, peak, err := Magnifier(in, 20); err != nil || spec.Values()[2] != "500:1999" || math.Abs(peak.Hz-20) > 0.1 {
		t.Errorf("a part of the frames gives %v and %v (%v)", spec, peak, err)
	}
}
