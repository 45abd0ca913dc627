package gauge

import (
	"fmt"
	"math"

	"example.org/jlx/internal/workspace/marks"
)

// tilt returns the degrees from square on at which a plane's middle must be seen, to be so foreshortened.
func (s Scale) tilt() float64 {
	middle := s.planeMiddle()
	across, down := s.Step(middle, marks.Point{X: 1}).Scale(1/s.Aspect()), s.Step(middle, marks.Point{Y: 1})
	// The sum and the difference of the greatest and the least stretch.
	squares, area := across.Dot(across)+down.Dot(down), math.Abs(across.Cross(down))
	sum, difference := math.Sqrt(squares+2*area), math.Sqrt(max(0, squares-2*area))
	return math.Acos((sum-difference)/(sum+difference)) * 180 / math.Pi
}

// PlaneDoubt returns sentences on a rectangle whose sides may have been given wrongly, or nothing.
func (s Scale) PlaneDoubt() string {
	const oblique, steep = 25, 60
	if s.plane.IsZero() {
		return ""
	}
	swapped := s
	swapped.plane.Width, swapped.plane.Height = s.plane.Height, s.plane.Width
	tilt := s.tilt()
	text := fmt.Sprintf("The rectangle's sides mean that it is seen %.0f° from square on. If it is not, ", tilt)
	switch {
	case tilt > oblique && swapped.solved().tilt() < tilt-1:
		return text + "they may be swapped."
	case tilt > steep:
		return text + "check their lengths."
	}
	return ""
}
