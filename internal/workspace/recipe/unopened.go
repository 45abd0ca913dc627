package recipe

import (
	"fmt"
	"path/filepath"

	"example.org/jlx/internal/workspace/review"
)

// unopened returns the recipe at the path of a recording that does not open, and so cannot
// be compared with it. The recipe keeps its origin.
func (s Store) unopened(recording string) (homes, Recipe) {
	own := homes{store: s, nearPath: beside(recording, ""), farPath: s.apart(recording)}
	own.read(true)
	newest, other := own.inForce()
	if newest == nil {
		return own, Recipe{Recording: filepath.Base(recording)}
	}
	r := newest.recipe
	if other != nil {
		r = Merge(Recipe{}, r, other.recipe)
	}
	r.Recording, r.Origin = newest.recipe.Recording, newest.recipe.Origin
	r.Origin.Replaces = ""
	return own, r
}

// ReviewOfUnopened returns that of a recording that does not open.
func (s Store) ReviewOfUnopened(recording string) review.Review {
	_, r := s.unopened(recording)
	return r.Review
}

// ReviewUnopened changes the review of a recording that does not open, and nothing else of its recipe.
func (s Store) ReviewUnopened(recording string, change func(*review.Review)) error {
	own, r := s.unopened(recording)
	change(&r.Review)
	var split splitter
	d, err := split.draft(r)
	if err == nil {
		err = own.save(d, &split, true)
	}
	if err != nil {
		return fmt.Errorf("cannot save the recipe of %s: %w", filepath.Base(recording), err)
	}
	return nil
}
