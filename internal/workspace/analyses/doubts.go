package analyses

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/flaw"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace/marks"
)

// Compute returns a view's result, with a doubt for whatever filters did to the motion that it rests on.
func Compute(ctx context.Context, view analysis.View, in analysis.Input) (analysis.Result, error) {
	r, err := view.Compute(ctx, in)
	r.Doubt = withFilterDoubts(r.Doubt, view.Reads, in)
	return r, err
}

func withFilterDoubts(own string, reads analysis.Reads, in analysis.Input) string {
	tracks := append(slices.Clip(in.Sources), in.Track)
	doubts := slices.Concat([]string{magnifiedDoubt(reads, in, tracks)}, flawDoubts(reads, in, tracks), []string{own, stabilizedDoubt(reads, in, tracks), PointsDoubt(in.Measurement)})
	return strings.Join(slices.DeleteFunc(doubts, func(d string) bool { return d == "" }), " ")
}

// betweenTracks returns views that refuse tracks whose places are not in one picture.
func betweenTracks(views []analysis.View) []analysis.View {
	checked := slices.Clone(views)
	for i, view := range views {
		checked[i].Compute = func(ctx context.Context, in analysis.Input) (analysis.Result, error) {
			for _, t := range in.Sources {
				if first := in.Sources[0]; t.Stabilized != first.Stabilized {
					return analysis.Result{}, fmt.Errorf("%s %s, but %s %s: track one again with the other's filters", first.Name, first.Stabilizing(), t.Name, t.Stabilizing())
				}
			}
			return view.Compute(ctx, in)
		}
	}
	return checked
}

func magnifiedDoubt(reads analysis.Reads, in analysis.Input, tracks []marks.Track) string {
	if reads != analysis.NoFrames && in.ToFiltered.Magnifies() {
		return "This is measured on magnified motion: switch that filter off for true sizes."
	}
	if slices.ContainsFunc(tracks, func(t marks.Track) bool { return t.Magnified }) {
		return "This was tracked on magnified motion: track it again without that filter for true sizes."
	}
	return ""
}

func stabilizedDoubt(reads analysis.Reads, in analysis.Input, tracks []marks.Track) string {
	if reads == analysis.AllFrames && in.ToFiltered.Stabilized() != "" || slices.ContainsFunc(tracks, func(t marks.Track) bool { return t.Stabilized != "" }) {
		return relativeMotion
	}
	return ""
}

const relativeMotion = "Motion is relative to the stabilized part."

// PointsDoubt warns of points that were clicked in several frames, under filters that change motion. It may be empty.
func PointsDoubt(m marks.Measurement) string {
	var doubts []string
	if m.Magnified {
		doubts = append(doubts, "This was clicked on magnified motion: click it again without that filter for true sizes.")
	}
	if m.Stabilized != "" {
		doubts = append(doubts, relativeMotion)
	}
	return strings.Join(doubts, " ")
}

// flawDoubts is asked after the view, which may be the first to compute its frames.
func flawDoubts(reads analysis.Reads, in analysis.Input, tracks []marks.Track) (doubts []string) {
	var spans flaw.Spans
	switch reads {
	case analysis.OneFrame:
		spans = in.ToFiltered.FlawsIn(frame.Range{First: in.Index, Last: in.Index})
	case analysis.AllFrames:
		spans = in.ToFiltered.FlawsIn(in.Range)
	}
	for _, t := range tracks {
		spans = append(spans, t.Flaws...)
	}
	for _, cause := range flaw.Causes {
		if warning := spans.Warning(cause); warning != "" {
			doubts = append(doubts, printable.AsSentence(warning))
		}
	}
	return doubts
}
