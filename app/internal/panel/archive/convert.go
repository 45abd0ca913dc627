//go:build !nogui

package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/workspace"
)

// A convertForm asks how to convert the open recording. At first it takes all
// that the camera recorded, since only that can give the original back.
type convertForm struct {
	*panel
	recording        *workspace.Recording
	codec            *convertCodec
	marked, filtered *ui.Check
	path             *ui.Entry
	promise          *ui.Paragraph
	dialog           *dialog.Dialog
}

func (p *panel) showConvertForm() {
	leader := p.ws.Leader
	info, marked := leader.Info(), leader.Marked()
	f := &convertForm{panel: p, recording: leader, path: ui.NewEntry("", nil), promise: ui.NewParagraph("", look.Text)}
	changed := func(bool) { f.showPromise() }
	f.codec = newConvertCodec(archive.CodecsFor(leader.FileInfo().Layout), f.showPromise)
	f.marked = ui.NewCheck(fmt.Sprintf("Only the marked frames, %d to %d", info.Number(marked.First), info.Number(marked.Last)), changed)
	f.filtered = ui.NewCheck("Apply the filters", changed)
	ui.SetVisible(f.marked, marked.Len() != info.Frames)
	ui.SetVisible(f.filtered, len(leader.Streams().Filters()) > 0)
	f.path.Set(archivePath(leader))
	f.showPromise()
	place := p.Files.PathField(f.path, func() chooser.Request {
		path := files.TypedPath(f.path.Text)
		return chooser.Request{Kind: chooser.Save, Title: "Save the JLX file", Folder: filepath.Dir(path), Name: filepath.Base(path)}
	})
	body := ui.Column(ui.Form(ui.Label("Save as"), place, ui.Label("Codec"), f.codec.choice, ui.Label(""), f.codec.note, ui.Label("Repair data"), f.codec.repair), f.marked, f.filtered, f.promise)
	f.dialog = p.Dialogs.Show(dialog.Dialog{Title: "Convert " + info.Name + " to JLX", Body: body, Width: dialog.Wide, Focus: f.path, Verb: "Convert", OnConfirm: f.confirm})
}

// archivePath proposes a name beside the recording.
func archivePath(leader *workspace.Recording) string {
	folder := "."
	if len(leader.FileInfo().Files) > 0 {
		folder = filepath.Dir(leader.Name)
	}
	folder, _ = filepath.Abs(folder)
	name, err := stall.Guard(folder, func() (string, error) { return archive.Name(leader.Name), nil })
	if err != nil {
		return ""
	}
	path := filepath.Join(folder, name)
	if archive.HasExtension(leader.Name) {
		path = strings.TrimSuffix(path, archive.Extension) + " copy" + archive.Extension
	}
	return path
}

// input returns what the form asks of the recording.
func (f *convertForm) input() archive.Input {
	frames := f.recording.Info().All()
	if f.marked.Checked {
		frames = f.recording.Marked()
	}
	return f.recording.ArchiveInput(frames, f.filtered.Checked)
}

func (f *convertForm) showPromise() {
	in, text := f.input(), "The camera's files can be restored from it, byte for byte."
	if why := in.WhyUnrestorable(f.codec.name()); why != "" {
		text = "The original cannot be restored from it: " + why + "."
	}
	if inexact := in.Source.Info().Inexact; inexact != "" {
		text += " Its frames will not have the original's own values: " + inexact + "."
	} else {
		text += " Each frame is stored without loss."
	}
	if omitted := in.Source.Info().Omitted; len(omitted) > 0 {
		text += " Its frames leave out " + strings.Join(omitted, ", ") + ", which may be lost with the original."
	}
	f.promise.SetText(text)
}

func (f *convertForm) confirm() error {
	path, inputs := files.TypedPath(f.path.Text), f.recording.Inputs()
	if path == "" || os.IsPathSeparator(path[len(path)-1]) || files.IsFolder(path) {
		return errors.New("give the new file a name")
	}
	if !archive.HasExtension(path) {
		path += archive.Extension
	}
	folder := filepath.Dir(path)
	err := stall.Check(folder, func() error {
		if stat, err := os.Stat(folder); err != nil || !stat.IsDir() {
			return fmt.Errorf("the folder %s does not exist", folder)
		}
		return archive.CheckTarget(path, atomicfile.Policy{Inputs: inputs})
	})
	if errors.Is(err, fs.ErrExist) {
		f.Files.AskToReplace(path, func() {
			f.start(path, true)
			f.dialog.Close()
		})
		return files.ErrNameTaken
	}
	if err == nil {
		f.start(path, false)
	}
	return err
}

func (f *convertForm) start(path string, replace bool) {
	options := archive.Options{Codec: f.codec.name(), Parity: f.codec.parity(), Policy: atomicfile.Policy{Force: replace}}
	f.ws.QueueConversion(f.input(), path, options, func(result archive.Result, err error) {
		if err != nil {
			f.ws.Fail(err)
			return
		}
		n := workspace.Notice{Text: filepath.Base(path) + ": " + convertOutcome(result), Stays: true,
			Offer: "Open", Accept: func() { f.Opener.Open(workspace.Request{Name: path}, nil) }}
		if isAmiss(result) {
			n.Severity = workspace.Caution
		}
		f.ws.Tell(n)
	})
}

func isAmiss(r archive.Result) bool { return len(r.Warnings) > 0 || len(r.Shortfalls) > 0 }

// convertOutcome ends with the promise, since originals are deleted on it.
func convertOutcome(r archive.Result) string {
	text := r.Sizes() + "."
	if len(r.Warnings) > 0 {
		text += " Warning: " + strings.Join(r.Warnings, "; ") + "."
	}
	return text + " It " + r.Promise() + "."
}
