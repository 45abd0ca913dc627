package workspace

import (
	"context"
	"errors"
	"slices"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

// A Browser is the shots of a folder. It has their names at once, and reads the rest
// in the background, those in view first.
type Browser struct {
	// Dir is absolute.
	Dir string
	// Shots are in natural order.
	Shots []*Shot
	// Problem is why the folder cannot be listed now, if so.
	Problem error
	// Scrubbed is the shot under the pointer, or nil, and Scrub its picture once there is one.
	Scrubbed *Shot
	Scrub    Thumbnail

	w       *Workspace
	reading Reading
	// list is how the folder is read again, and load how each shot is opened.
	list    func(dir string) (holdings.Folder, error)
	load    func(context.Context, Request, progress.Func) (*Recording, error)
	changed *Update
	ctx     context.Context
	cancel  context.CancelFunc
	// all has the entries that are not listed too.
	all []*Shot
	filling
	scrubber *scrubber
	// written is closed when the last change to a shot's saved recipe is done.
	written chan struct{}
	// bookmark is where the user last was, which a shorter shot does not make them lose.
	bookmark bookmark
	// applied is the last applying of a recipe to all, and given has what such have given to each path.
	applied []Outcome
	given   map[string]recipe.Recipe
}

// NewBrowser takes a listing of the folder that q names, and calls changed soon after its fields have. End it with Close.
func (w *Workspace) NewBrowser(q Request, held holdings.Folder, changed func()) *Browser {
	b := &Browser{Dir: input.Absolute(q.Name), w: w, reading: q.Reading, written: make(chan struct{}), given: map[string]recipe.Recipe{}}
	b.list, b.load = holdings.Read, w.Load
	if held.Apart {
		b.list = holdings.ReadApart
	}
	close(b.written)
	b.ctx, b.cancel = context.WithCancel(w.ctx)
	b.changed = w.NewUpdate(func() {
		if b.ctx.Err() == nil {
			changed()
		}
	})
	b.takeListing(held, Unread)
	w.remember(q)
	w.After(watchInterval, b.watch)
	return b
}

// Reading is how its shots are opened.
func (b *Browser) Reading() Reading { return b.reading }

// Close stops its reading. What was changed is still saved.
func (b *Browser) Close() { b.cancel() }

// Current returns the shot that is the leader, or nil.
func (b *Browser) Current() *Shot {
	if b.w.Leader == nil {
		return nil
	}
	return b.shotOf(b.w.Leader)
}

// shotOf returns the shot that an open recording is, or nil.
func (b *Browser) shotOf(r *Recording) *Shot {
	path := input.Absolute(r.Name)
	for _, s := range b.Shots {
		if s.Path == path || s.Pixels == path {
			return s
		}
	}
	return nil
}

// Index returns a shot's place in Shots, or −1.
func (b *Browser) Index(s *Shot) int { return slices.Index(b.Shots, s) }

// FollowLeader takes in the leader's recipe. Call it when that has been opened or edited.
func (b *Browser) FollowLeader() {
	s := b.Current()
	if s == nil {
		return
	}
	now := b.w.Leader.Recipe()
	s.Review = now.Review
	s.takeRecipe(now)
	s.reviews++
	b.changed.Request()
}

// A Tally counts the shots. Those that are Unmarked may be Unread too.
type Tally struct {
	Kept, Rejected, Unmarked, Saving, Unreadable int
	// Subfolders are those that are no shots.
	Subfolders int
}

// Tally counts them as they are known now.
func (b *Browser) Tally() (t Tally) {
	for _, s := range b.Shots {
		switch {
		case s.Review.Flag == review.Reject:
			t.Rejected++
		case s.State == Saving:
			t.Saving++
		case s.State == Unreadable:
			t.Unreadable++
		case s.Review.Flag == review.Keep:
			t.Kept++
		default:
			t.Unmarked++
		}
	}
	for _, s := range b.all {
		if !s.listed && s.Doubt == holdings.Subfolder && s.State == noShot {
			t.Subfolders++
		}
	}
	return t
}

// Kept returns the paths of the shots that are marked Keep, and if asked of the unmarked ones.
// Call it from [Browser.WhenRead].
func (b *Browser) Kept(unmarkedToo bool) (paths []string) {
	for _, s := range b.Shots {
		if s.State == Readable && (s.Review.Flag == review.Keep || unmarkedToo && s.Review.Flag == review.Unmarked) {
			paths = append(paths, s.Path)
		}
	}
	return paths
}

// WhenRead calls then once every shot has been read and every change saved, unless the user cancels the wait.
func (b *Browser) WhenRead(then func()) {
	await, unread := b.awaitWrites(), b.countUnread()
	counts := make(chan int, 1)
	b.waiters = append(b.waiters, counts)
	b.w.launch(b.ctx, Job{Title: "Reading the shots",
		Run: func(ctx context.Context, _ *Streams, report progress.Func) error {
			await(ctx)
			for left := unread; left > 0 && ctx.Err() == nil; {
				report.Report(progress.Report{Done: max(0, unread-left), Total: unread})
				select {
				case left = <-counts:
				case <-ctx.Done():
				}
			}
			return ctx.Err()
		},
		Done: func(err error) {
			b.waiters = slices.DeleteFunc(b.waiters, func(c chan int) bool { return c == counts })
			if !errors.Is(err, context.Canceled) {
				then()
			}
		}})
	b.fill()
}

func (b *Browser) countUnread() (n int) {
	for _, s := range b.all {
		if s.isDue() {
			n++
		}
	}
	return n
}
