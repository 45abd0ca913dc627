//go:build !nogui

// Package notice shows messages that interrupt nothing and cover nothing, and keeps them all in a list.
package notice

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"example.org/jlx/app/internal/dialog"
	"example.org/jlx/app/internal/ui"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// kept is how many messages the list has at most.
const kept = 200

// A message is a notice that has arrived.
type message struct {
	workspace.Notice
	when time.Time
	// camera may be nil. It is the one that the offer acts on, which is out of sight while another leads.
	camera *workspace.Recording
	// brief says that it is news which fits the status bar.
	brief bool
	// waiting says that it is on screen, or will be when the newer ones have gone.
	waiting bool
	// unread says that it has been neither dismissed, nor on screen at the end of its time, nor seen in the list.
	unread bool
	timer  *time.Timer
}

// The Board shows the newest brief message in the status bar, and the newest of the others in a bar of its own.
type Board struct {
	// Bar takes the room that it needs under the picture, and is hidden while it has no message.
	Bar *fyne.Container
	// Line and Button go in the status bar. The button opens the list.
	Line   *fyne.Container
	Button *ui.BarButton

	ws    *workspace.Workspace
	shell Shell
	// all has the oldest first. inBar and inLine may be nil.
	all           []*message
	inBar, inLine *message
	more          *ui.BarButton
	// leader is the one that was last opened or chosen.
	leader *workspace.Recording
}

// Shell is what the board needs of the window.
type Shell struct {
	Dialogs *dialog.Stack
	// LineRoom returns the width that a message may have in the status bar.
	LineRoom func() float32
	// Arrange is called when the bar, the line or the button have changed.
	Arrange func()
}

// NewBoard returns an empty one, which needs Attach before the first notice.
func NewBoard(ws *workspace.Workspace) *Board {
	b := &Board{ws: ws, Bar: container.NewStack(), Line: container.NewStack()}
	b.Button, b.more = ui.NewBarButton("", listIcon, b.ShowList), ui.NewBarButton("", "", b.ShowList)
	b.Button.Tip = "Messages"
	b.Bar.Hidden, b.Line.Hidden, b.Button.Hidden = true, true, true
	ws.Opened.Add(b.follow)
	ws.Edited.Add(func(recipe.Recipe) { b.withdrawLapsed() })
	ws.Followed.Add(func(*workspace.Recording) { b.withdrawLapsed() })
	ws.SignalAttached.Add(func(*workspace.Recording) { b.withdrawLapsed() })
	return b
}

// follow clears the board for another recording, but not for another of the open cameras.
func (b *Board) follow(leader *workspace.Recording) {
	last := b.leader
	b.leader = leader
	if slices.Contains(b.ws.Followers, last) {
		b.show()
	} else {
		b.Clear()
	}
}

// isDue reports whether a message is on screen, or only behind newer ones.
func (b *Board) isDue(m *message) bool {
	return m.waiting && (m.camera == nil || m.camera == b.ws.Leader)
}

// Attach starts listening to the workspace.
func (b *Board) Attach(shell Shell) {
	b.shell = shell
	b.ws.Noticed.Add(b.receive)
}

// Shown returns the notices that have not gone yet, the oldest first.
func (b *Board) Shown() (notices []workspace.Notice) {
	for _, m := range b.all {
		if b.isDue(m) {
			notices = append(notices, m.Notice)
		}
	}
	return notices
}

// withdrawLapsed removes the offers that an edit has made pointless.
func (b *Board) withdrawLapsed() {
	for _, m := range b.all {
		if b.isDue(m) && m.Lapsed != nil && m.Lapsed() {
			m.unread = false
			b.dismiss(m)
		}
	}
}

// Clear leaves all to the list.
func (b *Board) Clear() {
	for _, m := range b.all {
		b.retire(m)
	}
	b.show()
}

func (b *Board) receive(n workspace.Notice) {
	if b.ws.IsShuttingDown() {
		return
	}
	n = b.ws.ForWindow(n)
	m := &message{Notice: n, when: time.Now(), waiting: true, unread: true}
	if n.Offer != "" && n.Severity != workspace.Failure && !n.Stays {
		m.camera = b.ws.Leader
	}
	m.brief = n.Severity == workspace.News && lineWidth(n) <= b.shell.LineRoom()
	for _, old := range b.all {
		if old.Text == n.Text || old.Severity == workspace.News && old.Offer == n.Offer && (n.Offer != "" || old.timer != nil && m.brief) {
			b.retire(old)
		}
	}
	b.all = slices.DeleteFunc(b.all, func(old *message) bool { return old.Text == n.Text })
	if len(b.all) == kept {
		i := max(0, slices.IndexFunc(b.all, func(old *message) bool { return old.Severity == workspace.News && !old.waiting }))
		b.retire(b.all[i])
		b.all = slices.Delete(b.all, i, i+1)
	}
	b.all = append(b.all, m)
	if stay, goes := StayOf(n); goes {
		m.timer = b.ws.After(stay, func() {
			b.retire(m)
			b.show()
		})
	}
	b.show()
}

// StayOf returns how long a notice is shown, if it goes by itself.
func StayOf(n workspace.Notice) (stay time.Duration, goes bool) {
	stay = 4*time.Second + time.Duration(len(n.Text))*40*time.Millisecond
	if n.Severity == workspace.Caution {
		stay *= 2
	}
	return stay, n.Severity != workspace.Failure && !n.Stays && n.Offer == ""
}

func (b *Board) retire(m *message) {
	if m.timer != nil {
		m.timer.Stop()
	}
	if m == b.inBar || m == b.inLine {
		m.unread = false
	}
	// The list must not keep a closed recording in memory.
	m.waiting, m.timer, m.camera, m.Accept, m.Lapsed = false, nil, nil, nil, nil
}

func (b *Board) dismiss(m *message) {
	b.retire(m)
	b.show()
}

func (b *Board) accept(m *message) {
	accept := m.Accept
	b.dismiss(m)
	// The list may have been open since before the offer lapsed.
	if accept != nil {
		accept()
	}
}

func (b *Board) newest(brief bool) *message {
	for _, m := range slices.Backward(b.all) {
		if b.isDue(m) && m.brief == brief {
			return m
		}
	}
	return nil
}
