//go:build !nogui

package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.design/x/clipboard"

	"example.org/jlx/app/internal/look"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/imaging/filter"
)

func addExport(w *window) {
	form := newExportForm(w)
	w.promote(w.addAction(action{label: "Export…", group: fileExport, keys: []string{"Ctrl+E"}, icon: look.Export, run: form.open}))
	w.addAction(action{label: "Copy the picture", group: editCopy, keys: []string{"Ctrl+C"},
		enabled: func() bool { return w.doc.shown.frame() != nil }, run: func() { w.doc.copyPicture() }})
}

func (r *recording) exportInput() export.Input {
	return export.Input{
		Stream: r.streams.filtered, Display: r.recipe.Display,
		MetresPerPixel: r.recipe.Marks.Calibration.MetresPerPixel() / r.streams.chain.Map.Scale(),
	}
}

// inputs lists the files that no output may replace.
func (r *recording) inputs() []string {
	files := slices.Clone(r.streams.source.Info().Files)
	for _, spec := range r.recipe.Active() {
		for i, field := range spec.Kind().Fields {
			if field.Type == filter.Path {
				files = append(files, spec.Values()[i])
			}
		}
	}
	return files
}

// outputFolder is the recording's own, unless nothing may be written there.
func (r *recording) outputFolder() string {
	working, _ := os.Getwd()
	home, _ := os.UserHomeDir()
	folders := []string{working}
	if files := r.streams.source.Info().Files; len(files) > 0 {
		last, _ := filepath.Abs(files[len(files)-1])
		folder := filepath.Dir(last)
		// Among the files of an image sequence, an export would become part of it.
		if stat, err := os.Stat(r.name); err != nil || stat.IsDir() || len(files) > 2 {
			folder = filepath.Dir(folder)
		}
		folders = []string{folder, working}
	}
	for _, folder := range folders {
		// A program started from a menu may be in the root folder.
		if stat, err := os.Stat(folder); err == nil && stat.Mode().Perm()&0o222 != 0 && folder != filepath.Dir(folder) {
			return folder
		}
	}
	return home
}

// shownJob is an export of what the window shows, for a form to complete.
func (d *document) shownJob() *export.Job {
	j := &export.Job{Input: d.exportInput(), Range: d.marked(), Rate: export.DefaultRate}
	j.Overlays, j.Policy.Inputs = j.Possible(d.recipe.Overlays), d.inputs()
	j.LeaveOneThread()
	if c := d.comparison; c != nil {
		j.Second = &export.Second{Input: c.exportInput(), Offset: c.pairing.Offset, Shift: c.pairing.Shift, Layout: c.layout}
		j.Policy.Inputs = append(j.Policy.Inputs, c.inputs()...)
	}
	return j
}

// queueExport takes a job on the document's present streams.
func (w *window) queueExport(j *export.Job, summary export.Summary) {
	neighbours := 0
	w.queueJob(job{title: "Exporting " + filepath.Base(j.Target.Path),
		run: func(ctx context.Context, _ *streams, report progress.Func) error {
			neighbours = j.Neighbours()
			return j.Run(ctx, report)
		},
		done: func(err error) {
			switch {
			case errors.Is(err, context.Canceled):
				w.notify("The export was cancelled, and left no files.")
			case err != nil:
				w.fail(err)
			case neighbours > 0:
				w.warn(fmt.Sprintf("Exported to %v, which also holds %s of an earlier export.", j.Target, units.Count(neighbours, "file")))
			default:
				w.notify(fmt.Sprintf("Exported %v: %v.", j.Target, summary))
			}
		}})
}

// maxX11Clipboard is below the largest request that an X server takes. A larger
// one would end the program.
const maxX11Clipboard = 15 << 20

func (d *document) copyPicture() {
	j, index, number := d.shownJob(), d.shown.index, d.shown.number()
	j.Displayed, j.Range = true, d.info().All()
	j.Rate = frame.Rate(d.state.Rate)
	d.background(func(ctx context.Context, _ *streams) func() {
		file, err := j.Preview(ctx, index)
		switch {
		case err != nil:
		case runtime.GOOS == "linux" && len(file) > maxX11Clipboard:
			err = errors.New("the picture is too large for the clipboard: crop it, or export it as a PNG file")
		case clipboard.Init() != nil || clipboard.Write(clipboard.FmtImage, file) == nil:
			err = errors.New("this desktop's clipboard takes no pictures: export a PNG file instead")
		}
		return func() {
			d.w.fail(err)
			if err == nil {
				d.w.notify(fmt.Sprintf("Copied frame %d, as displayed.", number))
			}
		}
	})
}
