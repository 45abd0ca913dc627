//go:build !nogui

package app

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"unicode"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/measure/sheet"
)

// A measureWriter writes a file's content, on a goroutine of its own.
type measureWriter func(ctx context.Context, s *streams, out io.Writer, report progress.Func) error

func writeSheet(table func() *sheet.Sheet) measureWriter {
	return func(_ context.Context, _ *streams, out io.Writer, _ progress.Func) error { return table().Write(out) }
}

// saveResult asks where to save something, and gives the name its ending.
func (d *document) saveResult(what, ending string, write measureWriter) {
	recording := strings.TrimSuffix(d.info().Name, filepath.Ext(d.info().Name))
	words := strings.FieldsFunc(recording+" "+strings.ToLower(what), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	d.w.choose(chooser.Request{Kind: chooser.Save, Title: "Save " + what, Folder: d.outputFolder(), Name: strings.Join(words, "-") + ending}, func(paths []string) {
		path := paths[0]
		if !strings.EqualFold(filepath.Ext(path), ending) {
			path += ending
		}
		d.writeResult(path, atomicfile.Policy{Inputs: d.inputs()}, write)
	})
}

func (d *document) writeResult(path string, policy atomicfile.Policy, write measureWriter) {
	if d.isClosed() {
		return
	}
	d.w.queueJob(job{title: "Saving " + filepath.Base(path),
		run: func(ctx context.Context, s *streams, report progress.Func) error {
			return atomicfile.Write(path, policy, func(out io.Writer) error { return write(ctx, s, out, report) })
		},
		done: func(err error) {
			switch {
			case err == nil:
				d.w.notify("Saved " + path + ".")
			case errors.Is(err, fs.ErrExist) && !policy.Force:
				policy.Force = true
				d.w.askToReplace(path, func() { d.writeResult(path, policy, write) })
			default:
				d.w.fail(err)
			}
		}})
}
