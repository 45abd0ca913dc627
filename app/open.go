//go:build !nogui

package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
	"example.org/jlx/internal/workspace/settings"
	"example.org/jlx/player"
)

// openActions are those that the start screen has buttons for.
type openActions struct{ file, folder, demo *action }

func (w *window) addFileActions() (ways openActions) {
	ask := func(kind chooser.Kind, title string) func() {
		return func() {
			w.choose(chooser.Request{Kind: kind, Title: title}, func(paths []string) { w.open(request{name: paths[0]}, nil) })
		}
	}
	ways.file = w.addAction(action{label: "Open…", group: fileOpen, keys: []string{"Ctrl+O"}, always: true, run: ask(chooser.Open, "Open a recording")})
	ways.folder = w.addAction(action{label: "Open a folder of images…", group: fileOpen, keys: []string{"Ctrl+Shift+O"}, icon: look.Open, always: true,
		run: ask(chooser.Folder, "Open a folder of images")})
	w.addAction(action{label: "Open a typed path…", group: fileOpen, keys: []string{"Ctrl+L"}, always: true, run: w.askPath})
	ways.demo = w.addAction(action{label: "Play the demo", group: fileOpen, icon: look.Play, always: true, run: func() {
		w.open(request{name: generate.Prefix + "demo"}, func(d *document) {
			d.player.SetRepeat(player.Loop)
			d.player.Play()
		})
	}})
	w.addAction(action{label: "Close", group: fileClose, keys: []string{"Ctrl+W"}, run: func() {
		w.closeDocument()
		w.notices.clear()
		w.showDocument()
	}})
	w.quitAction = w.addAction(action{label: "Quit", group: fileQuit, keys: []string{"Ctrl+Q"}, always: true, run: w.askToQuit})
	return ways
}

func (w *window) askPath() {
	w.askText("Open a typed path", "A file, a folder of images, a pattern such as shot/*.tif, or gen:demo.", "", "Open", func(text string) error {
		if typedPath(text) == "" {
			return errors.New("type a path")
		}
		w.open(request{name: typedPath(text)}, nil)
		return nil
	})
}

// dropped opens a file or folder, or compares two. Many images mean their folder.
func (w *window) dropped(_ fyne.Position, files []fyne.URI) {
	switch {
	case len(files) == 0 || w.topDialog() != nil:
	case len(files) == 1:
		w.open(request{name: files[0].Path()}, nil)
	case len(files) == 2:
		w.open(request{name: files[0].Path()}, func(d *document) { d.compareWith(request{name: files[1].Path()}, nil) })
	default:
		w.open(request{name: filepath.Dir(files[0].Path())}, nil)
	}
}

// openInputs opens what the command line named.
func (w *window) openInputs() {
	o := w.options
	if len(o.Inputs) == 0 {
		return
	}
	// The start screen would only flash by.
	w.start.view.Hide()
	failed := func(err error) {
		w.err = err
		if o.Play || o.ExitAfter > 0 {
			w.quit()
		}
	}
	w.fetch(w.ctx, request{name: o.Inputs[0], input: o.Input, adjust: o.Adjust}, failed, func(r *recording) {
		d := w.showOpened(r)
		if len(o.Inputs) == 1 {
			d.begin(o)
			return
		}
		// One camera's rate is not the other's.
		second := request{name: o.Inputs[1], input: o.Input}
		second.input.Rate = 0
		w.fetch(d.ctx, second, failed, func(r *recording) {
			d.startComparing(r)
			d.begin(o)
		})
	})
}

// open shows a recording in place of the present one, and calls then, if not nil.
func (w *window) open(q request, then func(*document)) {
	w.fetch(w.ctx, q, nil, func(r *recording) {
		if d := w.showOpened(r); then != nil {
			then(d)
		}
	})
}

// fetch loads a recording in a job, in place of any other being loaded. It shows
// a failure, and tells failed if that is not nil.
func (w *window) fetch(ctx context.Context, q request, failed func(error), use func(*recording)) {
	if w.opening != nil {
		w.opening.cancel()
	}
	// The document may be reopened: its last edits must be there to read.
	if w.doc != nil {
		w.doc.saveRecipe()
	}
	var r *recording
	var this *job
	saved := w.saved
	this = w.launch(ctx, job{title: "Opening " + filepath.Base(q.name),
		run: func(ctx context.Context, _ *streams, report progress.Func) (err error) {
			if saved != nil {
				<-saved
			}
			r, err = w.load(ctx, q, report)
			if err == nil && ctx.Err() != nil {
				r.streams.share.release()
				return ctx.Err()
			}
			return err
		},
		done: func(err error) {
			wanted := w.opening == this && ctx.Err() == nil
			if w.opening == this {
				w.opening = nil
			}
			switch {
			case err == nil && wanted:
				use(r)
			case err == nil:
				w.letGo(r.streams)
			case wanted && !errors.Is(err, context.Canceled):
				w.refuse(q, err, func(q request) { w.fetch(ctx, q, failed, use) })
				if failed != nil {
					failed(err)
				}
			}
			if w.doc == nil && w.opening == nil && !w.start.view.Visible() {
				w.showDocument()
			}
		}})
	w.opening = this
}

// refuse says why a recording did not open, or asks for what would open it.
func (w *window) refuse(q request, err error, retry func(request)) {
	// Where the command line would ask for --size, the window asks in a dialog.
	reason, _, needsLayout := strings.Cut(strings.ReplaceAll(err.Error(), q.name, filepath.Base(q.name)), "--size")
	if !needsLayout {
		w.fail(errors.New(reason))
		return
	}
	ask := func() { w.askRawLayout(q, retry) }
	if suffix := strings.ToLower(filepath.Ext(q.name)); suffix == ".raw" || suffix == ".bin" || suffix == ".dat" {
		ask()
		return
	}
	if end := strings.LastIndexAny(reason, ";,"); end > 0 {
		reason = reason[:end]
	}
	reason = strings.TrimSuffix(reason, "; if it is bare frames")
	w.showNotice(notice{severity: failure, text: asSentence(reason), offer: "Open as raw…", accept: ask})
}

func (w *window) showOpened(r *recording) *document {
	d := w.show(r)
	w.err = nil
	w.remember(r.request)
	if r.restored {
		w.showNotice(notice{text: "Your last range and filters are in force.", offer: "Show all, unfiltered", accept: func() {
			d.edit("Show all", func(r *recipe.Recipe) { r.Frames, r.Filters = selection.Frames{}, nil })
		}})
	}
	w.showRemarks(r)
	return d
}

func (w *window) showRemarks(r *recording) {
	for _, n := range r.remarks {
		w.showNotice(n)
	}
	warnings := warningsOf(r.streams.source.Info())
	if len(warnings) == 0 {
		return
	}
	// Two recordings may be open, so the warning says whose it is.
	text := filepath.Base(r.name) + ": " + warnings[0]
	if len(warnings) > 1 {
		text += fmt.Sprintf(" The Info panel has all %d warnings.", len(warnings))
	}
	w.warn(text)
}

// warningsOf returns what is amiss with a recording, as sentences.
func warningsOf(info *frame.Info) (warnings []string) {
	if info.HeaderRate > 0 && info.Rate > 0 {
		warnings = append(warnings, fmt.Sprintf("The header says %s, but the stored frames come at %s. Times follow the frames.",
			units.Rate(info.HeaderRate), units.Rate(info.Rate)))
	}
	for _, text := range info.Warnings {
		warnings = append(warnings, asSentence(text))
	}
	return warnings
}

func (w *window) remember(q request) {
	path, err := filepath.Abs(q.name)
	if err != nil || strings.HasPrefix(q.name, generate.Prefix) {
		return
	}
	w.lastFolder = ""
	recent := settings.Recent{Path: path}
	if o := q.input; o.Width > 0 {
		recent.Raw = settings.Raw{Width: o.Width, Height: o.Height, Bits: o.Bits, BigEndian: o.ByteOrder == container.BigEndian}
	}
	w.changeSettings(func(s *settings.Settings) { s.Remember(recent) })
}

// reopen opens a recent recording, and forgets one that is gone.
func (w *window) reopen(recent settings.Recent) {
	q := request{name: recent.Path}
	q.describeRaw(recent.Raw)
	w.fetch(w.ctx, q, func(err error) {
		if errors.Is(err, os.ErrNotExist) {
			w.changeSettings(func(s *settings.Settings) { s.Forget(recent.Path) })
			w.start.showRecent()
		}
	}, func(r *recording) { w.showOpened(r) })
}
