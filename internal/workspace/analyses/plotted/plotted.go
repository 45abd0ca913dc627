// Package plotted holds which measured curves are in the plot, and its zoom, as a recipe
// saves them. A sensor's channel is in the plot unless its own setting hides it.
package plotted

import (
	"fmt"
	"slices"
)

// MaxCurves is the most in one plot.
const MaxCurves = 1000

// A Choice is what the plot shows. It is never changed in place, so copies share their curves.
type Choice struct {
	// Curves begin with the one that the plot's controls are for. One whose result or view
	// does not exist is passed over.
	Curves []Curve `json:"curves,omitempty"`
	Zoom   Zoom    `json:"zoom,omitzero"`
	// Closed keeps the plot out of the window, but not out of an export that asks for it.
	Closed bool `json:"closed,omitzero"`
}

// A Curve is one view of a measurement or a track.
type Curve struct {
	Result string `json:"result"`
	// View is empty for the kind's usual one.
	View string `json:"view,omitzero"`
	// Kept leaves it in the plot when another result is chosen.
	Kept bool `json:"kept,omitzero"`
}

// Is reports whether two are the same view of the same result.
func (c Curve) Is(other Curve) bool { return c.Result == other.Result && c.View == other.View }

// A Zoom is the stretch of the x axis that is shown. Its zero value is none.
type Zoom struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Axis is empty for time, in seconds. Else it is the label of the axis that the zoom is for.
	Axis string `json:"axis,omitzero"`
}

// IsZero reports whether nothing was chosen.
func (c Choice) IsZero() bool { return c.Equal(Choice{}) }

// Equal reports whether two show the same.
func (c Choice) Equal(other Choice) bool {
	return slices.Equal(c.Curves, other.Curves) && c.Zoom == other.Zoom && c.Closed == other.Closed
}

// Validate names the first field that cannot be right, as JSON spells it.
func (c Choice) Validate() error {
	const largest = 1e30
	if len(c.Curves) > MaxCurves {
		return fmt.Errorf("curves has %d entries: use %d at most", len(c.Curves), MaxCurves)
	}
	if i := slices.IndexFunc(c.Curves, func(c Curve) bool { return c.Result == "" }); i >= 0 {
		return fmt.Errorf("curves[%d].result is missing: name a measurement or a track", i)
	}
	if z := c.Zoom; z != (Zoom{}) && !(-largest < z.From && z.From < z.To && z.To < largest) {
		return fmt.Errorf("zoom is from %v to %v: give the lower end first, or leave it out", z.From, z.To)
	}
	return nil
}

// Index returns the place of a curve, or -1.
func (c Choice) Index(curve Curve) int { return slices.IndexFunc(c.Curves, curve.Is) }

// Only returns c with the curves whose results exist.
func (c Choice) Only(exists func(result string) bool) Choice {
	c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), func(curve Curve) bool { return !exists(curve.Result) })
	return c
}

// Renamed returns c after a result has got another name.
func (c Choice) Renamed(old, name string) Choice {
	c.Curves = slices.Clone(c.Curves)
	for i := range c.Curves {
		if c.Curves[i].Result == old {
			c.Curves[i].Result = name
		}
	}
	return c
}

// Led returns c, open, with a curve first and only the kept ones after it.
func (c Choice) Led(first Curve) Choice {
	if i := c.Index(first); i >= 0 {
		first.Kept = c.Curves[i].Kept
	}
	rest := slices.DeleteFunc(slices.Clone(c.Curves), func(curve Curve) bool { return !curve.Kept || curve.Is(first) })
	c.Curves, c.Closed = slices.Insert(rest[:min(len(rest), MaxCurves-1)], 0, first), false
	return c
}

// With returns c, open, with more curves. All are then kept.
func (c Choice) With(more ...Curve) Choice {
	c.Curves, c.Closed = slices.Clone(c.Curves), false
	for _, curve := range more {
		if c.Index(curve) < 0 && len(c.Curves) < MaxCurves {
			c.Curves = append(c.Curves, curve)
		}
	}
	for i := range c.Curves {
		c.Curves[i].Kept = true
	}
	return c
}

// Without returns c less a curve. One that is left alone is no longer kept.
func (c Choice) Without(gone Curve) Choice {
	c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), gone.Is)
	if len(c.Curves) == 1 {
		c.Curves[0].Kept = false
	}
	return c
}

// Merge returns base with the changes of both mine and theirs. Where both changed one
// thing, mine wins.
func Merge(base, mine, theirs Choice) Choice {
	if slices.Equal(mine.Curves, base.Curves) {
		mine.Curves = theirs.Curves
	}
	if mine.Zoom == base.Zoom {
		mine.Zoom = theirs.Zoom
	}
	if mine.Closed == base.Closed {
		mine.Closed = theirs.Closed
	}
	return mine
}
