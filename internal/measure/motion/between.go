package motion

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace/marks"
)

// A strain is a ratio, and is shown in hundredths.
const ratio, percent gauge.Unit = "1", "%"

// SeparationViews are those of the distance between two tracks.
var SeparationViews = []analysis.View{
	view("Distance", true, separationAs(func(c *curve, f *trend) graph { return c.graph("Distance", Position, f) })),
	view("Strain", false, separationAs(strainGraph)),
	view("Separation speed", false, separationAs(func(c *curve, f *trend) graph { return c.graph("Separation speed", Velocity, f) })),
}

// DirectionViews are those of the line through two tracks, and CornerViews those of the
// angle at the second of three.
var (
	DirectionViews = angleViews(direction, "Clockwise from the x axis.")
	CornerViews    = angleViews(corner, "")
)

// studyCurve returns a treated curve and its fit or nil, with the result that its views
// share. The answer is the fit, or else the mean.
func studyCurve(in analysis.Input, of figure, unit gauge.Unit) (c *curve, fit *trend, r analysis.Result, err error) {
	c, err = newCurve(in.Info, in.Scale, in.Sources, of, unit)
	if err := cmp.Or(err, in.CheckRate()); err != nil {
		return nil, nil, r, err
	}
	if err := c.derive(&c.Axis, treatmentOf(in), c.floor()); err != nil {
		return nil, nil, r, err
	}
	change, known := c.change()
	if !known {
		return nil, nil, r, errors.New("two of the tracks are in the same place in every frame: choose tracks that lie apart")
	}
	r = c.newResult(treatmentOf(in))
	mean := c.mean()
	low, high := extremes(c.reported())
	least, greatest := gauge.Quantity{Value: c.reported()[low], Unit: unit}, gauge.Quantity{Value: c.reported()[high], Unit: unit}
	r.Numbers = []analysis.Number{{Name: "mean", Quantity: mean}, {Name: "least", Quantity: least}, {Name: "greatest", Quantity: greatest}, {Name: "change", Quantity: change}}
	r.Answer, r.Headline = &mean, "Mean "+c.scale.Format(mean)
	number, symbol := c.graph("", Position, nil).writer()
	r.Details = fmt.Sprintf("least: %s, frame %d\ngreatest: %s, frame %d\nfirst to last: %s",
		number(least.Value)+symbol, c.numbers[low], number(greatest.Value)+symbol, c.numbers[high], number(change.Value)+symbol)
	return c, c.describeFit(&r, in.Fit()), r, nil
}

// change returns the last known value less the first.
func (c *curve) change() (change gauge.Quantity, known bool) {
	_, v := c.known(0, c.reported())
	if len(v) == 0 {
		return change, false
	}
	return gauge.Quantity{Value: v[len(v)-1] - v[0], Unit: c.unit}, true
}

// describeFit makes a fit the answer, if one is asked for and can be made.
func (c *curve) describeFit(r *analysis.Result, asked marks.Fit) *trend {
	if asked == (marks.Fit{}) {
		return nil
	}
	f, err := c.fit(asked)
	if err != nil {
		r.Doubt = printable.Sentence(err)
		return nil
	}
	r.Answer, r.Headline, r.Details, r.Fitted = &f.Quantity, c.scale.Format(f.Quantity), "", true
	r.Numbers = append(r.Numbers, f.number())
	if f.Unit == gauge.Degrees.PerSecond(1) {
		r.Details = fmt.Sprintf("%s turns a second, %s rpm\n", units.Significant(f.Value/360, 4), units.Significant(f.Value/6, 4))
	}
	unit, factor := c.scale.Suited(c.unit, math.Sqrt(f.trend.variance))
	r.Details += fmt.Sprintf("%d frames, scatter %s %s\n%s", f.trend.frames, units.Significant(factor*math.Sqrt(f.trend.variance), 2), unit, fitHint)
	if f.poor {
		r.Doubt = "The curve does not follow this fit."
	}
	return &f.trend
}

func (f rate) number() analysis.Number {
	name := map[Order]string{Velocity: "rate", Acceleration: "acceleration"}[f.trend.order]
	if f.Unit == gauge.Degrees.PerSecond(int(f.trend.order)) {
		name = "angular " + name
	}
	return analysis.Number{Name: "fitted " + name, Quantity: f.Quantity}
}

func separationAs(draw func(*curve, *trend) graph) func(analysis.Input) (analysis.Result, error) {
	return func(in analysis.Input) (analysis.Result, error) {
		c, fit, r, err := studyCurve(in, separation, in.Scale.Unit())
		if err != nil {
			return r, err
		}
		strains := c.strains(c.reported(), 1)
		r.Table = analysis.Later(func() *table.Table {
			return c.table(column{"distance", c.reported()}, column{"strain", strains}, column{"separation_speed", c.Smooth[Velocity]})
		})
		g := draw(c, fit)
		if low, high := extremes(strains); low >= 0 {
			r.Numbers = append(r.Numbers,
				analysis.Number{Name: "least strain", Quantity: gauge.Quantity{Value: strains[low], Unit: ratio}},
				analysis.Number{Name: "greatest strain", Quantity: gauge.Quantity{Value: strains[high], Unit: ratio}})
			if g.unit == percent && fit == nil {
				number, symbol := g.writer()
				r.Headline = number(100*strains[low]) + " to " + number(100*strains[high]) + symbol
				r.Details = fmt.Sprintf("The change in the distance, over the %s of frame %d.", c.scale.Format(gauge.Quantity{Value: c.reported()[0], Unit: c.unit}), c.numbers[0])
			}
		}
		g.show(&r, treatmentOf(in))
		if g.unit != c.unit {
			return r, nil
		}
		distance, strain := r.Reading, strainGraph(c, nil).reader()
		r.Reading = func(n frame.Number) string {
			if text := strain(n); text != "" {
				return distance(n) + "  (" + text + ")"
			}
			return distance(n)
		}
		return r, nil
	}
}

// strains returns the engineering strain of some distances, times a factor. The gauge
// length is that of the first frame.
func (c *curve) strains(distances []float64, factor float64) []float64 {
	strains, length := chart.Scaled(distances, 1), c.reported()[0]
	for i, d := range strains {
		strains[i] = math.NaN()
		if length > 0 {
			strains[i] = factor * (d/length - 1)
		}
	}
	return strains
}

func strainGraph(c *curve, fit *trend) graph {
	l := c.line("", Position, fit)
	l.values, l.measured = c.strains(l.values, 100), c.strains(l.measured, 100)
	if distance := l.fitted; distance != nil {
		l.fitted = func(t float64) float64 { return c.strains([]float64{distance(t)}, 100)[0] }
	}
	return graph{course: &c.course, title: "Strain", scale: c.scale, unit: percent, lines: []line{l}}
}

func angleViews(of figure, note string) []analysis.View {
	as := func(title string, order Order) analysis.View {
		return view(title, order == Position, func(in analysis.Input) (analysis.Result, error) {
			c, fit, r, err := studyCurve(in, of, gauge.Degrees)
			if err != nil {
				return r, err
			}
			if note != "" && fit == nil {
				r.Details += "\n" + note
			}
			r.Table = analysis.Later(func() *table.Table {
				return c.table(column{"angle_deg", c.reported()}, column{"angular_rate_deg_s", c.Smooth[Velocity]})
			})
			c.graph(title, order, fit).show(&r, treatmentOf(in))
			return r, nil
		})
	}
	return []analysis.View{as(angleName, Position), as(spinName, Velocity)}
}
