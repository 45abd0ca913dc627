package recipe

import (
	"slices"
	"time"
)

const (
	// maxSteps edits can be undone.
	maxSteps = 200
	// Edits of one name that follow each other within mergeWindow are one step,
	// so that a drag is undone as a whole.
	mergeWindow = 800 * time.Millisecond
)

// A step is a recipe, and the name of the edit that leads away from it or to it.
type step struct {
	name   string
	recipe Recipe
}

// A History holds a recipe and lets its edits be undone. It never changes a
// recipe that it was given or has returned, and callers must not either.
type History struct {
	current      Recipe
	past, future []step
	edited       time.Time
}

// NewHistory starts from r, with nothing to undo.
func NewHistory(r Recipe) *History { return &History{current: r} }

// Current returns the recipe in force.
func (h *History) Current() Recipe { return h.current }

// Record makes r current by an edit with a name such as "Crop", and reports
// whether that changed anything.
func (h *History) Record(name string, r Recipe, now time.Time) bool {
	if r.Equal(h.current) {
		return false
	}
	if name != h.UndoName() || len(h.past) == 0 || now.Sub(h.edited) > mergeWindow {
		h.past = append(h.past, step{name, h.current})
		h.past = slices.Delete(h.past, 0, max(0, len(h.past)-maxSteps))
	}
	h.current, h.future, h.edited = r, nil, now
	return true
}

// Amend makes r current without a step of its own. If that takes the last edit
// back, the edit is forgotten.
func (h *History) Amend(r Recipe) {
	if last := len(h.past) - 1; last >= 0 && h.past[last].recipe.Equal(r) {
		h.past = h.past[:last]
	}
	h.current = r
}

// A Renaming is of a measurement or a track.
type Renaming struct{ From, To string }

// Rebase brings a change from elsewhere, from before to after, into the current
// recipe and into every step, so that undoing does not take it back. It returns the
// marks that [Merge] had to give new names.
func (h *History) Rebase(before, after Recipe) []Renaming {
	renamings := renamingsIn(before.Marks, after.Marks)
	renamed := func(r Recipe) Recipe {
		for _, n := range renamings {
			r = r.Clone()
			r.Marks.Rename(n.From, n.To)
		}
		return r
	}
	before = renamed(before)
	h.current = Merge(before, renamed(h.current), after)
	for _, steps := range [][]step{h.past, h.future} {
		for i := range steps {
			steps[i].recipe = Merge(before, renamed(steps[i].recipe), after)
		}
	}
	return renamings
}

// Undo takes back the last edit, and reports whether there was one.
func (h *History) Undo() bool { return h.move(&h.past, &h.future) }

// Redo repeats the edit last undone, and reports whether there was one.
func (h *History) Redo() bool { return h.move(&h.future, &h.past) }

// UndoName names the edit that Undo would take back, or is empty.
func (h *History) UndoName() string { return lastName(h.past) }

// RedoName names the edit that Redo would repeat, or is empty.
func (h *History) RedoName() string { return lastName(h.future) }

func (h *History) move(from, to *[]step) bool {
	if len(*from) == 0 {
		return false
	}
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.name, h.current})
	h.current, h.edited = last.recipe, time.Time{}
	return true
}

func lastName(steps []step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].name
}
