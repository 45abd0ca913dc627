package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
)

// watchInterval is the least time between two listings of a folder. Network drives
// send no word of changes, so it is looked at.
const watchInterval = time.Second

// ListFolder reads the names in the folder that q names, off the main goroutine.
// Apart takes each TIFF stack for a shot.
func (w *Workspace) ListFolder(q Request, apart bool, done func(holdings.Folder, error)) {
	var held holdings.Folder
	w.StartJob(Job{Title: "Listing " + filepath.Base(q.Name),
		Run: func(ctx context.Context, _ *Streams, _ progress.Func) (err error) {
			if apart {
				held, err = holdings.ReadApart(q.Name)
			} else {
				held, err = input.ReadFolder(ctx, q.Name, q.Reading)
			}
			return err
		},
		Done: func(err error) { done(held, err) }})
}

// Folder returns what ListFolder needs to find the shots beside a recording.
func (r *Recording) Folder() (q Request, apart bool) {
	// A rate or a series was chosen for this recording alone.
	q = Request{Name: filepath.Dir(input.Absolute(r.Name)), Reading: r.Reading.AsStored()}
	q.Reading.Series = 0
	return q, r.Stacks() == 1
}

// Stacks returns the number of TIFF stacks that it is made of. Single images are none,
// and nor is a camera's header beside them.
func (r *Recording) Stacks() int {
	files := r.FileInfo().Files
	count := len(files) - holdings.Companions.Count(files)
	if count == 0 || r.FileInfo().Frames <= count || !holdings.IsTIFF(files[0]) {
		return 0
	}
	return count
}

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
	s.settled = false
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
		// A camera may pause for long in writing, and a subfolder may be empty at first.
		if s.State == Saving || s.stamp.isWithin(longestPause) || s.State == noShot && s.Doubt == holdings.Subfolder {
			watched[s] = s.Entry
		}
	}
	b.w.Spawn(func() func() {
		held, err := b.list(b.Dir)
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
			s.settled = true
		}
	}
}
