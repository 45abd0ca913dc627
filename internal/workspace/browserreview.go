package workspace

import (
	"context"

	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

// Toggle gives a shot a flag, or takes it away if it has it.
func (b *Browser) Toggle(s *Shot, flag review.Flag) {
	if s.Review.Flag == flag {
		flag = review.Unmarked
	}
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
	before, path, opens := s.Review, s.Path, s.State != Unreadable
	change(&s.Review)
	s.reviews++
	b.changed.Request()
	await, finish := b.takeTurn()
	b.w.spawnWrite(func() func() {
		defer finish()
		// Quitting does not cancel this.
		ctx := context.Background()
		await(ctx)
		var err error
		if opens {
			err = b.editSaved(ctx, path, func(_ *Recording, next *recipe.Recipe) error {
				change(&next.Review)
				return nil
			})
		} else {
			err = b.w.store.ReviewUnopened(path, change)
		}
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
	r, err := b.loadSaved(ctx, path)
	if err != nil {
		return err
	}
	defer r.Close()
	next := r.saved.Clone()
	if err := change(r, &next); err != nil {
		return err
	}
	// Even if nothing has changed, since a copy of a shot may only be borrowing its recipe.
	_, err = r.keeper.Save(r.saved, next)
	return err
}
