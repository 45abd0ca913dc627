package recipe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/internal/workspace/review"
)

// contentPatience is how long a save waits for the recording's content, and
// lockPatience for another window's save. After either it goes on without.
const contentPatience, lockPatience = 2 * time.Second, 2 * time.Second

// A Keeper loads and saves the recipe of one open recording. Other windows may do
// so too: each save merges its changes into what is stored by then. It is for one
// goroutine at a time.
type Keeper struct {
	store     Store
	subject   Subject
	own       homes
	relatives []*relative
	// independent says that the recording has had a recipe of its own since it was
	// opened. If that goes or breaks, another file's work does not take its place.
	independent bool
	// copy is as last read or written, or nil.
	copy *storedCopy
	// discarded is the sum of a copy whose home the user has deleted.
	discarded string
	splitter  splitter
}

// Keeper returns that of a recording. It has read nothing yet.
func (s Store) Keeper(subject Subject) *Keeper {
	k := &Keeper{store: s, subject: subject, own: homes{store: s, nearPath: beside(subject.Path, subject.Part), farPath: s.apart(subject.Path + subject.Part)}}
	if k.own.nearPath != "" && subject.Part == "" {
		k.relatives = s.relativesOf(subject)
	}
	return k
}

// Loaded is what a Keeper found.
type Loaded struct {
	// Recipe is zero if there is none.
	Recipe Recipe
	// Displaced is nil, or the recipe at the recording's path, which was made on other frames.
	Displaced *Recipe
	// Deleted is nil, or the copy of a recipe whose file has been deleted.
	Deleted *Recipe
	// Problem says why a recipe that exists cannot be read.
	Problem error
}

// Load finds the recording's recipe. It writes nothing.
func (k *Keeper) Load(ctx context.Context) (Loaded, error) {
	var l Loaded
	if err := k.readOwn(ctx, true); err != nil {
		return l, err
	}
	if !k.independent {
		k.readRelatives(ctx)
	}
	if k.store.Dir != "" && exists(k.store.shapeDir(k.subject.Identity.Shape)) {
		// A drive that fails here will be reported with the first frame.
		content, _ := k.subject.Identity.Content(ctx)
		k.readCopy(content, true)
	}
	if _, from, isCopy := k.stored(); isCopy && from == nil && len(k.own.existing()) == 0 && k.ownsCopy() {
		k.discarded = k.copy.sum
		if deleted := k.adopt(k.copy.recipe, 0); !deleted.IsZero() {
			l.Deleted = &deleted
		}
	}
	l.Recipe, _, _ = k.stored()
	for _, h := range k.own.existing() {
		l.Problem = cmp.Or(l.Problem, h.err)
		if h.displaced && l.Recipe.IsZero() {
			l.Displaced = &h.recipe
		}
	}
	return l, ctx.Err()
}

// readOwn brings the recording's homes up to date. Its error says that one could not
// be compared with it.
func (k *Keeper) readOwn(ctx context.Context, driveAnswers bool) (err error) {
	k.own.read(driveAnswers)
	for _, h := range k.own.existing() {
		if h.err == nil && !h.compared {
			var failure error
			h.recipe, failure = k.subject.Renumbered(ctx, h.recipe)
			err = cmp.Or(err, failure)
		}
		if h.err == nil && !h.compared && h.recipe.Origin.Content != "" {
			kinship, failure := k.subject.KinshipOf(ctx, h.recipe, h.path)
			h.compared, h.displaced, err = failure == nil, failure == nil && kinship != Own, cmp.Or(err, failure)
		}
		k.independent = k.independent || !h.displaced
	}
	return err
}

func (k *Keeper) readRelatives(ctx context.Context) {
	for _, r := range k.relatives {
		r.read(true)
		for _, h := range r.existing() {
			if h.err == nil && !h.compared {
				kinship, failure := k.subject.KinshipOf(ctx, h.recipe, r.nearPath)
				h.compared, h.displaced = failure == nil, !kinship.IsRelated()
			}
		}
	}
}

// readCopy comes after the homes. It reads the copy's computed fixes only if the copy counts.
func (k *Keeper) readCopy(content identity.Content, driveAnswers bool) {
	path := k.store.copyPath(content)
	k.copy = readCopy(path, k.copy)
	if _, _, isCopy := k.stored(); !isCopy {
		return
	}
	joinTracks(&k.copy.recipe, TracksPath(path))
	if k.own.nearPath != "" && driveAnswers {
		// Fixes that were missing when it was saved may be back.
		joinTracks(&k.copy.recipe, TracksPath(k.own.nearPath))
	}
}

// stored returns the recipe that counts, of those last read. From is the home that
// it came from or is a later state of, if any, and isCopy says that it is the copy.
func (k *Keeper) stored() (r Recipe, from *home, isCopy bool) {
	from, other := k.own.inForce()
	for i := 0; from == nil && !k.independent && i < len(k.relatives); i++ {
		from, other = k.relatives[i].inForce()
	}
	if from != nil {
		r = k.adopt(from.recipe, 0)
	}
	switch {
	case k.copy == nil || k.copy.err != nil || k.copy.sum == k.discarded:
	case from != nil:
		isCopy = k.copy.isLaterThan(from)
	default:
		isCopy = !k.independent || k.ownsCopy()
	}
	if isCopy {
		r = k.adopt(k.copy.recipe, r.Rate)
	}
	if other != nil {
		r = Merge(Recipe{}, r, k.adopt(other.recipe, 0))
	}
	return r, from, isCopy
}

// ownsCopy reports whether the copy was last saved for this path, or for a sibling in step.
func (k *Keeper) ownsCopy() bool { return k.copy.supersedes[k.own.firstPath()] != nil }

// adopt returns a recipe of the same frames as this recording's own. A rate that
// was supplied for another file of them gives way to ownRate.
func (k *Keeper) adopt(r Recipe, ownRate frame.Rate) Recipe {
	renamed := r.Origin.Content == "" && r.Recording != "" && !k.subject.isCalled(r.Recording)
	if !k.subject.hasRateOf(r) || renamed && k.subject.Info.Rate > 0 {
		r.Rate = ownRate
	}
	if r.Review != (review.Review{}) && k.subject.hasTwin(r.Recording) {
		r.Review = review.Review{}
	}
	r.Recording, r.Origin = "", Origin{}
	return r
}

// Save stores the changes from base to mine, and returns what is stored then: mine,
// unless something else has changed it since base. A zero recipe makes no new file.
func (k *Keeper) Save(base, mine Recipe) (Recipe, error) {
	ctx, cancel := context.WithTimeout(context.Background(), contentPatience)
	defer cancel()
	content, _ := k.subject.Identity.Content(ctx)
	defer k.lock()()

	answers := k.driveAnswers()
	// A home that cannot be compared now is taken to be the recording's.
	_ = k.readOwn(ctx, answers)
	if answers {
		k.readRelatives(ctx)
	}
	k.readCopy(content, answers)
	theirs, from, isCopy := k.stored()
	if from == nil && !isCopy {
		if mine.IsZero() {
			return mine, nil
		}
		// Files that have gone, or cannot be read, deleted nothing.
		theirs = base
	}
	merged := Merge(base, mine, theirs)
	d, err := k.splitter.draft(k.subject.Sign(merged, content))
	if err != nil {
		return base, fmt.Errorf("cannot save the recipe of %s: %w", k.subject.Info.Name, err)
	}
	siblings := k.inStep(theirs)
	// The copy goes first: it is on this machine, and the recording's drive may stall.
	copyErr := k.saveCopy(d, siblings)
	if err := k.own.save(d, &k.splitter, answers); err != nil && copyErr != nil {
		return base, fmt.Errorf("cannot save the recipe of %s: %w", k.subject.Info.Name, err)
	}
	if answers {
		for _, s := range siblings {
			k.keepInStep(s, theirs, merged)
		}
	}
	return merged, nil
}

// Receive adds the work on another file of the same frames to the recording's own
// recipe, and changes no other.
func (k *Keeper) Receive(ctx context.Context, work Recipe) error {
	content, err := k.subject.Identity.Content(ctx)
	defer k.lock()()
	if err := cmp.Or(err, k.readOwn(ctx, true)); err != nil {
		return err
	}
	if own, _ := k.own.inForce(); own != nil {
		stored, _, _ := k.stored()
		work = Merge(Recipe{}, work, stored)
	}
	d, err := k.splitter.draft(k.subject.Sign(work, content))
	if err != nil {
		return err
	}
	return k.own.save(d, &k.splitter, true)
}

// lock keeps this user's other windows from saving a recording of this shape meanwhile.
func (k *Keeper) lock() (unlock func()) {
	folder := filepath.Join(k.store.Dir, "locks")
	if k.store.Dir == "" || os.MkdirAll(folder, 0o777) != nil {
		return func() {}
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock := flock.New(filepath.Join(folder, string(k.subject.Identity.Shape)))
	_, _ = lock.TryLockContext(ctx, 5*time.Millisecond)
	return func() { _ = lock.Close() }
}

func (k *Keeper) driveAnswers() bool {
	if k.own.nearPath == "" {
		return true
	}
	folder := filepath.Dir(k.own.nearPath)
	err := stall.Check(folder, func() error {
		// Unlike a look at the folder, this is not answered from the system's cache.
		f, err := os.Open(folder)
		if err == nil {
			err = f.Close()
		}
		return err
	})
	return err == nil
}

func (k *Keeper) saveCopy(d draft, siblings []*relative) error {
	path := k.store.copyPath(d.recipe.Origin.Content)
	if path == "" || k.copy != nil && errors.Is(k.copy.err, frame.ErrUnsupported) {
		return errors.ErrUnsupported
	}
	supersedes := map[string][]string{k.own.firstPath(): {}}
	known := k.own.existing()
	for _, s := range siblings {
		known = append(known, s.existing()...)
	}
	for _, h := range known {
		if h.isUsable() {
			supersedes[h.path] = []string{h.state()}
		}
	}
	written, err := d.writeCopy(path, supersedes, k.copy)
	if err == nil {
		k.copy = written
	}
	return err
}
