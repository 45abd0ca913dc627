package analyses

import (
	"slices"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/analyses/plotted"
	"example.org/jlx/internal/workspace/marks"
)

// A Curve is one view of a mark.
type Curve struct {
	Mark Mark
	View *analysis.View
}

// Choice returns the curve as a recipe has it.
func (c Curve) Choice() plotted.Curve { return plotted.Curve{Result: c.Mark.Name, View: c.View.Name} }

// SharesAxis reports whether two curves can be in one plot.
func (c Curve) SharesAxis(other Curve) bool {
	return !c.View.Timeless && !other.View.Timeless || c.SharesLane(other)
}

// SharesLane reports whether two curves are of one quantity.
func (c Curve) SharesLane(other Curve) bool {
	return c.View.Name == other.View.Name && c.View.Reads == other.View.Reads
}

// CurveOf returns a curve of a recipe, if the marks have it.
func CurveOf(set marks.Set, chosen plotted.Curve) (c Curve, exists bool) {
	c.Mark = Find(set, chosen.Result)
	if c.Mark.Kind != nil {
		c.View = c.Mark.Kind.View(chosen.View)
	}
	return c, c.View != nil
}

// Plotted returns the first of the chosen curves that exists, and those that can share its axis.
func Plotted(set marks.Set, choice plotted.Choice) (curves []Curve) {
	for _, chosen := range choice.Curves {
		c, exists := CurveOf(set, chosen)
		isRepeated := func(other Curve) bool { return other.Choice() == c.Choice() }
		if exists && (len(curves) == 0 || c.SharesAxis(curves[0]) && !slices.ContainsFunc(curves, isRepeated)) {
			curves = append(curves, c)
		}
	}
	return curves
}
