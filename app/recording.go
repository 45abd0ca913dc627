//go:build !nogui

package app

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/scheduler"
)

// A request names a recording to open.
type request struct {
	// name is a path, a glob or a generator.
	name  string
	input input.Options
	// adjust may be nil. It changes the remembered recipe, off the main goroutine.
	adjust func(*recipe.Recipe)
}

// A recording is open, with its recipe in force.
type recording struct {
	request
	// recipe must not be changed in place, nor anything that it points to, so
	// any goroutine may keep a copy. Change it by document.edit.
	recipe  recipe.Recipe
	streams *streams
	// remarks tell the user what opening did or found.
	remarks []notice
	// restored says that a remembered range or filters are in force.
	restored bool
}

// info describes the picture as shown, after filters.
func (r *recording) info() *frame.Info { return r.streams.filtered.Info() }

// load opens a recording, off the main goroutine.
func (w *window) load(ctx context.Context, q request, report progress.Func) (*recording, error) {
	// The rate goes into the recipe, where the user can change it.
	options := q.input
	options.Rate = 0
	source, err := input.Open(ctx, q.name, options)
	if err != nil {
		return nil, err
	}
	bare := newStreams(w.options.Scheduler, source)
	defer bare.share.release()
	bare.reading = options
	if source.Info().Frames == 0 {
		return nil, fmt.Errorf("%s has no frames", source.Info().Name)
	}
	r := &recording{request: q}
	ownFilters := r.chooseRecipe(w.recipes, source.Info())
	r.streams, err = bare.under(ctx, r.recipe, report)
	if err != nil && ownFilters && ctx.Err() == nil {
		r.remark(caution, "The remembered filters were left out. "+sentence(err))
		r.recipe.Filters = nil
		r.streams, err = bare.under(ctx, r.recipe, report)
	}
	if err != nil {
		return nil, err
	}
	if _, err := r.recipe.Frames.Resolve(r.info()); err != nil && !r.restored {
		r.streams.share.release()
		return nil, err
	}
	r.levelIfDark(ctx)
	return r, nil
}

func (r *recording) remark(s severity, text string) {
	r.remarks = append(r.remarks, notice{text: text, severity: s})
}

// chooseRecipe reports whether the filters are those remembered.
func (r *recording) chooseRecipe(store recipe.Store, info *frame.Info) (ownFilters bool) {
	remembered, _, err := store.Load(r.name)
	if err != nil {
		r.remark(caution, sentence(err))
	}
	r.recipe = remembered.Clone()
	if r.adjust != nil {
		r.adjust(&r.recipe)
	}
	r.recipe.Rate, r.recipe.Recording = cmp.Or(r.input.Rate, r.recipe.RateFor(info)), info.Name
	ownFilters = len(remembered.Active()) > 0 && slices.Equal(remembered.Filters, r.recipe.Filters)
	r.restored = ownFilters || !remembered.Frames.IsZero() && remembered.Frames == r.recipe.Frames
	return ownFilters
}

// levelIfDark keeps dark, deep data from being a black window.
func (r *recording) levelIfDark(ctx context.Context) {
	display := &r.recipe.Display
	if display.Black != 0 || display.White != 0 {
		return
	}
	cursor := r.streams.filtered.NewCursor(scheduler.Interactive)
	defer cursor.Close()
	lease, err := cursor.Get(ctx, r.marked().First)
	if err != nil {
		return
	}
	defer lease.Release()
	var h render.Histogram
	h.Count(lease.Frame(), render.Quick)
	if h.NeedsLevels() {
		display.Black, display.White = h.AutoLevels()
		r.remark(news, fmt.Sprintf("%s is shown with levels %d to %d. Its data is unchanged.", r.info().Name, display.Black, display.White))
	}
}

// marked returns the frames from the in point to the out point.
func (r *recording) marked() frame.Range {
	marked, err := r.recipe.Frames.Resolve(r.info())
	if err != nil {
		return r.info().All()
	}
	return marked
}

// levels returns the display settings in force.
func (r *recording) levels() render.Settings {
	return r.recipe.Display.WithCamera(r.info()).Resolved(r.info().Layout)
}

func (r *recording) isTimed() bool {
	_, timed := r.info().Time(0)
	return timed
}

// trigger returns the frame at the camera's trigger, if it was recorded.
func (r *recording) trigger() (index int, found bool) {
	return units.Trigger(r.info())
}
