package cli

import (
	"math"
	"os"
	"strings"
	"testing"
)

func TestMeasurePrintsTheShapes(t *testing.T) {
	twoDiscs(t)
	writeFile(t, "r.json", []byte(`{"version": 3, "marks": {"calibration": {"from": {}, "to": {"x": 100}, "metres": 0.1}, "measurements": [
		{"kind": "outline", "name": "drop", "points": [{"frame": 3, "x": 32, "y": 20}]},
		{"kind": "objects", "name": "spray", "points": [{}, {"x": 95, "y": 55}]},
		{"kind": "front", "name": "edge", "points": [{"x": 5, "y": 20}, {"x": 90, "y": 20}]}]}}`))
	got := measuredJSON[[]entry](t, "measure s.jlx --recipe r.json --csv out")
	for i, want := range []struct {
		value float64
		unit  string
		rows  int
	}{{0.02, "m", 8}, {2, "objects", 16}, {4, "m/s", 8}} {
		e := got[i]
		text, _ := os.ReadFile(e.CSV)
		if e.Value == nil || math.Abs(*e.Value/want.value-1) > 0.005 || e.Unit != want.unit || e.Problem != "" || strings.Count(string(text), "\n") != want.rows+1 {
			t.Errorf("got %+v with %s", e, text)
		}
	}
}
