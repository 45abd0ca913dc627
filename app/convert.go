//go:build !nogui

package app

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
)

func addConvert(w *window) {
	w.addAction(action{label: "Convert to JLX…", group: archiveConvert, keys: []string{"Ctrl+Shift+C"},
		enabled: func() bool { return w.doc.restreaming == nil },
		run:     func() { showConvertForm(w.doc) }})
	w.addBatchActions("Convert", archiveConvert, w.showConvertManyForm)
}

// A convertForm asks how to convert the open recording. At first it takes all
// that the camera recorded, since only that can give the original back.
type convertForm struct {
	doc              *document
	codec            *convertCodec
	marked, filtered *ui.Check
	path             *ui.Entry
	promise          *ui.Paragraph
	dialog           *dialog
}

func showConvertForm(d *document) *convertForm {
	w, info, marked := d.w, d.info(), d.marked()
	f := &convertForm{doc: d, path: ui.NewEntry("", nil), promise: ui.NewParagraph("", look.Text)}
	changed := func(bool) { f.showPromise() }
	f.codec = newConvertCodec(archive.CodecsFor(d.streams.recorded.Info().Layout), f.showPromise)
	f.marked = ui.NewCheck(fmt.Sprintf("Only the marked frames, %d to %d", info.Number(marked.First), info.Number(marked.Last)), changed)
	f.filtered = ui.NewCheck("Apply the filters", changed)
	ui.SetVisible(f.marked, marked.Len() != info.Frames)
	ui.SetVisible(f.filtered, len(d.recipe.Active()) > 0)
	f.path.Set(d.archivePath())
	f.showPromise()
	place := w.pathField(f.path, func() chooser.Request {
		path := typedPath(f.path.Text)
		return chooser.Request{Kind: chooser.Save, Title: "Save the JLX file", Folder: filepath.Dir(path), Name: filepath.Base(path)}
	})
	body := ui.Column(ui.Form(ui.Label("Save as"), place, ui.Label("Codec"), f.codec.choice), f.codec.note, f.marked, f.filtered, f.promise)
	f.dialog = w.showDialog(dialog{title: "Convert " + info.Name + " to JLX", body: body, width: wideDialog, focus: f.path, verb: "Convert", onConfirm: f.confirm})
	return f
}

// archivePath proposes a name beside the recording.
func (d *document) archivePath() string {
	folder := "."
	if len(d.streams.source.Info().Files) > 0 {
		folder = filepath.Dir(d.name)
	}
	folder, _ = filepath.Abs(folder)
	path := filepath.Join(folder, archive.Name(d.name))
	if archive.HasExtension(d.name) {
		path = strings.TrimSuffix(path, archive.Extension) + " copy" + archive.Extension
	}
	return path
}

// input returns what the form asks of a document's streams, as a function that
// any goroutine may call.
func (f *convertForm) input() func(*streams) archive.Input {
	frames, filters := f.doc.info().All(), f.doc.recipe.Active()
	if f.marked.Checked {
		frames = f.doc.marked()
	}
	if !f.filtered.Checked {
		return func(s *streams) archive.Input {
			return archive.Input{Source: s.source, Stream: s.recorded, Frames: frames}
		}
	}
	return func(s *streams) archive.Input {
		return archive.Input{Source: s.source, Stream: s.filtered, Filters: filters, Frames: frames}
	}
}

func (f *convertForm) showPromise() {
	text := "The camera's file can be restored from it, byte for byte."
	if why := f.input()(f.doc.streams).WhyUnrestorable(f.codec.name()); why != "" {
		text = "The original cannot be restored from it: " + why + "."
	}
	f.promise.SetText(text)
}

func (f *convertForm) confirm() error {
	w, path := f.doc.w, typedPath(f.path.Text)
	switch {
	case path == "" || archive.NamesFolder(path):
		return errors.New("give the new file a name")
	case !archive.HasExtension(path):
		path += archive.Extension
	}
	if stat, err := os.Stat(filepath.Dir(path)); err != nil || !stat.IsDir() {
		return fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
	}
	err := atomicfile.Policy{Inputs: f.doc.info().Files}.Check(path)
	if errors.Is(err, fs.ErrExist) {
		w.askToReplace(path, func() {
			f.start(path, true)
			f.dialog.cancel()
		})
		return errNameTaken
	}
	if err == nil {
		f.start(path, false)
	}
	return err
}

func (f *convertForm) start(path string, replace bool) {
	w, name := f.doc.w, filepath.Base(path)
	input, options := f.input(), archive.Options{Codec: f.codec.name(), Policy: atomicfile.Policy{Force: replace}}
	var result archive.Result
	w.queueJob(job{title: name,
		run: func(ctx context.Context, s *streams, report progress.Func) (err error) {
			options.Progress = report
			result, err = archive.Convert(ctx, input(s), path, options)
			return err
		},
		done: func(err error) {
			w.fail(err)
			if err == nil {
				w.showNotice(notice{text: name + ": " + convertOutcome(result), stays: true, offer: "Open", accept: func() { w.open(request{name: path}, nil) }})
			}
		}})
}

func convertOutcome(r archive.Result) string { return r.Sizes() + ". It " + r.Promise() + "." }
