//go:build !nogui

// Package opener has the workspace open recordings, and says why one did not open
// or asks for what would open it.
package opener

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
)

// An Opener opens one recording at a time.
type Opener struct {
	// Browse shows a folder that is not one recording.
	Browse func(workspace.Request, holdings.Folder)

	ws      *workspace.Workspace
	dialogs *dialog.Stack
}

// New returns one that asks its questions in dialogs.
func New(ws *workspace.Workspace, dialogs *dialog.Stack) *Opener {
	o := &Opener{ws: ws, dialogs: dialogs}
	ws.Wanted.Add(func(r remedy.Remedy) {
		if r == remedy.RawLayout {
			reading := ws.Leader.Reading
			// At another size there may be no such frame.
			reading.Zero = nil
			o.askRawLayout(workspace.Request{Name: ws.Leader.Name, Reading: reading}, func(q workspace.Request) { o.Open(q, nil) })
		}
	})
	return o
}

// Done hears of each attempt that was not cancelled, and may be nil.
type Done func(*workspace.Recording, error)

// Open shows a recording in place of all that is open, or the shots of a folder.
// Done then gets an error for which [IsBrowsed] holds.
func (o *Opener) Open(q workspace.Request, done Done) {
	o.try(func(q workspace.Request, tried func(*workspace.Recording, error)) {
		o.ws.Open(q, func(r *workspace.Recording, err error) {
			notOne, isFolder := errors.AsType[*holdings.NotOneError](err)
			if !isFolder {
				tried(r, err)
				o.browseIfSeveral(r)
				return
			}
			o.Browse(q, notOne.Folder)
			if done != nil {
				done(nil, err)
			}
		})
	}, q, done)
}

// IsBrowsed reports whether an error of Open only says that a folder's shots are shown.
func IsBrowsed(err error) bool {
	_, is := errors.AsType[*holdings.NotOneError](err)
	return is
}

// browseIfSeveral is for a folder whose images open, but lie among other recordings, or are stacks.
func (o *Opener) browseIfSeveral(r *workspace.Recording) {
	if r == nil || len(r.FileInfo().Files) == 0 || filepath.Dir(r.FileInfo().Files[0]) != filepath.Clean(r.Name) {
		return
	}
	list := func(apart bool, ifOne func()) {
		o.ws.ListFolder(r.Request, apart, func(held holdings.Folder, err error) {
			switch {
			case err != nil:
			case held.IsOne:
				ifOne()
			default:
				o.Browse(r.Request, held)
			}
		})
	}
	offerStacks := func() {
		if count := r.Stacks(); count > 1 {
			o.ws.Tell(workspace.Notice{Text: fmt.Sprintf("The folder's %d stacks are joined into one recording.", count),
				Offer: "Show each as a shot", Accept: func() { list(true, func() {}) }})
		}
	}
	if len(r.FileInfo().Omitted) > 0 || slices.ContainsFunc(r.FileInfo().Files, holdings.Headers.Has) {
		list(false, offerStacks)
	} else {
		offerStacks()
	}
}

// Compare adds cameras, one after the other. One that fails does not keep the rest out.
// Done hears of the first failure when all have been tried, and again after each retry.
func (o *Opener) Compare(cameras []workspace.Request, done func(error)) {
	if len(cameras) == 0 {
		done(nil)
		return
	}
	rest := cameras[1:]
	o.try(o.ws.Add, cameras[0], func(_ *workspace.Recording, err error) {
		untried := rest
		rest = nil
		o.Compare(untried, func(later error) { done(cmp.Or(err, later)) })
	})
}

// Locate opens a recording in a missing camera's place.
func (o *Opener) Locate(c *workspace.Camera, q workspace.Request) {
	o.try(func(q workspace.Request, done func(*workspace.Recording, error)) { o.ws.Locate(c, q, done) }, q, nil)
}

func (o *Opener) try(open func(workspace.Request, func(*workspace.Recording, error)), q workspace.Request, done Done) {
	open(q, func(r *workspace.Recording, err error) {
		if errors.Is(err, context.Canceled) {
			return
		}
		if file, is := errors.AsType[workspace.NotARecording](err); is && o.ws.Leader != nil {
			o.ws.AttachSignals(file.Path)
			r, err = o.ws.Leader, nil
		}
		if err != nil {
			o.refuse(q, err, func(q workspace.Request) { o.try(open, q, done) })
		}
		if done != nil {
			done(r, err)
		}
	})
}

// refuse offers what the command line would name a flag for.
func (o *Opener) refuse(q workspace.Request, err error, retry func(workspace.Request)) {
	reason, way := remedy.ForWindow(strings.ReplaceAll(err.Error(), q.Name, filepath.Base(q.Name)))
	n := workspace.Notice{Severity: workspace.Failure, Text: printable.AsSentence(reason)}
	switch way {
	case remedy.RawLayout:
		n.Offer, n.Accept = "Open as raw…", func() { o.askRawLayout(q, retry) }
		if suffix := strings.ToLower(filepath.Ext(q.Name)); suffix == ".raw" || suffix == ".bin" || suffix == ".dat" {
			n.Accept()
			return
		}
	case remedy.NextSeries:
		q.Reading.Series++
		n.Offer, n.Accept = fmt.Sprint("Try series ", q.Reading.Series), func() { retry(q) }
	}
	o.ws.Tell(n)
}
