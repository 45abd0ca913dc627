package motion

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func steady(frames int) *frame.Info { return scene.Grey(1, 1, frames).Film(nil).Info() }

func traced(t *testing.T, info *frame.Info, noise float64, place func(float64) (x, y float64)) *Motion {
	t.Helper()
	m, err := Of(info, scene.Traced(info, noise, place), gauge.Scale{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// bounce gives the height and speed of a ball that lands at 3,000 pixels a
// second, stays in contact for a while, and leaves at 2,100.
func bounce(t, contact float64) (y, v float64) {
	const g, in, out = 20000, 3000, -2100
	switch {
	case t < 0:
		return in*t + g*t*t/2, in + g*t
	case t < contact:
		return in*t + (out-in)*t*t/(2*contact), in + (out-in)*t/contact
	}
	t -= contact
	return (in+out)*contact/2 + out*t + g*t*t/2, out + g*t
}

func TestBounceSpeedsAreRightWithNoRinging(t *testing.T) {
	for _, width := range []int{5, DefaultSmoothing, 61} {
		for _, c := range []struct{ impact, contact float64 }{{0.1003, 0}, {0.1005, 0}, {0.1009, 0}, {0.1002, 0.004}} {
			m := traced(t, steady(200), 0.02, func(t float64) (x, y float64) {
				y, _ = bounce(t-c.impact, c.contact)
				return 0, y
			}).Smoothed(width)
			for i, got := range m.Y.Smooth[Velocity] {
				since := m.Seconds[i] - c.impact
				_, want := bounce(since, c.contact)
				touching := since > -0.001 && since < c.contact+0.001 && c.contact > 0
				if math.Abs(got-want) > 0.03*3000 && !touching || got > 3090 || got < -2190 {
					t.Errorf("%d frames, %+v: speed %.0f in frame %d, want %.0f", width, c, got, i, want)
				}
			}
		}
	}
}

func TestOneSlipIsNoImpact(t *testing.T) {
	for slipped := range 8 {
		m := traced(t, steady(60), 0.012, func(t float64) (x, y float64) { return 1000 * t, 0 })
		m.X.Measured[slipped] += 0.1
		for i, vx := range m.Smoothed(0).X.Smooth[Velocity] {
			if math.Abs(vx-1000) > 15 {
				t.Errorf("a slip in frame %d gives a speed of %.0f in frame %d", slipped, vx, i)
			}
		}
	}
}

func fall(t float64) (x, y float64) { return 300 * t, 9810 * t * t / 2 }

func TestMissingFramesUseTheRealIntervals(t *testing.T) {
	info := scene.Without(scene.Grey(1, 1, 100).Film(nil), func(i int) bool { return i%7 == 3 || i > 40 && i < 55 }).Info()
	m := traced(t, info, 0, fall).Smoothed(DefaultSmoothing)
	for i, at := range m.Seconds {
		vx, vy, ay := m.X.Smooth[Velocity][i], m.Y.Smooth[Velocity][i], m.Y.Smooth[Acceleration][i]
		if math.Abs(vx-300)+math.Abs(vy-9810*at)+math.Abs(ay-9810) > 1e-3 {
			t.Fatalf("frame %d: velocity %g,%g and acceleration %g", m.Fixes[i].Frame, vx, vy, ay)
		}
	}
}

func TestMoreSmoothingGivesLessNoise(t *testing.T) {
	previous := math.Inf(1)
	for _, width := range []int{3, 9, 27, 81} {
		var squares float64
		for _, a := range traced(t, steady(400), 0.03, fall).Smoothed(width).Y.Smooth[Acceleration] {
			squares += (a - 9810) * (a - 9810)
		}
		if !(squares < previous/25) {
			t.Errorf("%d frames leave %g, after %g", width, squares, previous)
		}
		previous = squares
	}
}

func TestStandardErrorIsTheRealScatterOfFits(t *testing.T) {
	for order, want := range map[Order]float64{Velocity: 300, Acceleration: 9810} {
		var squares float64
		for frames := 50; frames < 250; frames++ {
			fit, err := traced(t, steady(frames), 0.05, fall).Fit(marks.Fit{Of: map[Order]marks.Fitted{Velocity: marks.FitSpeed, Acceleration: marks.FitAcceleration}[order], Last: 999})
			if err != nil || fit.Poor && order == Acceleration || !fit.Poor && order == Velocity {
				t.Fatalf("%v: %+v, %v", order, fit, err)
			}
			q := map[Order]gauge.Quantity{Velocity: fit.X, Acceleration: fit.Size}[order]
			squares += math.Pow((q.Value-want)/q.Uncertainty, 2) / 200
		}
		if squares < 0.75 || squares > 1.35 {
			t.Errorf("%v: errors are %.2f standard errors", order, math.Sqrt(squares))
		}
	}
}

func TestFitTakesOnlyItsRange(t *testing.T) {
	m := traced(t, steady(50), 0, fall)
	if fit, err := m.Fit(marks.Fit{Of: marks.FitAcceleration, First: 10, Last: 20}); err != nil || fit.Frames != 11 {
		t.Errorf("got %+v, %v", fit, err)
	}
	if _, err := m.Fit(marks.Fit{Of: marks.FitAcceleration, First: 10, Last: 12}); err == nil {
		t.Error("three frames gave a standard error")
	}
}

func TestTableLeavesWhatIsUnknownEmpty(t *testing.T) {
	track := scene.Traced(steady(2), 0, func(t float64) (x, y float64) { return 1000 * t, 4 })
	track.Name, track.Lost = "=A1", []frame.Number{2}
	m, _ := Of(steady(3), track, gauge.Scale{MetresPerPixel: 0.5})
	var text strings.Builder
	if err := Table(m.Smoothed(5)).Write(&text); err != nil {
		t.Fatal(err)
	}
	const want = "frame,time_s,x,y,vx,vy,ax,ay,quality,lost,track,angle_deg,angular_rate_deg_s,speed\n" +
		"0,0,0,2,500,0,,,1,0,'=A1,,,500\n1,0.001,0.5,2,500,0,,,1,0,'=A1,,,500\n2,0.002,,,,,,,0,1,'=A1,,,\n"
	if text.String() != want {
		t.Errorf("got\n%s", &text)
	}
}

// valuesAt writes a chart's label, and the value of each line in a frame.
func valuesAt(c chart.Chart, index int) string {
	var values []string
	for _, line := range chart.Stack(c).Columns() {
		values = append(values, fmt.Sprintf("%s %.4g", line.Name, line.At(c.Frames.Value(index))))
	}
	return c.YLabel + ": " + strings.Join(values, "   ")
}

func TestSmallMotionIsPlottedFromItsStart(t *testing.T) {
	for speed, want := range map[float64]string{1000: "Position (px): x 202   y 50", 10: "Displacement (px): x 0.02   y 0"} {
		c := traced(t, steady(50), 0, func(t float64) (x, y float64) { return 200 + speed*t, 50 }).Smoothed(5).graph(Position, nil).chart()
		if got := valuesAt(c, 2); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPositionsThatShareAPlotAreAllDisplacementsIfOneIs(t *testing.T) {
	at := func(speed float64) *Motion {
		return traced(t, steady(50), 0, func(t float64) (x, y float64) { return 200 + speed*t, 50 }).Smoothed(5)
	}
	c := Chart(Treatment{}, at(1000), at(10))
	if got := valuesAt(c, 2); !strings.HasPrefix(got, "Displacement (px): Track 1 x 2 ") || !strings.Contains(got, "Track 2 x 0.02 ") {
		t.Errorf("got %q", got)
	}
}

func TestUnknownRateIsNeverAssumed(t *testing.T) {
	if _, err := Of(&frame.Info{Frames: 9, Timeline: frame.Steady{}}, marks.Track{}, gauge.Scale{}); !errors.Is(err, gauge.ErrUnknownRate) {
		t.Errorf("got %v", err)
	}
}
