package scene

import (
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

func (p *Painter) drawScale(s *Scene) {
	if s.Marks.Style.NoCalibration {
		return
	}
	p.drawCalibration(s)
	if scale := s.Input.Scale; s.Marks.Axes != nil && scale.Check() == nil {
		origin, x := scale.XAxis()
		p.drawAxes(scale, origin, x, marks.Point{X: x.Y, Y: -x.X})
	}
}

// drawCalibration draws the line or the rectangle that sets the scale, if there is one.
func (p *Painter) drawCalibration(s *Scene) {
	switch c, scale := s.Marks.Calibration, s.Input.Scale; {
	case !s.Marks.IsCalibrated() || scale.Check() != nil:
	case c.IsZero():
		p.drawPlane(scale, s.Marks.Plane)
	default:
		p.Shape(analysis.Polyline, []marks.Spot{{Point: c.From}, {Point: c.To}}, scaleColour)
		p.Caption(p.filtered(c.From.Add(c.To).Scale(0.5)), scale.FormatLength(c.Metres), scaleColour)
	}
}

// drawPlane draws the rectangle with a grid, bent as the lens bends it. A wrong corner or lens then shows.
func (p *Painter) drawPlane(scale gauge.Scale, plane marks.Plane) {
	const cells, pieces, leastUnitForGrid = 4, 16, 0.75
	x, y := scale.Flat(plane.Corners[1]), scale.Flat(plane.Corners[3])
	at := func(across, along marks.Point) marks.Point { return p.filtered(scale.Recorded(across.Add(along))) }
	// On a small picture all but the outline would hide the scene, unless a tool is being aimed.
	roomy := p.Aiming || unitFor(p.area) >= leastUnitForGrid
	for line := range cells + 1 {
		width, c := float32(1), faded(scaleColour, 0x70)
		if line%cells == 0 {
			width, c = lineWidth, scaleColour
		} else if !roomy {
			continue
		}
		for _, sides := range [2][2]marks.Point{{x, y}, {y, x}} {
			for piece := range pieces + 1 {
				p.extend(at(sides[0].Scale(float64(line)/cells), sides[1].Scale(float64(piece)/pieces)), true)
			}
			p.surface.Path(p.takePath(), width, c)
		}
	}
	if !roomy {
		return
	}
	for _, corner := range plane.Corners {
		p.Shape(analysis.Polyline, []marks.Spot{{Point: corner}}, scaleColour)
	}
	p.Caption(at(x.Scale(0.5), marks.Point{}), scale.FormatLength(plane.Width), scaleColour)
	p.Caption(at(marks.Point{}, y.Scale(0.5)), scale.FormatLength(plane.Height), scaleColour)
	if scale.Axes == nil {
		p.drawAxes(scale, marks.Point{}, x.Scale(1/plane.Width), y.Scale(1/plane.Height))
	}
}

// drawAxes takes the origin, and a step of 1 along each axis, among the points of [gauge.Scale.Flat].
func (p *Painter) drawAxes(scale gauge.Scale, origin, x, y marks.Point) {
	const length = 56
	from := p.filtered(scale.Recorded(origin))
	for i, direction := range [2]marks.Point{x, y} {
		step := p.filtered(scale.Recorded(origin.Add(direction.Scale(scale.Pixel())))).Sub(from)
		tip := from.Add(step.Scale(p.pixelsIn(length) / step.Length()))
		p.surface.Arrow(p.at(from), p.at(tip), lineWidth, scaleColour)
		p.Caption(tip, "xy"[i:i+1], scaleColour)
	}
}
