package front

import (
	"math"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// A Travel is a front in the units of a scale. Its slices have an element for each sighting.
type Travel struct {
	*Front
	in analysis.Input
	// Positions are from the line's start. Speeds are towards its end, and NaN without times.
	Positions, Speeds []float64
	// motion has the positions as its x. It is nil without times.
	motion *motion.Motion
}

// Travel takes each speed from at most so many frames, as a track's is.
func (f *Front) Travel(in analysis.Input, smoothing int) *Travel {
	t := &Travel{Front: f, in: in}
	var track marks.Track
	for _, s := range f.Sightings {
		position := t.position(in.Scale, s)
		t.Positions, t.Speeds = append(t.Positions, position), append(t.Speeds, math.NaN())
		track.Fixes = append(track.Fixes, marks.Fix{Spot: marks.Spot{Frame: in.Info.Number(s.Index), Point: marks.Point{X: position / in.Scale.Pixel()}}})
	}
	m, err := motion.Of(in.Info, track, gauge.Scale{MetresPerPixel: in.Scale.MetresPerPixel})
	if err == nil && len(m.Fixes) == len(track.Fixes) && in.CheckRate() == nil {
		t.motion, t.Speeds = m, m.Smoothed(smoothing).X.Smooth[motion.Velocity]
	}
	return t
}

func (t *Travel) position(scale gauge.Scale, s Sighting) float64 {
	recorded := func(p marks.Point) marks.Point {
		return t.in.ToFiltered.Inverse().Point(p)
	}
	return math.Copysign(scale.Distance(recorded(t.Line.From), recorded(s.At)), s.At.Sub(t.Line.From).Dot(t.Line.To.Sub(t.Line.From)))
}

// Table has a row for each frame in which the front was seen.
func (t *Travel) Table() *table.Table {
	out := table.New("frame", "time_s", "position", "speed")
	for i, s := range t.Sightings {
		out.Add(append(table.FrameCells(t.in.Info, s.Index), table.Number(t.Positions[i]), table.Number(t.Speeds[i]))...)
	}
	return out
}

// fit returns the steady speed that suits the positions best, with its whole uncertainty.
func (t *Travel) fit() (speed gauge.Quantity, isSteady bool, err error) {
	fixes := t.motion.Fixes
	fit, err := t.motion.Fit(marks.Fit{Of: marks.FitSpeed, First: fixes[0].Frame, Last: fixes[len(fixes)-1].Frame})
	if err != nil {
		return speed, false, err
	}
	first, last := t.Sightings[0], t.Sightings[len(t.Sightings)-1]
	seconds := func(s Sighting) float64 {
		when, _ := t.in.Info.Time(s.Index)
		return when.Seconds()
	}
	calibration := t.in.Scale.Spread(func(s gauge.Scale) float64 { return t.position(s, last) - t.position(s, first) }) / (seconds(last) - seconds(first))
	speed = fit.X
	speed.Uncertainty = math.Hypot(speed.Uncertainty, calibration)
	return speed, !fit.Poor, nil
}
