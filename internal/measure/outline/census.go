package outline

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
)

// CensusViews are the count of the objects in a box, and their sizes. The answer is their number.
var CensusViews = []analysis.View{
	{Name: "Count", Reads: analysis.AllFrames, Reported: true, Compute: viewOfAll(false)},
	{Name: "Sizes", Reads: analysis.AllFrames, Timeless: true, Compute: viewOfAll(true)},
}

// A census is the history of all objects.
type census struct {
	*history
	// objects are in order of number.
	objects []object
}

// An object is all the shapes that have one number.
type object struct {
	number, first, last, frames int
	// diameter is the median of those clear of the border, or NaN if there is none.
	diameter float64
}

func censusOf(ctx context.Context, in analysis.Input) (census, error) {
	c := census{history: newHistory(in)}
	if err := All(ctx, in, Search{Within: boxOf(in)}, c.add); err != nil {
		return census{}, err
	}
	var diameters [][]float32
	for _, index := range slices.Sorted(maps.Keys(c.shapes)) {
		for _, s := range c.shapes[index] {
			for s.Object > len(c.objects) {
				c.objects, diameters = append(c.objects, object{number: len(c.objects) + 1, first: index, diameter: math.NaN()}), append(diameters, nil)
			}
			o := &c.objects[s.Object-1]
			o.last, o.frames = index, o.frames+1
			if !s.AtBorder && !math.IsNaN(s.Area) {
				diameters[s.Object-1] = append(diameters[s.Object-1], float32(s.Diameter()))
			}
		}
	}
	for i, values := range diameters {
		if len(values) > 0 {
			c.objects[i].diameter = float64(quantile(values, 0.5))
		}
	}
	return c, nil
}

// sizes returns the rising diameters of the objects that are more than a glimpse.
func (c census) sizes() (diameters []float64) {
	for _, o := range c.objects {
		if o.frames >= c.leastFrames() && !math.IsNaN(o.diameter) {
			diameters = append(diameters, o.diameter)
		}
	}
	slices.Sort(diameters)
	return diameters
}

// droplets returns how many of some rising diameters are left without the parent drops:
// up to three that are far larger than all the rest, and would outweigh them in an average.
func droplets(diameters []float64) int {
	const most, larger = 3, 2
	for n := max(len(diameters)*3/4+1, len(diameters)-most); n < len(diameters); n++ {
		if diameters[n] > larger*diameters[n-1] {
			return n
		}
	}
	return len(diameters)
}

func (c census) leastFrames() int { return min(3, (len(c.shapes)+1)/2) }

func viewOfAll(bySize bool) func(context.Context, analysis.Input) (analysis.Result, error) {
	return func(ctx context.Context, in analysis.Input) (analysis.Result, error) {
		c, err := analysis.Recall(in, func() (census, error) { return censusOf(ctx, in) })
		if err != nil {
			return analysis.Result{}, err
		}
		r := analysis.Result{InTime: true, Table: analysis.Later(c.table), Plot: analysis.Later(c.countChart), Outlines: c.outlines}
		if bySize {
			r.InTime, r.Table, r.Plot = false, analysis.Later(c.sizeTable), analysis.Later(c.histogram)
		}
		c.describe(&r)
		return r, nil
	}
}

func (c census) describe(r *analysis.Result) {
	sizes, fullest := c.sizes(), c.frames.First
	var tally Tally
	for _, index := range slices.Sorted(maps.Keys(c.shapes)) {
		tally.Add(c.shapes[index])
		if len(c.shapes[index]) > len(c.shapes[fullest]) {
			fullest = index
		}
	}
	r.Doubt = tally.Doubt()
	count := func(n int) gauge.Quantity { return gauge.Quantity{Value: float64(n), Unit: "objects"} }
	r.Answer, r.Headline = new(count(len(sizes))), units.Count(len(sizes), "object")
	r.Numbers = []analysis.Number{{Name: "most at once", Quantity: count(len(c.shapes[fullest]))}}
	r.Details = fmt.Sprintf("At most %d at once, in frame %d.", len(c.shapes[fullest]), c.info.Number(fullest))
	if n := droplets(sizes); n < len(sizes) {
		r.Headline += fmt.Sprintf(": %d small, %d large", n, len(sizes)-n)
		large := "The large one is Ø " + c.scale.Format(c.length(sizes[n]))
		if n+1 < len(sizes) {
			large = fmt.Sprintf("The large ones are Ø %s to %s", c.scale.Format(c.length(sizes[n])), c.scale.Format(c.length(sizes[len(sizes)-1])))
		}
		r.Details = fmt.Sprintf("Both are of the %d small ones.\n%s.\n%s", n, large, r.Details)
		r.Numbers = append(r.Numbers, analysis.Number{Name: "large drops left out of the averages", Quantity: count(len(sizes) - n)})
		sizes = sizes[:n]
	}
	if len(sizes) > 0 {
		median, sauter := c.length(stat.Quantile(0.5, stat.Empirical, sizes, nil)), c.length(stat.MomentAbout(3, sizes, 0, nil)/stat.MomentAbout(2, sizes, 0, nil))
		r.Numbers = append(r.Numbers, analysis.Number{Name: "median diameter", Quantity: median},
			analysis.Number{Name: "mean diameter", Quantity: c.length(stat.Mean(sizes, nil))}, analysis.Number{Name: "Sauter mean diameter", Quantity: sauter})
		r.Details = fmt.Sprintf("Median Ø %s\nSauter mean Ø %s\n%s", c.scale.Format(median), c.scale.Format(sauter), r.Details)
	}
	if others := len(c.objects) - int(r.Answer.Value); others > 0 {
		r.Details += fmt.Sprintf("\nNot counted: %d seen only at the border, or in under %d frames.", others, max(2, c.leastFrames()))
	}
}

// outlines gives each object a colour of its own, which shows how they were linked.
func (c census) outlines(index int) []analysis.Outline {
	outlines := make([]analysis.Outline, len(c.shapes[index]))
	for i, s := range c.shapes[index] {
		outlines[i] = analysis.Outline{Points: s.Points(), Closed: true, Colour: chart.Colour(s.Object)}
	}
	return outlines
}

func (c census) countChart() chart.Chart {
	return c.chart("Objects", "", curve{"", func(shapes []Shape) float64 { return float64(len(shapes)) }})
}

// histogram has bins of a round width. The last also holds what is far larger than the rest, such as the parent drop.
func (c census) histogram() chart.Chart {
	sizes := c.sizes()
	if len(sizes) == 0 {
		return chart.Chart{Title: "Sizes", XLabel: "Diameter", YLabel: "Objects"}
	}
	top := min(sizes[len(sizes)-1], 3*sizes[len(sizes)*3/4])
	unit, factor := c.scale.Suited(c.scale.Unit(), top)
	least := top * factor / max(12, min(40, 3*math.Sqrt(float64(len(sizes)))))
	width := math.Pow(10, math.Floor(math.Log10(least)))
	for _, step := range []float64{2, 2.5, 2} {
		if width < least {
			width *= step
		}
	}
	counts := make([]float64, int(top*factor/width)+1)
	for _, d := range sizes {
		counts[min(len(counts)-1, int(d*factor/width))]++
	}
	bars := chart.Series{Colour: chart.Colour(1)}
	for i, n := range counts {
		left, right := (float64(i)+0.04)*width, (float64(i)+0.96)*width
		bars.X, bars.Y = append(bars.X, left, left, right, right), append(bars.Y, 0, n, n, 0)
	}
	label := fmt.Sprintf("Diameter (%s)", unit)
	if top < sizes[len(sizes)-1] {
		label += "; the last bar has all larger ones"
	}
	return chart.Chart{Title: "Sizes", XLabel: label, YLabel: "Objects", Series: []chart.Series{bars}}
}

// sizeTable has a row for each object.
func (c census) sizeTable() *table.Table {
	out := table.New("object", "first_frame", "last_frame", "frames", "diameter")
	for _, o := range c.objects {
		out.Add(table.Whole(o.number), table.Whole(c.info.Number(o.first)), table.Whole(c.info.Number(o.last)), table.Whole(o.frames), table.Number(o.diameter))
	}
	return out
}
