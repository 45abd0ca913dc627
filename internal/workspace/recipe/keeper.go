package recipe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/stall"
	"example.org/jlx/internal/workspace/identity"
)

// contentPatience is how long a save waits for the recording's content, and
// lockPatience for another window's save. After either it goes on without.
const contentPatience, lockPatience = 2 * time.Second, 2 * time.Second

// A Keeper loads and saves the recipe of one open recording. Other windows may do
// so too: each save merges its changes into what is stored by then. It is for one
// goroutine at a time.
type Keeper struct {
	store   Store
	subject Subject
	// nearPath is beside the recording, and farPath in the store. Either may be empty.
	nearPath, farPath string
	// near, far and copy are as last read or written, or nil. Inherited is the home
	// of an alias, if the recording had no recipe when it was opened.
	near, far, inherited *home
	copy                 *storedCopy
	// discarded is the sum of a copy whose home the user has deleted.
	discarded string
	splitter  splitter
}

// Keeper returns that of a recording. It has read nothing yet.
func (s Store) Keeper(subject Subject) *Keeper {
	return &Keeper{store: s, subject: subject, nearPath: beside(subject.Path), farPath: s.apart(subject.Path)}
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
	k.near, k.far = k.store.readHome(k.nearPath, nil), k.store.readHome(k.farPath, nil)
	own := k.newestHome()
	if own != nil && own.err != nil {
		l.Problem = own.err
	} else if own != nil && own.recipe.Origin.Content != "" {
		kinship, err := k.subject.KinshipOf(ctx, own.recipe, own.path)
		if err != nil {
			return l, err
		}
		if kinship != Own {
			l.Displaced, own.displaced = &own.recipe, true
		}
	}
	if k.store.Dir != "" && exists(k.store.shapeDir(k.subject.Identity.Shape)) {
		// A drive that fails here will be reported with the first frame.
		content, _ := k.subject.Identity.Content(ctx)
		k.copy = readCopy(k.store.copyPath(content), nil)
		k.joinCopy()
	}
	if own == nil && k.copy != nil && k.copy.supersedes[cmp.Or(k.nearPath, k.farPath)] != nil {
		k.discarded = k.copy.sum
		if deleted := k.adopt(k.copy.recipe, 0); !deleted.IsZero() {
			l.Deleted = &deleted
		}
	}
	if _, from, _ := k.stored(); from == nil && k.copy == nil {
		k.inherited = k.aliasHome(ctx)
	}
	l.Recipe, _, _ = k.stored()
	return l, ctx.Err()
}

// joinCopy gives the copy the fixes that were missing when it was saved, and are back.
func (k *Keeper) joinCopy() {
	if k.copy != nil && k.nearPath != "" {
		joinTracks(&k.copy.recipe, TracksPath(k.nearPath))
	}
}

// HasHome reports whether a recipe lies at the recording's path or at an alias.
// Unlike Load it decodes nothing.
func (k *Keeper) HasHome() bool {
	return exists(k.nearPath) || exists(k.farPath) || slices.ContainsFunc(k.subject.Aliases, func(alias string) bool { return exists(alias + Suffix) })
}

func (k *Keeper) newestHome() *home {
	if k.near == nil || k.far != nil && !k.far.changed.Before(k.near.changed) {
		return k.far
	}
	return k.near
}

func (k *Keeper) aliasHome(ctx context.Context) *home {
	for _, alias := range k.subject.Aliases {
		for _, path := range []string{absolute(alias) + Suffix, k.store.apart(alias)} {
			h := k.store.readHome(path, nil)
			if h == nil || h.err != nil {
				continue
			}
			if kinship, _ := k.subject.KinshipOf(ctx, h.recipe, alias+Suffix); kinship.IsRelated() {
				return h
			}
		}
	}
	return nil
}

// stored returns the recipe that counts, of those last read. From is the home that
// it came from or is a later state of, if any, and isCopy says that it is the copy.
func (k *Keeper) stored() (r Recipe, from *home, isCopy bool) {
	from = k.newestHome()
	if from == nil || from.err != nil || from.displaced {
		from = k.inherited
	}
	if from != nil {
		r = k.adopt(from.recipe, 0)
	}
	if k.copy != nil && k.copy.err == nil && k.copy.sum != k.discarded && (from == nil || k.copy.isLaterThan(from)) {
		return k.adopt(k.copy.recipe, r.Rate), from, true
	}
	return r, from, false
}

// adopt returns a recipe of the same frames as this recording's own. A rate that
// was supplied for another file of them gives way to ownRate.
func (k *Keeper) adopt(r Recipe, ownRate frame.Rate) Recipe {
	renamed := r.Origin.Content == "" && r.Recording != "" && !k.subject.isCalled(r.Recording)
	if !k.subject.hasRateOf(r) || renamed && k.subject.Info.Rate > 0 {
		r.Rate = ownRate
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

	answers := k.readAgain(content)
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
	// The copy goes first: it is on this machine, and the recording's drive may stall.
	copyErr := k.saveCopy(d, from, isCopy)
	if err := k.saveHome(d, answers); err != nil && copyErr != nil {
		return base, fmt.Errorf("cannot save the recipe of %s: %w", k.subject.Info.Name, err)
	}
	return merged, nil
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

// readAgain reports whether the recording's drive answers.
func (k *Keeper) readAgain(content identity.Content) (answers bool) {
	reread := func(h *home) *home {
		if h != nil && h.err == nil && h.recipe.Origin.Content != "" && content != "" {
			h.displaced = h.recipe.Origin.Content != content && !k.subject.isStampedOn(h.recipe)
		}
		return h
	}
	k.far = reread(k.store.readHome(k.farPath, k.far))
	k.copy = readCopy(k.store.copyPath(content), k.copy)
	if k.nearPath == "" {
		return true
	}
	folder := filepath.Dir(k.nearPath)
	err := stall.Check(folder, func() error {
		// Unlike a look at the folder, this is not answered from the system's cache.
		f, err := os.Open(folder)
		if err == nil {
			err = f.Close()
		}
		return err
	})
	if err == nil {
		k.near = reread(k.store.readHome(k.nearPath, k.near))
		k.joinCopy()
	}
	return err == nil
}

func (k *Keeper) saveCopy(d draft, from *home, continuesCopy bool) error {
	path := k.store.copyPath(d.recipe.Origin.Content)
	if path == "" || k.copy != nil && errors.Is(k.copy.err, frame.ErrUnsupported) {
		return errors.ErrUnsupported
	}
	supersedes := map[string][]string{}
	if continuesCopy {
		maps.Copy(supersedes, k.copy.supersedes)
	}
	for _, path := range []string{k.nearPath, k.farPath} {
		if path != "" {
			supersedes[path] = []string{sumOf(d.text)}
		}
	}
	if from != nil {
		supersedes[from.path] = []string{sumOf(d.text), from.state()}
	}
	written, err := d.writeCopy(path, supersedes, k.copy)
	if err == nil {
		k.copy = written
	}
	return err
}

func (k *Keeper) saveHome(d draft, driveAnswers bool) error {
	if driveAnswers && k.nearPath != "" && k.mayReplace(k.near) && writable(filepath.Dir(k.nearPath)) {
		if written, err := d.writeHome(k.nearPath, k.near); err == nil {
			k.near = written
			k.removeFar()
			return nil
		}
	}
	if k.farPath == "" {
		return errors.New("there is no configuration folder; set HOME")
	}
	if err := os.MkdirAll(k.store.Dir, 0o777); err != nil {
		return err
	}
	k.rescue(k.far)
	written, err := d.writeHome(k.farPath, k.far)
	if err == nil {
		k.far = written
	}
	return err
}

func (k *Keeper) mayReplace(h *home) bool {
	return h == nil || h.err == nil && writable(h.path) && k.rescue(h)
}

// rescue makes sure that the work on other frames at this path stays in the store,
// for the day when those frames are opened again.
func (k *Keeper) rescue(h *home) bool {
	if h == nil || !h.displaced {
		return true
	}
	path := k.store.copyPath(h.recipe.Origin.Content)
	if path == "" {
		return false
	}
	before := readCopy(path, nil)
	if before != nil && before.isLaterThan(h) {
		return true
	}
	d, err := new(splitter).draft(h.recipe)
	if err == nil {
		_, err = d.writeCopy(path, nil, before)
	}
	return err == nil
}

func (k *Keeper) removeFar() {
	if k.far != nil && k.far.err == nil && k.rescue(k.far) {
		// If they stay, they are the older ones.
		_ = os.Remove(k.farPath)
		_ = os.Remove(TracksPath(k.farPath))
		k.far = nil
	}
}
