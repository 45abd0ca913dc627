//go:build !nogui

// Package opener has the workspace open recordings, and says why one did not open
// or asks for what would open it.
package opener

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/workspace"
)

// An Opener opens one recording at a time.
type Opener struct {
	ws      *workspace.Workspace
	dialogs *dialog.Stack
}

// New returns one that asks its questions in dialogs.
func New(ws *workspace.Workspace, dialogs *dialog.Stack) *Opener { return &Opener{ws, dialogs} }

// Done hears of each attempt that was not cancelled, and may be nil.
type Done func(*workspace.Recording, error)

// Open shows a recording in place of all that is open.
func (o *Opener) Open(q workspace.Request, done Done) { o.try(o.ws.Open, q, done) }

// Compare shows a recording beside the leader, in place of the one that was there.
func (o *Opener) Compare(q workspace.Request, done Done) {
	o.try(o.ws.Add, q, func(r *workspace.Recording, err error) {
		for len(o.ws.Followers) > 1 {
			o.ws.Remove(o.ws.Followers[0])
		}
		if done != nil {
			done(r, err)
		}
	})
}

func (o *Opener) try(open func(workspace.Request, func(*workspace.Recording, error)), q workspace.Request, done Done) {
	open(q, func(r *workspace.Recording, err error) {
		if errors.Is(err, context.Canceled) {
			return
		}
		if err != nil {
			o.refuse(q, err, func(q workspace.Request) { o.try(open, q, done) })
		}
		if done != nil {
			done(r, err)
		}
	})
}

func (o *Opener) refuse(q workspace.Request, err error, retry func(workspace.Request)) {
	// Where the command line would ask for --size, the window asks in a dialog.
	reason, _, needsLayout := strings.Cut(strings.ReplaceAll(err.Error(), q.Name, filepath.Base(q.Name)), "--size")
	if !needsLayout {
		o.ws.Fail(errors.New(reason))
		return
	}
	ask := func() { o.askRawLayout(q, retry) }
	if suffix := strings.ToLower(filepath.Ext(q.Name)); suffix == ".raw" || suffix == ".bin" || suffix == ".dat" {
		ask()
		return
	}
	if end := strings.LastIndexAny(reason, ";,"); end > 0 {
		reason = reason[:end]
	}
	reason = strings.TrimSuffix(reason, "; if it is bare frames")
	o.ws.Tell(workspace.Notice{Severity: workspace.Failure, Text: printable.AsSentence(reason), Offer: "Open as raw…", Accept: ask})
}
