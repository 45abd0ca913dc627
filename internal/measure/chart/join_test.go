package chart

import (
	"math"
	"strings"
	"testing"

	"example.org/jlx/frame"
)

func TestJoinedChartsShareTheFirstOnesUnits(t *testing.T) {
	info := &frame.Info{Frames: 3000, Timeline: frame.Steady{Rate: 1000}}
	over := func(r frame.Range, unit string, perUnit float64, values ...float64) Chart {
		c := OverFrames("Distance", "Distance ("+unit+")", info, r)
		c.Unit, c.PerUnit, c.Series = unit, perUnit, []Series{{Y: values, Colour: Colour(0)}}
		for i := range values {
			c.Series[0].X = append(c.Series[0].X, c.Frames.Value(r.First+i))
		}
		return c
	}
	c := Join(Named{Name: "=a", Chart: over(frame.Range{First: 7, Last: 9}, "mm", 1000, 1, math.NaN(), 3)},
		Named{Name: "b", Chart: over(frame.Range{First: 9, Last: 2999}, "m", 1, 2, 4)})
	var text strings.Builder
	if err := Stack(c).WriteCSV(t.Context(), &text, info, nil); err != nil {
		t.Fatal(err)
	}
	const want = "frame,time_s,'=a (mm),b (mm)\n7,0.007,1,\n8,0.008,,\n9,0.009,3,2000\n10,0.01,,4000\n"
	if text.String() != want || c.Series[0].Colour == c.Series[1].Colour {
		t.Errorf("got\n%s", &text)
	}
}

func TestZoomFitsTheYAxisToWhatIsInView(t *testing.T) {
	p := Stack(Chart{Series: []Series{{X: []float64{0, 1, 2, 3, 4, 5}, Y: []float64{900, 1, 2, 3, 4, 900}}}})
	p.Zoom = Span{1.5, 3.5}
	if _, area := drawn(p, 300, 120, 1); area.Shown != p.Zoom || area.Lanes[0].Range.To > 5 {
		t.Errorf("got %+v", area)
	}
}
