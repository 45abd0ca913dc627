//go:build !nogui

package measure

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/table"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/analyses"
)

// A writer writes a file's content, on a goroutine of its own.
type writer func(ctx context.Context, in analysis.Input, out io.Writer) error

func csvWriter(of func(context.Context, analysis.Input) (*table.Table, error)) writer {
	return func(ctx context.Context, in analysis.Input, out io.Writer) error {
		t, err := of(ctx, in)
		if err != nil {
			return err
		}
		return t.Write(out)
	}
}

// save asks where to save something of a mark, and gives the name its ending.
func (m *measurer) save(what, ending string, mark analyses.Mark, write writer) {
	r := m.ws.Leader
	recording := strings.TrimSuffix(r.Info().Name, filepath.Ext(r.Info().Name))
	name := printable.FileName(recording) + "-" + printable.FileName(strings.ToLower(what)) + ending
	m.Files.Choose(chooser.Request{Kind: chooser.Save, Title: "Save " + what, Folder: r.OutputFolder, Name: name}, func(paths []string) {
		path := paths[0]
		if !strings.EqualFold(filepath.Ext(path), ending) {
			path += ending
		}
		m.write(r, path, false, mark, write)
	})
}

func (m *measurer) write(r *workspace.Recording, path string, force bool, mark analyses.Mark, write writer) {
	if !r.IsLeader() {
		return
	}
	in, policy := mark.Input(r.AnalysisInput()), atomicfile.Policy{Force: force, Inputs: r.Inputs()}
	m.ws.QueueJob(workspace.Job{Title: "Saving " + filepath.Base(path),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
			in.Progress = report
			return atomicfile.Write(path, policy, func(out io.Writer) error { return write(ctx, in, out) })
		},
		Done: func(err error) {
			switch {
			case err == nil:
				m.ws.Notify("Saved " + path + ".")
			case errors.Is(err, fs.ErrExist) && !force:
				m.Files.AskToReplace(path, func() { m.write(r, path, true, mark, write) })
			case errors.Is(err, gauge.ErrUnknownRate):
				m.complain(err)
			default:
				m.ws.Fail(err)
			}
		}})
}
