//go:build !nogui

package archive

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
)

// A verdict is what verifying found in one recording.
type verdict struct {
	name string
	// good says what holds, unless err says what is wrong.
	good string
	err  error
}

func verdictOf(name string, verify func(damaged func(frame.Number, error)) (archive.Report, error)) verdict {
	const listed = 8
	var damaged []string
	r, err := verify(func(n frame.Number, _ error) {
		if len(damaged) < listed {
			damaged = append(damaged, fmt.Sprint(n))
		}
	})
	v := verdict{name: name, err: err}
	if err != nil {
		return v
	}
	if r.Sound() {
		v.good = r.Assurance()
		return v
	}
	faults := r.Faults
	if r.Damaged > listed {
		damaged = append(damaged, "…")
	}
	if r.Damaged > 0 {
		faults = append(faults, fmt.Sprintf("%s damaged (%s)", units.Count(r.Damaged, "frame"), strings.Join(damaged, ", ")))
	}
	v.err = fmt.Errorf("%s %s. Found: %s", v.name, r.Verdict(), strings.Join(faults, "; "))
	return v
}

func (p *panel) verifyOpen() {
	var v verdict
	p.ws.QueueJob(workspace.Job{Title: p.ws.Leader.Info().Name,
		Run: func(ctx context.Context, s *workspace.Streams, report progress.Func) error {
			v = verdictOf(s.Source.Info().Name, func(damaged func(frame.Number, error)) (archive.Report, error) {
				return p.ws.Verify(ctx, s.Source, report, damaged)
			})
			return v.err
		},
		Done: func(err error) {
			p.ws.Fail(err)
			if err == nil {
				p.ws.Tell(workspace.Notice{Text: v.name + ": " + v.good + ".", Stays: true})
			}
		}})
}

func (p *panel) verifyMany(paths []string) {
	paths = holdings.WithoutCompanions(paths)
	var verdicts []verdict
	p.ws.QueueJob(workspace.Job{Title: units.Count(len(paths), "recording"),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
			for i := 0; i < len(paths) && ctx.Err() == nil; i++ {
				verdicts = append(verdicts, verdictOf(filepath.Base(paths[i]), func(damaged func(frame.Number, error)) (archive.Report, error) {
					return p.ws.VerifyFile(ctx, paths[i], report.Of(i, len(paths)), damaged)
				}))
			}
			return ctx.Err()
		},
		Done: func(err error) {
			if err == nil {
				p.showVerdicts(verdicts)
			}
		}})
}

// showVerdicts waits to be read, since originals are deleted on its word. The
// bad news comes first.
func (p *panel) showVerdicts(verdicts []verdict) {
	var bad, good []dialog.Outcome
	for _, v := range verdicts {
		if v.err != nil {
			bad = append(bad, dialog.Outcome{Name: v.name, Text: printable.Sentence(v.err), Ink: look.Danger})
		} else {
			good = append(good, dialog.Outcome{Name: v.name, Text: v.good + ".", Ink: look.Muted})
		}
	}
	p.Dialogs.ShowOutcomes(fmt.Sprintf("%d of %s passed", len(good), units.Count(len(verdicts), "recording")), append(bad, good...))
}
