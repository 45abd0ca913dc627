package analyses

import (
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestOnlyWhatRestsOnMagnifiedMotionIsDoubted(t *testing.T) {
	src := scene.Vibrating(16, 16, 20)
	spec, _ := filter.Parse("magnify=100:200,40")
	chain, err := filter.Apply(t.Context(), scene.Open(t, src), filter.Specs{spec}, filter.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer chain.Close()
	before := scene.Traced(src.Info(), 0.01, func(float64) (x, y float64) { return 8, 8 })
	under := track.Recorded(before, chain.Map)
	region := marks.Measurement{Kind: "region", Points: []marks.Spot{{}, {Point: marks.Point{X: 9, Y: 9}}}}
	for _, c := range []struct {
		name    string
		mark    Mark
		filters filter.Map
		doubted bool
	}{
		{"a track from before the filter", Mark{Kind: Named("track"), Track: before}, chain.Map, false},
		{"a track from under it, once it is off", Mark{Kind: Named("track"), Track: under}, filter.Identity, true},
		{"a region under it", OfMeasurement(region), chain.Map, true},
		{"a region without it", OfMeasurement(region), filter.Identity, false},
	} {
		r := c.mark.Report(t.Context(), analysis.Input{Stream: chain.Stream, Info: src.Info(), ToFiltered: c.filters, Range: frame.Range{Last: 19}})
		if r.Err != nil || strings.Contains(r.Doubt, "magnified") != c.doubted {
			t.Errorf("%s: the doubt is %q (%v)", c.name, r.Doubt, r.Err)
		}
	}
}

func TestSpeedClickedUnderAFilterThatAltersMotionIsDoubted(t *testing.T) {
	info := &frame.Info{Frames: 9, Timeline: frame.Steady{Rate: 1000}}
	speed := marks.Measurement{Kind: "speed", Points: []marks.Spot{{}, {Frame: 4, Point: marks.Point{X: 9}}}}
	magnified, stabilized := speed, speed
	magnified.Magnified, stabilized.Stabilized = true, "0,0,8,8"
	for want, m := range map[string]marks.Measurement{"magnified": magnified, "stabilized": stabilized, "": speed} {
		r := OfMeasurement(m).Report(t.Context(), analysis.Input{Info: info, ToFiltered: filter.Identity})
		if r.Err != nil || !strings.Contains(r.Doubt, want) || (r.Doubt == "") != (want == "") {
			t.Errorf("%q: the doubt is %q (%v)", want, r.Doubt, r.Err)
		}
	}
}
