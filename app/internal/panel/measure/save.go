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

// save asks where to save something of a mark.
func (m *measurer) save(what, ending string, mark analyses.Mark, write writer) {
	r := m.ws.Leader
	recording := strings.TrimSuffix(r.Info().Name, filepath.Ext(r.Info().Name))
	m.askToSave(r, what, printable.FileName(recording)+"-"+printable.FileName(strings.ToLower(what))+ending, func() fileWriter {
		in := mark.Input(r.AnalysisInput())
		return func(ctx context.Context, path string, policy atomicfile.Policy, report progress.Func) error {
			in.Progress = report
			return atomicfile.Write(path, policy, func(out io.Writer) error { return write(ctx, in, out) })
		}
	})
}

// A fileWriter writes a whole file, on a goroutine of its own.
type fileWriter func(ctx context.Context, path string, policy atomicfile.Policy, report progress.Func) error

// askToSave gives the path the ending of the name that it proposes. It calls begin as the
// job is queued, which holds the streams of that moment.
func (m *measurer) askToSave(r *workspace.Recording, what, name string, begin func() fileWriter) {
	m.Files.Choose(chooser.Request{Kind: chooser.Save, Title: "Save " + what, Folder: r.OutputFolder, Name: name}, func(paths []string) {
		path := paths[0]
		if ending := filepath.Ext(name); !strings.EqualFold(filepath.Ext(path), ending) {
			path += ending
		}
		m.write(r, path, false, begin)
	})
}

func (m *measurer) write(r *workspace.Recording, path string, force bool, begin func() fileWriter) {
	if !r.IsLeader() {
		return
	}
	write, policy := begin(), atomicfile.Policy{Force: force, Inputs: r.Inputs()}
	m.ws.QueueJob(workspace.Job{Title: "Saving " + filepath.Base(path),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) error {
			return write(ctx, path, policy, report)
		},
		Done: func(err error) {
			switch {
			case err == nil:
				m.ws.Notify("Saved " + path + ".")
			case errors.Is(err, fs.ErrExist) && !force:
				m.Files.AskToReplace(path, func() { m.write(r, path, true, begin) })
			case errors.Is(err, gauge.ErrUnknownRate):
				m.complain(err)
			default:
				m.ws.Fail(err)
			}
		}})
}
