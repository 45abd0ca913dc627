package geometry

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

var (
	info  = &frame.Info{Frames: 100, Timeline: frame.Steady{First: -50, Rate: 2000}}
	ruler = marks.Calibration{To: marks.Point{Y: 200}, Metres: 0.02}
)

func spot(n frame.Number, x, y float64) marks.Spot {
	return marks.Spot{Frame: n, Point: marks.Point{X: x, Y: y}}
}

var measurements = map[string]marks.Measurement{
	"5.000 ± 0.073 mm":  {Kind: "distance", Points: []marks.Spot{spot(0, 0, 0), spot(0, 30, 40)}},
	"45.00 ± 0.41°":     {Kind: "angle", Points: []marks.Spot{spot(0, 100, 0), spot(0, 0, 0), spot(0, 100, 100)}},
	"4.000 ± 0.020 m/s": {Kind: "speed", Points: []marks.Spot{spot(5, 0, 0), spot(-5, 0, 200)}},
}

func TestUncertaintyIsTheScatterOfHandPlacedPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	shake := func(p marks.Point) marks.Point {
		return p.Add(marks.Point{X: random.NormFloat64(), Y: random.NormFloat64()}.Scale(0.5))
	}
	for want, m := range measurements {
		q, err := measure(marks.Set{Calibration: ruler}, info, m)
		if err != nil || q.String() != want {
			t.Errorf("got %v, %v, want %s", q, err, want)
		}
		const trials = 4000
		var squares float64
		for range trials {
			set := marks.Set{Calibration: marks.Calibration{From: shake(ruler.From), To: shake(ruler.To), Metres: ruler.Metres}}
			shaken := marks.Measurement{Kind: m.Kind}
			for _, p := range m.Points {
				shaken.Points = append(shaken.Points, marks.Spot{Frame: p.Frame, Point: shake(p.Point)})
			}
			r, _ := measure(set, info, shaken)
			squares += (r.Value - q.Value) * (r.Value - q.Value) / trials
		}
		if ratio := math.Sqrt(squares) / q.Uncertainty; math.Abs(ratio-1) > 0.05 {
			t.Errorf("%s: the scatter is %.2f of the uncertainty", m.Kind, ratio)
		}
	}
}

func TestImpossibleMeasurementsAreRefused(t *testing.T) {
	speed := measurements["4.000 ± 0.020 m/s"]
	if _, err := measure(marks.Set{}, &frame.Info{Frames: 100, Timeline: frame.Steady{First: -50}}, speed); !errors.Is(err, gauge.ErrUnknownRate) {
		t.Errorf("with no rate: %v", err)
	}
	for _, m := range []marks.Measurement{
		{Kind: "speed", Points: []marks.Spot{spot(1, 0, 0), spot(1, 5, 5)}},
		{Kind: "speed", Points: []marks.Spot{spot(1, 0, 0), spot(999, 5, 5)}},
		{Kind: "angle", Points: []marks.Spot{spot(0, 1, 1), spot(0, 1, 1), spot(0, 5, 5)}},
	} {
		if q, err := measure(marks.Set{}, info, m); err == nil {
			t.Errorf("%+v gave %v", m, q)
		}
	}
}

func measure(set marks.Set, info *frame.Info, m marks.Measurement) (gauge.Quantity, error) {
	of := map[marks.Kind]func(analysis.Input) (gauge.Quantity, error){"distance": Distance, "angle": Angle, "speed": Speed}
	return of[m.Kind](analysis.Input{Measurement: m, Scale: gauge.ScaleOf(set, info), Info: info})
}
