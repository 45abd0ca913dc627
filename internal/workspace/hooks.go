package workspace

import (
	"context"
	"errors"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/remedy"
	"example.org/jlx/internal/workspace/recipe"
)

// A Hook is a list of listeners, called in the order in which they were added.
type Hook[T any] []func(T)

// Add adds a listener.
func (h *Hook[T]) Add(listener func(T)) { *h = append(*h, listener) }

func (h Hook[T]) call(event T) {
	for _, listener := range h {
		listener(event)
	}
}

// Hooks tell a client what happens. The recording that they give is the leader.
type Hooks struct {
	// Opened comes when a recording has become the leader, before its first picture.
	Opened Hook[*Recording]
	// Closing comes while it still is the leader. Its jobs are cancelled afterwards.
	Closing Hook[*Recording]
	// Edited follows every change to the recipe, and gives the one before.
	Edited Hook[recipe.Recipe]
	// Renamed comes before Edited, when saving has given a mark another name.
	Renamed Hook[recipe.Renaming]
	// Restreamed comes when changed filters or a changed rate have taken effect.
	Restreamed Hook[*Recording]
	// Shown comes when the pictures or the player's state have changed, up to 60
	// times a second: be quick, and do not allocate.
	Shown Hook[*Recording]
	// Followed comes when a follower is added, moved, changed or removed.
	Followed Hook[*Recording]
	// TimesRead comes when times that were unknown have been read from the drive.
	TimesRead Hook[*Recording]
	// DiskCacheChanged comes soon after frames have entered or left it.
	DiskCacheChanged Hook[*Recording]
	// JobsChanged comes when a job starts, advances or ends.
	JobsChanged Hook[*Job]
	// Noticed has what the user must be told.
	Noticed Hook[Notice]
	// Wanted comes when the user accepts an offer for which the client must ask more.
	Wanted Hook[remedy.Remedy]
}

// A Severity says how much a notice matters.
type Severity int

// The severities, in rising order.
const (
	News Severity = iota
	Caution
	Failure
)

// A Notice is a message that interrupts nothing.
type Notice struct {
	Text     string
	Severity Severity
	// Stays keeps it until it is dismissed, as after a job that may end with nobody
	// looking. A failure always does.
	Stays bool
	// Offer labels a way to call Accept, and may be empty.
	Offer  string
	Accept func()
	// Lapsed may be nil. It is asked after each edit whether the offer has become pointless.
	Lapsed func() bool
}

// Tell passes a notice on to the user.
func (w *Workspace) Tell(n Notice) { w.Noticed.call(n) }

// Notify tells the user some news.
func (w *Workspace) Notify(text string) { w.Tell(Notice{Text: text}) }

// Warn tells the user of something amiss.
func (w *Workspace) Warn(text string) { w.Tell(Notice{Text: text, Severity: Caution}) }

// Refuse tells the user why what was asked for cannot be done.
func (w *Workspace) Refuse(why error) { w.Warn(printable.Sentence(why)) }

// Fail tells the user of an error, unless it is nil or a cancellation.
func (w *Workspace) Fail(err error) {
	if err != nil && !errors.Is(err, context.Canceled) {
		w.Tell(Notice{Text: printable.Sentence(err), Severity: Failure})
	}
}

// Want has the client ask for what a remedy needs.
func (w *Workspace) Want(r remedy.Remedy) { w.Wanted.call(r) }
