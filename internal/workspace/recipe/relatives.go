package recipe

import (
	"slices"

	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
)

// A relative is another path that may hold the recording's frames. A recording
// without a recipe starts from a relative's.
type relative struct {
	homes
	// sibling says that the two names differ only in their extensions, as shot.cih,
	// shot.mraw and shot.jlx do. Siblings whose recipes agree are kept in step.
	sibling bool
}

// relativesOf returns those of a file or a folder: its aliases, its archive, and the
// folder that it may be the archive of.
func (s Store) relativesOf(subject Subject) (relatives []*relative) {
	own := input.Absolute(subject.Path)
	seen := []string{own}
	for _, path := range slices.Concat(subject.Aliases, []string{holdings.Stem(own) + ".jlx", holdings.Stem(own)}) {
		path = input.Absolute(path)
		if !slices.Contains(seen, path) {
			seen = append(seen, path)
			relatives = append(relatives, &relative{homes{store: s, nearPath: path + Suffix, farPath: s.apart(path)}, holdings.Stem(path) == holdings.Stem(own)})
		}
	}
	return relatives
}

// inStep returns the siblings that have the same work as r, whatever their rates.
func (k *Keeper) inStep(r Recipe) (siblings []*relative) {
	for _, s := range k.relatives {
		newest, other := s.inForce()
		if !s.sibling || newest == nil || other != nil || slices.ContainsFunc(s.existing(), func(h *home) bool { return !h.isUsable() }) {
			continue
		}
		r.Rate = newest.recipe.Rate
		if newest.recipe.Equal(r) || k.copy != nil && k.copy.isLaterThan(newest) {
			siblings = append(siblings, s)
		}
	}
	return siblings
}

// keepInStep gives a sibling the change from before to after.
func (k *Keeper) keepInStep(s *relative, before, after Recipe) {
	newest, _ := s.inForce()
	own := newest.recipe
	after.Recording, after.Origin = own.Recording, own.Origin
	after.Origin.Replaces = ""
	if !k.subject.hasRateOf(own) || own.Rate != before.Rate {
		after.Rate = own.Rate
	}
	// If this fails, the copy says that it is later than the sibling's file.
	if d, err := k.splitter.draft(after); err == nil {
		_ = s.save(d, &k.splitter, true)
	}
}
