package gauge

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/lens"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/marks"
)

var wide = &lens.Model{Width: 640, Height: 480, Parameters: lens.Parameters{FX: 500, FY: 500, CX: 330, CY: 235, K1: -0.25, K2: 0.06, P1: 0.001},
	Errors: []lens.Parameters{{K1: 0.02, K2: -0.02}, {CX: 6}}}

// seen is where a place on an oblique wall appears, given in metres with y up.
func seen(x, y float64) (p marks.Point) {
	depth := 1 + 0.2*x + 0.05*y
	p.X, p.Y = wide.Distort(60+(420*x+20*y)/depth, 400-300*y/depth)
	return p
}

func wall() marks.Set {
	return marks.Set{Lens: wide, Plane: marks.Plane{Corners: [4]marks.Point{seen(0, 0), seen(1.5, 0), seen(1.5, 1), seen(0, 1)}, Width: 1.5, Height: 1}}
}

func expectNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-3*max(1, math.Abs(want))) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestPlaneGivesTruePositionsAreasAndDirections(t *testing.T) {
	clockwise := wall()
	c := clockwise.Plane.Corners
	clockwise.Plane.Corners = [4]marks.Point{c[3], c[2], c[1], c[0]}
	withAxes := wall()
	withAxes.Axes = new(marks.AxesThrough(seen(1, 0), seen(1, 1)))
	at := seen(1.2, 0.3)
	for name, c := range map[string]struct {
		set  marks.Set
		want marks.Point
	}{"y up": {wall(), marks.Point{X: 1.2, Y: 0.3}}, "y down": {clockwise, marks.Point{X: 1.2, Y: 0.7}}, "axes": {withAxes, marks.Point{X: 0.3, Y: -0.2}}} {
		s := ScaleOf(c.set, &frame.Info{})
		expectNear(t, name+": the position's error", s.Locate(at).Sub(c.want).Length(), 0)
		expectNear(t, name+": the way back's error", s.Recorded(s.Flat(at)).Sub(at).Length(), 0)
		expectNear(t, name+": a distance", s.Distance(at, seen(0.9, 0.7)), 0.5)
		across, up := seen(1.2001, 0.3).Sub(at), seen(1.2, 0.3001).Sub(at)
		expectNear(t, name+": a small square", s.Area(at)*math.Abs(across.Cross(up))/1e-8, 1)
		expectNear(t, name+": a diagonal", s.Direction(at, across.Add(up)), -45)
	}
}

func TestAxesHaveYUp(t *testing.T) {
	for through, want := range map[marks.Point]marks.Point{{X: 20, Y: 10}: {X: 3, Y: 4}, {X: 10}: {X: 4, Y: -3}} {
		s := Scale{Axes: new(marks.AxesThrough(marks.Point{X: 10, Y: 10}, through))}
		expectNear(t, "the error", s.Locate(marks.Point{X: 13, Y: 6}).Sub(want).Length(), 0)
	}
}

func TestSpreadIsTheScatterOfCalibrations(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	// Far outside the rectangle, the clicks count for more.
	for _, x := range []float64{0.2, 1.7} {
		distance := func(s Scale) float64 { return s.Distance(seen(x, 0.2), seen(x+0.3, 0.9)) }
		var results []float64
		for range 1000 {
			set := wall()
			set.Lens = &lens.Model{Parameters: wide.Plus(random.NormFloat64(), wide.Errors[0]).Plus(random.NormFloat64(), wide.Errors[1])}
			for i, corner := range set.Plane.Corners {
				set.Plane.Corners[i] = corner.Add(marks.Point{X: random.NormFloat64(), Y: random.NormFloat64()}.Scale(0.5))
			}
			results = append(results, distance(Scale{plane: set.Plane, lens: set.Lens}.solved()))
		}
		if ratio := stat.StdDev(results, nil) / ScaleOf(wall(), &frame.Info{}).Spread(distance); !(math.Abs(ratio-1) < 0.08) {
			t.Errorf("at x = %v the scatter is %.2f of the uncertainty", x, ratio)
		}
	}
}

func TestPointBeyondTheHorizonHasNoValue(t *testing.T) {
	road := marks.Plane{Corners: [4]marks.Point{{X: 0, Y: 400}, {X: 400, Y: 400}, {X: 300, Y: 300}, {X: 100, Y: 300}}, Width: 4, Height: 9}
	sky := marks.Measurement{Points: []marks.Spot{{Point: marks.Point{X: 200, Y: 350}}, {Point: marks.Point{X: 200, Y: 150}}}}
	q, err := ScaleOf(marks.Set{Plane: road}, &frame.Info{}).Measure(sky, Metres, func(s Scale, p []marks.Point) float64 { return s.Distance(p[0], p[1]) })
	if !errors.Is(err, ErrOffPlane) {
		t.Errorf("got %v, %v", q, err)
	}
}

func TestChosenUnitsChangeOnlyTheText(t *testing.T) {
	for _, c := range []struct {
		units string
		q     Quantity
		want  string
	}{
		{"in", Quantity{0.254, 0.00254, Metres}, "10.00 ± 0.10 in"},
		{"ft", Quantity{3.048, 0, Metres.PerSecond(1)}, "10 ft/s"},
		{"FT,mph", Quantity{4.4704, 0, Metres.PerSecond(1)}, "10 mph"},
		{"km/h", Quantity{10, 0, Metres.PerSecond(1)}, "36 km/h"},
		{"g", Quantity{98.0665, 0, Metres.PerSecond(2)}, "10 g"},
		{"ft/s2", Quantity{3.048, 0, Metres.PerSecond(2)}, "10 ft/s²"},
		{"cm", Quantity{0.01, 0, Metres.Squared()}, "100 cm²"},
		{"um", Quantity{2, 0, Metres.PerSecond(1)}, "2 m/s"},
		{"mph", Quantity{4e-6, 0, Metres.Squared()}, "4 mm²"},
		{"in", Quantity{7, 0, Pixels}, "7 px"},
	} {
		chosen, err := units.ParseChoice(c.units)
		if got := (Scale{Units: chosen}).Format(c.q); err != nil || got != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.units, got, err, c.want)
		}
	}
}

func TestSideWithoutAUnitHasTheOthers(t *testing.T) {
	for text, want := range map[string][2]float64{"400x300": {4, 3}, "2 × 1 m": {2, 1}, "2m by 1": {2, 1}, `1' x 6"`: {0.3048, 0.1524}} {
		width, height, err := ParseSize(text, "cm")
		if err != nil || math.Hypot(width-want[0], height-want[1]) > 1e-12 {
			t.Errorf("%s: got %v, %v, %v", text, width, height, err)
		}
	}
}
