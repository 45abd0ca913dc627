package motion

import (
	"math"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/testkit/scene"
	"example.org/jlx/internal/workspace/marks"
)

func TestFarEndOfAnObliqueViewIsSmoothedLikeTheRest(t *testing.T) {
	const speed = 20
	info := &frame.Info{Frames: 100, Timeline: frame.Steady{Rate: 1000}}
	scale := gauge.ScaleOf(marks.Set{Plane: marks.Plane{Corners: [4]marks.Point{{Y: 150}, {X: 900}, {X: 900, Y: 500}, {Y: 350}}, Width: 2, Height: 1}}, info)
	m, err := Of(info, scene.Traced(info, 0.05, func(seconds float64) (x, y float64) {
		p := scale.Recorded(marks.Point{X: speed * seconds, Y: 0.3})
		return p.X, p.Y
	}), scale)
	if err != nil {
		t.Fatal(err)
	}
	for i, vx := range m.Smoothed(0).X.Smooth[Velocity] {
		if math.Abs(vx/speed-1) > 0.005 {
			t.Errorf("frame %d: %v", i, vx)
		}
	}
}
