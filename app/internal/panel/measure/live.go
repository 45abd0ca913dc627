//go:build !nogui

package measure

import (
	"context"
	"maps"

	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
	"example.org/jlx/internal/workspace/figure"
	"example.org/jlx/internal/workspace/marks"
)

// live keeps the answers for the list of results, whether or not they are plotted.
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
		l.results[s.Mark.Name] = liveResult{of: s, done: true, headline: r.Headline}
		l.refresh()
	}
}

func liveResultOf(ctx context.Context, s figure.Subject) liveResult {
	r, err := s.View.Compute(ctx, s.Input)
	if err != nil {
		return liveResult{of: s, done: true, headline: "no value"}
	}
	return liveResult{of: s, done: true, headline: r.Headline}
}
