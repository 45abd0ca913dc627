//go:build !nogui

package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

func (p *panel) addRecovery() {
	p.Actions.Add(action.Action{Label: "Recover a damaged recording…", Group: action.ArchiveRestore, Always: true, Run: p.showRecoverForm})
	p.ws.Wanted.Add(func(r remedy.Remedy) {
		if r == remedy.Recover {
			p.showRecoverForm()
		}
	})
}

// showRecoverForm takes any file, since the most damaged do not open.
func (p *panel) showRecoverForm() {
	in, out := ui.NewEntry("", nil), ui.NewEntry("", nil)
	in.OnChanged = func(path string) {
		path = filepath.Clean(files.TypedPath(path))
		out.Set(strings.TrimSuffix(path, filepath.Ext(path)) + " recovered" + archive.Extension)
	}
	var open workspace.Request
	if leader := p.ws.Leader; leader != nil && len(leader.FileInfo().Files) > 0 {
		open = leader.Request
		in.Set(open.Name)
	}
	body := ui.Column(ui.Form(
		ui.Label("Damaged file"), p.Files.PathField(in, func() chooser.Request { return chooser.Request{Title: "Choose the damaged recording"} }),
		ui.Label("Save as"), p.Files.PathField(out, func() chooser.Request {
			path := files.TypedPath(out.Text)
			return chooser.Request{Kind: chooser.Save, Title: "Save the sound copy", Folder: filepath.Dir(path), Name: filepath.Base(path)}
		})),
		ui.Note("An archive is repaired as far as its repair data allows. Frames keep their numbers and times, so lost ones leave gaps. No file is changed or replaced."))
	p.Dialogs.Show(dialog.Dialog{Title: "Recover a damaged recording", Body: body, Width: dialog.Wide, Focus: in, Verb: "Recover", OnConfirm: func() error {
		r := workspace.Recovery{Name: files.TypedPath(in.Text), Output: files.TypedPath(out.Text)}
		if r.Name == "" || r.Output == "" {
			return errors.New("choose the damaged file, and a name for the copy")
		}
		if r.Name == open.Name {
			r.Reading = open.Reading
		}
		if !archive.HasExtension(r.Output) {
			r.Output += archive.Extension
		}
		if _, err := files.Stat(r.Output); !errors.Is(err, fs.ErrNotExist) {
			return errors.Join(err, files.ErrNameTaken)
		}
		p.queueRecovery(r)
		return nil
	}})
}

func (p *panel) queueRecovery(r workspace.Recovery) {
	var result archive.Result
	found := 0
	r.Opened, r.Lost = func(info *frame.Info) { found = info.Frames }, func(frame.Number, error) {}
	p.ws.QueueJob(workspace.Job{Title: filepath.Base(r.Output),
		Run: func(ctx context.Context, _ *workspace.Streams, report progress.Func) (err error) {
			r.Options.Progress = report
			result, err = p.ws.Recover(ctx, r)
			return err
		},
		Done: func(err error) {
			if err != nil {
				p.ws.Fail(err)
				return
			}
			n := workspace.Notice{Offer: "Open", Accept: func() { p.Opener.Open(workspace.Request{Name: r.Output}, nil) },
				Text: fmt.Sprintf("%s: of the %s found, it has %s", filepath.Base(r.Output), units.Count(found, "frame"), convertOutcome(result))}
			if result.Frames < found || isAmiss(result) {
				n.Severity = workspace.Caution
			}
			p.ws.Tell(n)
		}})
}
