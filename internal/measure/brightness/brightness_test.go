package brightness

import (
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/testkit/fixture"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestRegionIsTheMeanOfItsSamplesInThePicture(t *testing.T) {
	ramp := fixture.NewSource(frame.Layout{Width: 12, Height: 12, Bits: 12, Pixel: frame.RGB}, 9, 100, func(index int, f *frame.Frame) error {
		for i := range 144 * 3 {
			x, y, channel := i%12, i/12%12, i/144
			f.SetSample(x, y, channel, uint16(2000+5*x+10*y+index+20*channel))
		}
		return nil
	})
	in := analysis.Input{Stream: scene.Open(t, ramp), Info: ramp.Info(), ToFiltered: filter.Identity, Range: frame.Range{Last: 1},
		Measurement: marks.Measurement{Points: []marks.Spot{{Point: marks.Point{X: 20, Y: 2.2}}, {Point: marks.Point{X: 9}}}}}
	r, err := View.Compute(t.Context(), in)
	if err != nil || r.Answer.Value != 2080.5 {
		t.Fatalf("got %+v, %v", r, err)
	}
	var csv strings.Builder
	series, _ := r.Table(t.Context(), in)
	if err := series.Write(&csv); err != nil || csv.String() != "frame,time_s,mean\n0,0,2080\n1,0.01,2081\n" {
		t.Errorf("got %q, %v", csv.String(), err)
	}
}
