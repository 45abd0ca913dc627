package chart

import (
	"cmp"
	"image/color"
	"slices"
	"strings"
)

// A Named chart is one of several that are to share a plot.
type Named struct {
	Name string
	// Colour may be zero. Its first curve gets it, unless another has it already.
	Colour color.NRGBA
	Chart
}

// Join puts charts of one quantity over the same frames on the axes of the first.
// Each curve gets a colour of its own, and its chart's name.
func Join(charts ...Named) Chart {
	if len(charts) == 1 {
		return charts[0].alone()
	}
	if slices.ContainsFunc(charts, func(c Named) bool { return c.IsShifted }) {
		charts = slices.Clone(charts)
		for i, c := range charts {
			if c.Shifted != nil {
				charts[i].Chart = c.Shifted()
			}
		}
	}
	joined := charts[0].Chart
	joined.Series, joined.Subject = nil, ""
	var used []color.NRGBA
	for _, c := range charts {
		colours := map[color.NRGBA]color.NRGBA{}
		for _, s := range c.Series {
			if _, known := colours[s.Colour]; !known && s.Style != Model {
				colours[s.Colour] = freeColour(c.Colour, used)
				used = append(used, colours[s.Colour])
			}
			s.Colour = colours[s.Colour]
			switch {
			case s.Style != Line:
				s.Name = ""
			case c.Title != joined.Title:
				s.Name = strings.TrimSpace(c.Name + " " + strings.ToLower(c.Title) + " " + s.Name)
			default:
				s.Name = strings.TrimSpace(c.Name + " " + s.Name)
			}
			if c.Frames != nil && joined.Frames != nil && c.Frames.PerSecond != joined.Frames.PerSecond {
				s.X, s.Breaks = c.Frames.carry(s.X, joined.Frames), c.Frames.carry(s.Breaks, joined.Frames)
			}
			s.Y = Scaled(s.Y, cmp.Or(joined.PerUnit, 1)/cmp.Or(c.PerUnit, 1))
			joined.Series = append(joined.Series, s)
		}
	}
	return joined
}

// alone gives the chart its colour, if it has only the usual one.
func (n Named) alone() Chart {
	if n.Colour.A == 0 || n.Picture != nil || slices.ContainsFunc(n.Series, func(s Series) bool { return s.Style != Model && s.Colour != Colour(0) }) {
		return n.Chart
	}
	n.Series = slices.Clone(n.Series)
	for i := range n.Series {
		n.Series[i].Colour = n.Colour
	}
	return n.Chart
}

func freeColour(wanted color.NRGBA, used []color.NRGBA) color.NRGBA {
	if wanted.A != 0 && !slices.Contains(used, wanted) {
		return wanted
	}
	for i := range len(colours) {
		if !slices.Contains(used, Colour(i)) {
			return Colour(i)
		}
	}
	return Colour(len(used))
}

// carry returns values of one axis on another.
func (a *FrameAxis) carry(values []float64, other *FrameAxis) []float64 {
	return Scaled(values, other.PerSecond/a.PerSecond)
}
