//go:build !nogui

package measure

import (
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/picture"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/workspace/marks"
)

// drawScale draws the axes, and the calibration while it may be of interest.
func (m *measurer) drawScale(o picture.Overlay) {
	set := m.marks()
	showsCalibration := set.IsCalibrated() && m.Tabs.IsShowing(m.panel.tab)
	if !showsCalibration && set.Axes == nil {
		return
	}
	scale := o.Recording.Scale()
	if scale.Check() != nil {
		return
	}
	if c := set.Calibration; showsCalibration && !c.IsZero() {
		drawShape(o, analysis.Polyline, []marks.Spot{{Point: c.From}, {Point: c.To}}, look.Warning)
		o.Caption(o.FromRecorded(c.From.Add(c.To).Scale(0.5)), scale.FormatLength(c.Metres), look.Warning)
	} else if showsCalibration {
		drawPlane(o, scale, set.Plane)
	}
	if set.Axes != nil {
		origin, x := scale.XAxis()
		drawAxes(o, scale, origin, x, marks.Point{X: x.Y, Y: -x.X})
	}
}

// drawPlane draws the rectangle with a grid, bent as the lens bends it. A wrong corner or lens then shows.
func drawPlane(o picture.Overlay, scale gauge.Scale, plane marks.Plane) {
	const cells, pieces = 4, 16
	x, y := scale.Flat(plane.Corners[1]), scale.Flat(plane.Corners[3])
	at := func(across, along float64) marks.Point {
		return o.FromRecorded(scale.Recorded(x.Scale(across).Add(y.Scale(along))))
	}
	for line := range cells + 1 {
		place, width, ink := float64(line)/cells, float32(1), look.Alpha(look.Warning, 0x70)
		if line%cells == 0 {
			width, ink = 1.5, look.Warning
		}
		for piece := range pieces {
			from, to := float64(piece)/pieces, float64(piece+1)/pieces
			o.Line(o.At(at(place, from)), o.At(at(place, to)), width, ink)
			o.Line(o.At(at(from, place)), o.At(at(to, place)), width, ink)
		}
	}
	for _, corner := range plane.Corners {
		drawShape(o, analysis.Polyline, []marks.Spot{{Point: corner}}, look.Warning)
	}
	o.Caption(at(0.5, 0), scale.FormatLength(plane.Width), look.Warning)
	o.Caption(at(0, 0.5), scale.FormatLength(plane.Height), look.Warning)
	if scale.Axes == nil {
		drawAxes(o, scale, marks.Point{}, x.Scale(1/plane.Width), y.Scale(1/plane.Height))
	}
}

// drawAxes takes the origin, and a step of 1 along each axis, among the points of [gauge.Scale.Flat].
func drawAxes(o picture.Overlay, scale gauge.Scale, origin, x, y marks.Point) {
	const length = 56
	from := o.FromRecorded(scale.Recorded(origin))
	for i, direction := range [2]marks.Point{x, y} {
		step := o.FromRecorded(scale.Recorded(origin.Add(direction.Scale(scale.Pixel())))).Sub(from)
		tip := from.Add(step.Scale(o.Units(length) / step.Length()))
		drawArrow(o, from, tip, look.Warning)
		o.Caption(tip, "xy"[i:i+1], look.Warning)
	}
}
