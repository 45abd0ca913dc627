package recipe

import "example.org/jlx/internal/workspace/analyses/plotted"

// SetPlot changes what is plotted, which is no step of its own, and which undoing other
// edits does not take back. A step that has none of the results keeps the plot that it had.
func (h *History) SetPlot(choice plotted.Choice) {
	h.current.Plot = choice
	for _, steps := range [][]step{h.past, h.future} {
		for i := range steps {
			r := &steps[i].recipe
			if possible := choice.Only(r.Marks.Has); len(possible.Curves) > 0 {
				r.Plot = possible
			} else if len(choice.Curves) == 0 && len(r.Sensors) > 0 {
				r.Plot.Zoom, r.Plot.Closed = choice.Zoom, choice.Closed
			}
		}
	}
}
