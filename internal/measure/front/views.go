package front

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/profile"
	"example.org/jlx/internal/workspace/marks"
)

// Views are a front's position, drawn on the kymograph of its line, and its speed. The answer is the mean speed.
var Views = []analysis.View{
	{Name: "Position", Reads: analysis.AllFrames, Reported: true, Compute: view((*Travel).Chart)},
	{Name: "Speed", Reads: analysis.AllFrames, Compute: view((*Travel).speedChart)},
}

func view(plot func(*Travel, context.Context, analysis.Input) (chart.Chart, error)) func(context.Context, analysis.Input) (analysis.Result, error) {
	return func(ctx context.Context, in analysis.Input) (analysis.Result, error) {
		f, err := analysis.Recall(in, func() (*Front, error) { return Find(ctx, in, profile.Line{From: in.Point(0), To: in.Point(1)}, Auto) })
		if err != nil {
			return analysis.Result{}, err
		}
		t := f.Travel(in, motion.DefaultSmoothing)
		r := analysis.Result{InTime: true, Table: analysis.Later(t.Table), Outlines: t.marker}
		r.Plot = func(ctx context.Context, in analysis.Input) (chart.Chart, error) { return plot(t, ctx, in) }
		r.Image = func(ctx context.Context, in analysis.Input, w io.Writer) error {
			return t.kymograph(in).WritePNG(ctx, w)
		}
		t.describe(&r)
		return r, nil
	}
}

// Summary says what was followed, and in which frames.
func (t *Travel) Summary() string {
	first, last := t.Sightings[0].Index, t.Sightings[len(t.Sightings)-1].Index
	return fmt.Sprintf("%s, seen in %s from %d to %d", t.Look.Describe(), units.Count(len(t.Sightings), "frame"), t.in.Info.Number(first), t.in.Info.Number(last))
}

func (t *Travel) describe(r *analysis.Result) {
	r.Details = "It is " + t.Summary() + "."
	travelled := gauge.Quantity{Value: t.Positions[len(t.Positions)-1] - t.Positions[0], Unit: t.in.Scale.Unit()}
	r.Numbers = []analysis.Number{{Name: "distance travelled", Quantity: travelled}}
	if t.Still {
		r.Doubt = "Nothing moves along the line, so this is its strongest feature."
	}
	if t.motion == nil {
		r.Doubt = "A speed needs the capture rate: set it, or confirm the video's own."
		return
	}
	speed, isSteady, err := t.fit()
	if err != nil {
		r.Doubt = printable.Sentence(err)
		return
	}
	r.Answer, r.Headline = &speed, t.in.Scale.Format(speed)
	r.Numbers = append(r.Numbers, analysis.Number{Name: "fitted speed", Quantity: speed})
	if !isSteady && !t.Still {
		r.Doubt = "The speed is not steady. Plot it, or set the in and out points round a part."
	}
}

// marker is a stroke across the line.
func (t *Travel) marker(index int) []analysis.Outline {
	i, found := slices.BinarySearchFunc(t.Sightings, index, func(s Sighting, index int) int { return s.Index - index })
	if !found {
		return nil
	}
	along := t.Line.To.Sub(t.Line.From)
	side := marks.Point{X: along.Y, Y: -along.X}.Scale(max(0.04, 4/along.Length()))
	label := t.in.Scale.Format(gauge.Quantity{Value: t.Positions[i], Unit: t.in.Scale.Unit()})
	if !math.IsNaN(t.Speeds[i]) {
		label = t.in.Scale.Format(gauge.Quantity{Value: t.Speeds[i], Unit: t.in.Scale.Unit().PerSecond(1)})
	}
	return []analysis.Outline{{Points: []marks.Point{t.Sightings[i].At.Add(side), t.Sightings[i].At.Sub(side)}, Label: label, Colour: chart.Colour(1)}}
}

// frames returns those of the sightings, and some to either side: a shock may cross in a thousandth of a recording.
func (t *Travel) frames() frame.Range {
	all, step := t.in.Range, max(1, t.in.Range.Step)
	first, last := t.Sightings[0].Index, t.Sightings[len(t.Sightings)-1].Index
	room := ((last-first)/step/4 + 2) * step
	return frame.Range{First: max(all.First, first-room), Last: min(all.At(all.Len()-1), last+room), Step: all.Step}
}

func (t *Travel) kymograph(in analysis.Input) profile.Kymograph {
	return profile.Kymograph{Line: t.Line, Stream: in.Stream, Range: t.frames(), Progress: in.Progress}
}

// series breaks where the front was not seen.
func (t *Travel) series(c chart.Chart, values []float64, factor float64) chart.Series {
	s := chart.Series{Y: chart.Scaled(values, factor), Colour: chart.Colour(1)}
	for i, seen := range t.Sightings {
		s.X = append(s.X, c.Frames.Value(seen.Index))
		if i > 0 && seen.Index-t.Sightings[i-1].Index > max(1, t.in.Range.Step) {
			s.Breaks = append(s.Breaks, s.X[i])
		}
	}
	return s
}

// Chart draws the positions on the kymograph.
func (t *Travel) Chart(ctx context.Context, in analysis.Input) (chart.Chart, error) {
	ruler := profile.RulerOf(in, t.Line)
	c, err := t.kymograph(in).Chart(ctx, ruler)
	if err != nil {
		return c, err
	}
	_, factor := ruler.Shown()
	line := t.series(c, t.Positions, factor)
	c.Title, c.Series = "Front", []chart.Series{line}
	// A line alone would not show a sighting that has no neighbour.
	if len(line.X) <= 100 {
		line.Style = chart.Dots
		c.Series = append(c.Series, line)
	}
	return c, nil
}

func (t *Travel) speedChart(context.Context, analysis.Input) (chart.Chart, error) {
	if t.motion == nil {
		if err := t.in.CheckRate(); err != nil {
			return chart.Chart{}, err
		}
		return chart.Chart{}, gauge.ErrUnknownRate
	}
	unit, factor := t.in.Scale.Suited(t.in.Scale.Unit().PerSecond(1), t.Speeds[len(t.Speeds)/2])
	c := chart.OverFrames("Speed of the front", fmt.Sprintf("Speed (%s)", unit), t.in.Info, t.frames())
	c.Unit, c.PerUnit = string(unit), factor
	c.Series = []chart.Series{t.series(c, t.Speeds, factor)}
	return c, nil
}
