package workspace

import (
	"context"
	"fmt"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// applyStep names the edit that applies a recipe.
const applyStep = "Recipe"

// A RecipeFile is a recipe that the user named.
type RecipeFile struct {
	recipe.Recipe
	Path string
}

// ReadRecipe reads one. Any goroutine may call it.
func ReadRecipe(store recipe.Store, path string) (*RecipeFile, error) {
	r, err := store.Read(path)
	return &RecipeFile{r, path}, err
}

// withRecipe returns own after a recipe has been applied to it, and what the user
// must know of that. Info gives the frame numbers.
func (r *Recording) withRecipe(file RecipeFile, kinship recipe.Kinship, own recipe.Recipe, info *frame.Info) (recipe.Recipe, []Notice) {
	var remarks []Notice
	caution := func(format string, args ...any) {
		remarks = append(remarks, Notice{Text: fmt.Sprintf(format, args...), Severity: Caution})
	}
	next, stated := r.subject.Apply(file.Recipe, kinship, own), r.subject.Info.Rate
	madeOn := file.Recording
	if madeOn == info.Name {
		madeOn = "another file of that name"
	}
	switch {
	case file.Rate == 0 || r.Reading.Rate > 0:
	case next.Rate != file.Rate && file.Rate != stated:
		caution("%s keeps its own rate: the recipe's is for %s.", info.Name, madeOn)
	case kinship == recipe.Namesake && stated > 0 && file.Rate != stated:
		caution("The recipe sets %s in place of the %s of %s, which it knows by name alone.", units.Rate(file.Rate), units.Rate(stated), info.Name)
	}
	if _, err := next.Frames.Resolve(info); err != nil && r.viewing {
		caution("The recipe's range was left out. %s", printable.Sentence(err))
		next.Frames = selection.Frames{}
	}
	if err := input.CheckZero(info, next.Zero); err != nil && r.viewing {
		caution("The recipe's time zero was left out. %s", printable.Sentence(err))
		next.Zero = own.Zero
	} else if file.Zero != nil && !kinship.IsRelated() && r.Reading.Zero == nil {
		caution("%s keeps its own time zero: the recipe's is for %s.", info.Name, madeOn)
	}
	if err := file.Marks.Lens.CheckSize(r.subject.Info.Width, r.subject.Info.Height); err != nil && r.Request.Lens == nil {
		caution("The recipe's lens model was left out. %s", printable.Sentence(err))
	}
	if kinship.IsRelated() {
		remarks = append(remarks, unjoinedRemarks(file.Recipe)...)
	}
	return next, remarks
}

func unjoinedRemarks(r recipe.Recipe) []Notice {
	names := r.Unjoined()
	if len(names) == 0 {
		return nil
	}
	const listed = 3
	if len(names) > listed {
		names = append(names[:listed], fmt.Sprintf("%d more", len(names)-listed))
	}
	return []Notice{{Severity: Caution, Stays: true, Text: "The tracked positions of " + strings.Join(names, ", ") +
		" are missing. Put the recipe's .tracks file beside it, or track again."}}
}

// ApplyRecipe reads a recipe off the main goroutine, and applies it to the leader as one edit.
func (w *Workspace) ApplyRecipe(path string, applied func()) {
	r := w.Leader
	w.Background(func(ctx context.Context, _ *Streams) func() {
		file, err := ReadRecipe(w.store, path)
		var kinship recipe.Kinship
		if err == nil {
			*file, kinship, err = r.relate(ctx, *file)
		}
		return func() {
			w.Fail(err)
			if err == nil {
				r.apply(*file, kinship)
				applied()
			}
		}
	})
}

// relate returns a recipe in the recording's frame numbers, and whether it was made on it.
func (r *Recording) relate(ctx context.Context, file RecipeFile) (_ RecipeFile, kinship recipe.Kinship, err error) {
	if file.Recipe, err = r.subject.Renumbered(ctx, file.Recipe); err == nil {
		kinship, err = r.subject.KinshipOf(ctx, file.Recipe, file.Path)
	}
	return file, kinship, err
}

func (r *Recording) apply(file RecipeFile, kinship recipe.Kinship) {
	next, remarks := r.withRecipe(file, kinship, r.Recipe(), r.Info())
	for _, n := range remarks {
		r.w.Tell(n)
	}
	r.Edit(applyStep, func(into *recipe.Recipe) { *into = next })
}

// WriteRecipe saves the recipe under a name, off the main goroutine. It may replace
// a file that is no input only if force is set.
func (r *Recording) WriteRecipe(path string, force bool, done func(error)) {
	if r.isClosed() {
		return
	}
	current, policy, held := r.Recipe(), atomicfile.Policy{Force: force, Inputs: r.Inputs()}, r.streams.hold()
	r.w.spawnWrite(func() func() {
		defer held.release()
		// Without its content, a recipe knows its recording by name.
		content, _ := r.subject.Identity.Content(r.w.ctx)
		err := r.subject.Sign(current, content).Write(path, policy)
		return func() { done(err) }
	})
}
