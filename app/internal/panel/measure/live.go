//go:build !nogui

package measure

import (
	"context"
	"maps"

	"example.org/jlx/app/internal/picture"
	"example.org/jlx/frame"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/figure"
	"example.org/jlx/internal/workspace/marks"
)

// live keeps the answers for the list of results, and the values of what is measured
// between tracks ready for every frame, whether or not it is plotted.
type live struct {
	*measurer
	results map[string]liveResult
	cancel  func()
}

type liveResult struct {
	of figure.Subject
	// done is false while it is being computed.
	done     bool
	headline string
	// reading is nil if there are no values.
	reading func(frame.Number) string
}

// update computes again those that have changed.
func (l *live) update() {
	results, changed := map[string]liveResult{}, false
	for _, mark := range analyses.In(l.marks()) {
		kept, isKept := l.results[mark.Name]
		// What reads frames is not computed for the list's sake, but its answer is kept.
		isQuick := len(mark.Sources) > 0 || mark.Track.Fit != marks.Fit{}
		if len(mark.Kind.Views) == 0 || !isQuick && !isKept {
			continue
		}
		switch s := l.ws.Leader.SubjectOf(analyses.Curve{Mark: mark, View: &mark.Kind.Views[0]}); {
		case s.Equal(kept.of):
			results[mark.Name] = kept
		case isQuick:
			results[mark.Name], changed = liveResult{of: s}, true
		}
	}
	l.results = results
	if !changed {
		return
	}
	l.cancel()
	next := maps.Clone(results)
	l.cancel = l.ws.Background(func(ctx context.Context, _ *workspace.Streams) func() {
		for name, r := range next {
			if !r.done && ctx.Err() == nil {
				next[name] = liveResultOf(ctx, r.of)
			}
		}
		return func() {
			for name, r := range next {
				if r.done && r.of.Equal(l.results[name].of) {
					l.results[name] = r
				}
			}
			l.refresh()
		}
	})
}

// keep notes the answer of a plot, if it is the result's own.
func (l *live) keep(s figure.Subject, r analysis.Result) {
	if s.View == &s.Mark.Kind.Views[0] && s.Mark.Kind.Value == nil && r.Answer != nil && !l.results[s.Mark.Name].done {
		l.results[s.Mark.Name] = liveResult{of: s, done: true, headline: r.Headline, reading: r.Reading}
		l.refresh()
	}
}

func liveResultOf(ctx context.Context, s figure.Subject) liveResult {
	r, err := s.View.Compute(ctx, s.Input)
	if err != nil {
		return liveResult{of: s, done: true, headline: "no value"}
	}
	return liveResult{of: s, done: true, headline: r.Headline, reading: r.Reading}
}

// drawDerived joins a measurement's tracks where they are in the frame on screen, and
// writes its value there.
func (m *measurer) drawDerived(o picture.Overlay, measurement marks.Measurement) {
	number, ink := o.Recording.Shown.Number(), measurementColour
	var room [3]marks.Point
	places, patch := room[:0], 0
	for _, name := range measurement.Tracks {
		t := m.marks().Track(name)
		i, found := t.Find(number)
		if !found || !m.fitsPicture(t) {
			return
		}
		places, patch = append(places, o.FromRecorded(t.Fixes[i].Point)), max(patch, t.Size)
	}
	if measurement.Name != m.chosen {
		ink.A = 0xb0
	}
	for i := 1; i < len(places); i++ {
		o.Segment(places[i-1], places[i], ink)
	}
	reading := m.live.results[measurement.Name].reading
	if reading == nil {
		return
	}
	// The tracks' own names stand above and to the right of them.
	if text := reading(number); text != "" {
		middle := places[len(places)/2].Add(places[(len(places)-1)/2]).Scale(0.5)
		o.CaptionBelow(middle.Add(marks.Point{Y: min(float64(patch)/2, o.Units(24))}), text, measurementColour)
	}
}
