package analyses

import (
	"context"
	"slices"
	"strings"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/marks"
)

// Compute returns a view's result, with a doubt if it rests on magnified motion.
func Compute(ctx context.Context, view analysis.View, in analysis.Input) (analysis.Result, error) {
	r, err := view.Compute(ctx, in)
	if doubt := magnifiedDoubt(view, in); doubt != "" {
		r.Doubt = strings.TrimSpace(doubt + " " + r.Doubt)
	}
	return r, err
}

func magnifiedDoubt(view analysis.View, in analysis.Input) string {
	if view.Reads != analysis.NoFrames && in.ToFiltered.Magnifies() {
		return "This is measured on magnified motion: switch that filter off for true sizes."
	}
	if in.Track.Magnified || slices.ContainsFunc(in.Sources, func(t marks.Track) bool { return t.Magnified }) {
		return "This was tracked on magnified motion: track it again without that filter for true sizes."
	}
	return ""
}
