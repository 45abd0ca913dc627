//go:build !race

package cli

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.org/jlx/internal/imaging/generate"
)

func TestDropImpactJobMeasuresGravity(t *testing.T) {
	events := measuredJSON[[]event](t, "events gen:demo,size=128x96,frames=20000")
	if len(events) == 0 || events[0].First < -80 || events[0].First > -55 || events[0].Last < 100 || events[0].Last > 1500 {
		t.Errorf("the impact at frame 0 was found as %v", events)
	}

	const name = "gen:demo,size=512x384,frames=20000"
	truth, err := generate.DemoOf(name)
	if err != nil {
		t.Fatal(err)
	}
	x, y, _ := truth.Drop(-55)
	c := trackedColumns(t, fmt.Sprintf("%s --frames -55:-1 --at %.0f,%.0f --scale %g --smooth 55", name, x, y, truth.MillimetresPerPixel()))
	if g := stat.Mean(c["ay"], nil); len(c["ay"]) != 55 || !(math.Abs(g/9.81-1) < 0.005) {
		t.Errorf("%.4f m/s² from %d frames", g, len(c["ay"]))
	}
}
