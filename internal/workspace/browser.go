package workspace

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

// watchInterval is the least time between two listings of a folder. Network drives
// send no word of changes, so it is looked at.
const watchInterval = time.Second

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
	changed *Update
	ctx     context.Context
	cancel  context.CancelFunc
	// all has the entries that are not listed too.
	all []*Shot
	filling
	scrubber *scrubber
	// written is closed when the last change to a shot's saved recipe is done.
	written chan struct{}
	// moment is where the user last was, which a shorter shot does not make them lose.
	moment moment
	// applied is the last applying of a recipe to all, and given has what such have given to each path.
	applied []Outcome
	given   map[string]recipe.Recipe
}

// NewBrowser takes a listing of the folder that q names, and calls changed soon after its fields have. End it with Close.
func (w *Workspace) NewBrowser(q Request, held holdings.Folder, changed func()) *Browser {
	b := &Browser{Dir: input.Absolute(q.Name), w: w, reading: q.Reading, written: make(chan struct{}), given: map[string]recipe.Recipe{}}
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

// ListFolder reads a folder's names off the main goroutine.
func (w *Workspace) ListFolder(dir string, done func(holdings.Folder, error)) {
	var held holdings.Folder
	w.StartJob(Job{Title: "Listing " + filepath.Base(dir),
		Run: func(context.Context, *Streams, progress.Func) (err error) {
			held, err = holdings.Read(dir)
			return err
		},
		Done: func(err error) { done(held, err) }})
}

// Close stops its reading. What was changed is still saved.
func (b *Browser) Close() { b.cancel() }

// takeListing keeps what is known of the shots that are still there. New ones start in a state.
func (b *Browser) takeListing(held holdings.Folder, state ShotState) {
	known := make(map[string]*Shot, len(b.all))
	for _, s := range b.all {
		known[s.Path] = s
	}
	all := make([]*Shot, len(held.Entries))
	for i, entry := range held.Entries {
		entry = entry.Absolute()
		s := known[entry.Path]
		switch {
		case s == nil:
			// The first subfolders are mostly shots, and would make the others jump about if they came in one by one.
			s = &Shot{Entry: entry, State: state, listed: entry.Doubt == holdings.Certain || entry.Doubt == holdings.Subfolder && state == Unread}
		case s.Pixels != entry.Pixels, s.Original != entry.Original:
			s.Entry = entry
			s.forget()
		}
		all[i] = s
	}
	b.all = all
	b.relist()
}

func (b *Browser) relist() {
	listed := slices.DeleteFunc(slices.Clone(b.all), func(s *Shot) bool { return !s.listed })
	if !slices.Equal(listed, b.Shots) {
		b.Shots = listed
		b.changed.Request()
	}
}

// forget is for a shot whose files are changing.
func (s *Shot) forget() {
	s.State, s.Err, s.Facts, s.Glance, s.Poster = Saving, nil, ShotFacts{}, Glance{}, Thumbnail{}
	s.revision++
}

func (b *Browser) watch() {
	if b.ctx.Err() != nil {
		return
	}
	began := time.Now()
	// However slow the drive, listing takes a tenth of its time at most.
	again := func() { b.w.After(max(watchInterval, 10*time.Since(began)), b.watch) }
	if b.w.State.Playing {
		again()
		return
	}
	b.Refresh(again)
}

// Refresh lists the folder again, and then calls done. A shot counts as being saved until
// its files are the same at two listings.
func (b *Browser) Refresh(done func()) {
	watched := make(map[*Shot]holdings.Entry)
	for _, s := range b.inView() {
		watched[s] = s.Entry
	}
	for _, s := range b.all {
		// A subfolder may be empty at first.
		if s.State == Saving || s.State == noShot && s.Doubt == holdings.Subfolder {
			watched[s] = s.Entry
		}
	}
	b.w.Spawn(func() func() {
		held, err := holdings.Read(b.Dir)
		stamps := make(map[*Shot]fileStamp, len(watched))
		for s, entry := range watched {
			stamps[s] = stampOf(entry)
		}
		return func() {
			defer done()
			if (err == nil) != (b.Problem == nil) {
				b.changed.Request()
			}
			b.Problem = err
			if err == nil {
				b.takeStamps(stamps)
				b.takeListing(held, Saving)
				b.fill()
			}
		}
	})
}

func (b *Browser) takeStamps(stamps map[*Shot]fileStamp) {
	for s, stamp := range stamps {
		switch {
		case s.State == Unread:
		case stamp != s.stamp:
			s.forget()
			s.stamp = stamp
			b.changed.Request()
		case s.State == Saving:
			s.State = Unread
		}
	}
}

// Current returns the shot that is the leader, or nil.
func (b *Browser) Current() *Shot {
	if b.w.Leader == nil {
		return nil
	}
	path := input.Absolute(b.w.Leader.Name)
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
	s.Review, s.Facts.IsSetUp = now.Review, len(SharedParts(now)) > 0
	s.reviews++
	b.changed.Request()
}

// SetFlag keeps or rejects a shot.
func (b *Browser) SetFlag(s *Shot, flag review.Flag) {
	b.review(s, "Keep or reject", func(r *review.Review) { r.Flag = flag })
}

// SetNote replaces a shot's note.
func (b *Browser) SetNote(s *Shot, note string) error {
	if err := (review.Review{Note: note}).Validate(); err != nil {
		return err
	}
	b.review(s, "Note", func(r *review.Review) { r.Note = note })
	return nil
}

func (b *Browser) review(s *Shot, name string, change func(*review.Review)) {
	if s == b.Current() {
		b.w.Leader.Edit(name, func(next *recipe.Recipe) { change(&next.Review) })
		b.FollowLeader()
		return
	}
	before, path := s.Review, s.Path
	change(&s.Review)
	s.reviews++
	b.changed.Request()
	await, finish := b.takeTurn()
	b.w.spawnWrite(func() func() {
		defer finish()
		// Quitting does not cancel this.
		ctx := context.Background()
		await(ctx)
		err := b.editSaved(ctx, path, func(_ *Recording, next *recipe.Recipe) error {
			change(&next.Review)
			return nil
		})
		if err == nil {
			return nil
		}
		return func() {
			s.Review = before
			b.changed.Request()
			b.w.failToSave(err)
		}
	})
}

// awaitWrites returns a function that waits, on any goroutine, until the changes made so far are saved.
func (b *Browser) awaitWrites() func(context.Context) {
	awaitSaves, written := b.w.saveAll(), b.written
	return func(ctx context.Context) {
		awaitSaves(ctx)
		select {
		case <-written:
		case <-ctx.Done():
		}
	}
}

// takeTurn is awaitWrites for one more change, which later ones wait for until finish is called.
func (b *Browser) takeTurn() (await func(context.Context), finish func()) {
	await, done := b.awaitWrites(), make(chan struct{})
	b.written = done
	return await, func() { close(done) }
}

// editSaved changes the saved recipe of a shot. Any goroutine may call it.
func (b *Browser) editSaved(ctx context.Context, path string, change func(*Recording, *recipe.Recipe) error) error {
	r, err := b.w.loadShot(ctx, path, b.reading)
	if err != nil {
		return err
	}
	defer r.Close()
	next := r.saved.Clone()
	if err := change(r, &next); err != nil || next.Equal(r.saved) {
		return err
	}
	_, err = r.keeper.Save(r.saved, next)
	return err
}

// A Tally counts the shots. Those that are Unmarked may be Unread too.
type Tally struct{ Kept, Rejected, Unmarked, Unusable int }

// Tally counts them as they are known now.
func (b *Browser) Tally() (t Tally) {
	for _, s := range b.Shots {
		switch {
		case s.Review.Flag == review.Reject:
			t.Rejected++
		case s.State == Saving || s.State == Unreadable:
			t.Unusable++
		case s.Review.Flag == review.Keep:
			t.Kept++
		default:
			t.Unmarked++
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
		if s.State == Unread {
			n++
		}
	}
	return n
}
