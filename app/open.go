//go:build !nogui

package app

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"example.org/jlx/app/internal/action"
	"example.org/jlx/app/internal/chooser"
	"example.org/jlx/app/internal/files"
	"example.org/jlx/app/internal/look"
	"example.org/jlx/app/internal/opener"
	"example.org/jlx/internal/base/natural"
	"example.org/jlx/internal/cli/viewer"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/settings"
	"example.org/jlx/player"
)

// openActions are those that the start screen has buttons for.
type openActions struct{ file, folder, demo *action.Action }

func (w *window) addFileActions() (ways openActions) {
	ask := func(kind chooser.Kind, title string) func() {
		return func() {
			w.files.Choose(chooser.Request{Kind: kind, Title: title}, func(paths []string) { w.open(paths[0]) })
		}
	}
	add := func(a action.Action) *action.Action {
		a.Group, a.Always = action.FileOpen, true
		return w.actions.Add(a)
	}
	ways.file = add(action.Action{Label: "Open…", Keys: []string{"Ctrl+O"}, Run: ask(chooser.Open, "Open a recording")})
	ways.folder = add(action.Action{Label: "Open a folder…", Keys: []string{"Ctrl+Shift+O"}, Icon: look.Open, Run: ask(chooser.Folder, "Open a folder of recordings or images")})
	w.actions.Add(action.Action{Label: "Open a folder of shots…", Group: action.ShotsBrowse, Always: true, Run: ways.folder.Run})
	add(action.Action{Label: "Open a typed path…", Keys: []string{"Ctrl+L"}, Run: w.askPath})
	ways.demo = add(action.Action{Label: "Play the demo", Icon: look.Play, Run: func() {
		w.openAll([]workspace.Request{{Name: generate.Prefix + "demo"}}, func(err error) {
			if err == nil {
				w.begin(viewer.Options{Play: true, Loop: true})
			}
		})
	}})
	w.actions.Add(action.Action{Label: "Close", Group: action.FileClose, Keys: []string{"Ctrl+W"}, Run: func() {
		w.ws.CloseAll()
		w.notices.Clear()
		w.showLeader()
	}})
	w.actions.Add(action.Action{Label: "Quit", Group: action.FileQuit, Keys: []string{"Ctrl+Q"}, Always: true, OverDialogs: true, Run: w.askToQuit})
	return ways
}

func (w *window) open(name string) { w.opener.Open(workspace.Request{Name: name}, nil) }

// openAll opens one recording, or several as cameras. Done hears of a failure, or that all are open.
func (w *window) openAll(inputs []workspace.Request, done func(error)) {
	w.opener.Open(inputs[0], func(_ *workspace.Recording, err error) {
		if err != nil {
			done(err)
			return
		}
		w.opener.Compare(inputs[1:], done)
	})
}

func (w *window) askPath() {
	w.dialogs.AskText("Open a typed path", "A file, a folder, a pattern such as shot/*.tif, or gen:demo.", "", "Open", func(text string) error {
		if files.TypedPath(text) == "" {
			return errors.New("type a path")
		}
		w.open(files.TypedPath(text))
		return nil
	})
}

// dropped opens a file or folder, or up to four as cameras. Many files mean their folder.
func (w *window) dropped(_ fyne.Position, uris []fyne.URI) {
	uris, attach := w.sensorsAmong(uris)
	defer attach()
	switch {
	case len(uris) == 0 || w.dialogs.Top() != nil:
	case len(uris) == 1:
		w.open(pathOf(uris[0]))
	case areCameras(uris):
		var cameras []workspace.Request
		for _, uri := range uris {
			cameras = append(cameras, workspace.Request{Name: pathOf(uri)})
		}
		// A file manager gives them in any order.
		slices.SortStableFunc(cameras, func(a, b workspace.Request) int { return natural.Compare(a.Name, b.Name) })
		w.openAll(cameras, func(error) {})
	default:
		w.open(filepath.Dir(pathOf(uris[0])))
	}
}

func pathOf(dropped fyne.URI) string { return filepath.FromSlash(dropped.Path()) }

// takeFromFinder treats the files that macOS sends as dropped ones. It runs on a goroutine of its own.
func (w *window) takeFromFinder(opened <-chan []string) {
	for paths := range opened {
		var uris []fyne.URI
		for _, path := range paths {
			uris = append(uris, storage.NewFileURI(path))
		}
		w.ws.Post(func() {
			if w.dialogs.Top() != nil {
				w.ws.Notify("Close the dialog, then open the file again.")
				return
			}
			w.dropped(fyne.Position{}, uris)
		})
	}
}

// areCameras takes more than two images for the frames of one recording.
func areCameras(dropped []fyne.URI) bool {
	var names []string
	for _, uri := range dropped {
		names = append(names, uri.Name())
	}
	return len(names) == 2 || len(names) <= compare.MaxCameras && !holdings.Of("", names, nil).IsOne
}

// openInputs opens what the command line named.
func (w *window) openInputs() {
	o := w.options
	if len(o.Inputs) == 0 {
		return
	}
	w.openAll(o.Inputs, func(err error) {
		w.err = err
		if err == nil {
			w.begin(o)
		} else if o.Play || o.ExitAfter > 0 {
			w.quit()
		} else if opener.IsBrowsed(err) {
			w.err = nil
		}
	})
	// The start screen would only flash by.
	w.start.view.Hide()
}

// begin sets the player as the command line asked.
func (w *window) begin(o viewer.Options) {
	p := w.ws.Player
	if o.Rate > 0 {
		p.SetRate(o.Rate)
	}
	if o.Loop {
		p.SetRepeat(player.Loop)
	}
	p.SetEveryFrame(o.EveryFrame)
	p.SetReverse(o.Reverse)
	if o.Reverse {
		p.Seek(w.ws.Leader.Marked().Last)
	}
	if o.Play {
		p.Play()
	}
}

// reopen opens a recent recording, and forgets one that is gone.
func (w *window) reopen(recent settings.Recent) {
	w.opener.Open(workspace.Request{Name: recent.Path}.WithRaw(recent.Raw), func(_ *workspace.Recording, err error) {
		if errors.Is(err, os.ErrNotExist) {
			w.forget(recent)
		}
	})
}

func (w *window) forget(recent settings.Recent) {
	w.ws.ChangeSettings(func(s *settings.Settings) { s.Forget(recent.Path) })
	w.start.showRecent()
}
