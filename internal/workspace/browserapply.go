package workspace

import (
	"context"
	"maps"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/workspace/recipe"
)

// A Model is a shot whose recipe is to be applied to the others.
type Model struct {
	Shot *Shot
	// Parts are those to apply. A client may take some out.
	Parts []*Part
	// Replace lets them replace what a shot has of its own.
	Replace bool

	recipe recipe.Recipe
	layout frame.Layout
	// rate is its file's own.
	rate frame.Rate
	// given has what earlier models gave to each path.
	given map[string]recipe.Recipe
}

func modelOf(s *Shot, r recipe.Recipe, info *frame.Info) Model {
	return Model{Shot: s, Parts: SharedParts(r), recipe: r, layout: info.Layout, rate: info.Rate}
}

// ModelOf calls then with a shot's recipe as it is now.
func (b *Browser) ModelOf(s *Shot, then func(Model)) {
	if s == b.Current() {
		then(modelOf(s, b.w.Leader.Recipe(), b.w.Leader.FileInfo()))
		return
	}
	var model Model
	await, path := b.awaitWrites(), s.Path
	b.w.launch(b.ctx, Job{Title: "Reading the recipe",
		Run: func(ctx context.Context, _ *Streams, _ progress.Func) error {
			await(ctx)
			r, err := b.loadSaved(ctx, path)
			if err == nil {
				model = modelOf(s, r.saved, r.FileInfo())
				r.Close()
			}
			return err
		},
		Done: func(err error) {
			b.w.Fail(err)
			if err == nil {
				then(model)
			}
		}})
}

// An Outcome is what applying a recipe, or taking it back, did to one shot.
type Outcome struct {
	Shot *Shot
	// LeftOut says which parts it did not take, and why.
	LeftOut []string
	// Err is why it took none, and may be context.Canceled.
	Err error

	before, after recipe.Recipe
}

// ApplyToAll gives a model's parts to every other shot that opens, as far as they fit.
func (b *Browser) ApplyToAll(model Model, done func([]Outcome)) {
	model.given = maps.Clone(b.given)
	var outcomes []Outcome
	for _, s := range b.Shots {
		if s != model.Shot && s.IsUsable() {
			outcomes = append(outcomes, Outcome{Shot: s})
		}
	}
	b.editEach("Applying the recipe", outcomes, func(ctx context.Context, r *Recording, o *Outcome, next *recipe.Recipe) error {
		o.LeftOut = model.applyTo(ctx, r, next)
		return ctx.Err()
	}, func() {
		b.applied, b.given[model.Shot.Path] = outcomes, model.recipe
		for _, o := range outcomes {
			given := b.given[o.Shot.Path]
			for _, p := range model.Parts {
				if o.Err == nil && p.of(o.after).Equal(p.of(model.recipe)) {
					p.put(&given, model.recipe)
				}
			}
			b.given[o.Shot.Path] = given
		}
		done(outcomes)
	})
}

// applyTo returns what it left out. A shot's part counts as its own unless another shot gave it.
func (m Model) applyTo(ctx context.Context, r *Recording, next *recipe.Recipe) (leftOut []string) {
	for _, p := range m.Parts {
		own, tried := p.of(*next), *next
		p.put(&tried, m.recipe)
		why := ""
		switch {
		case tried.Equal(*next):
			continue
		case p.misfit != nil && p.misfit(m, r.FileInfo()) != "":
			why = p.misfit(m, r.FileInfo())
		case p.guarded && !m.Replace && !own.IsZero() && !own.Equal(p.of(m.given[r.Name])):
			why = "it has its own"
		case p == filtersPart:
			why = r.tryFilters(ctx, tried)
		}
		if why == "" {
			*next = tried
		} else {
			leftOut = append(leftOut, p.Title+": "+why)
		}
	}
	return leftOut
}

// tryFilters returns why a recipe's filters cannot be applied, if so.
func (r *Recording) tryFilters(ctx context.Context, tried recipe.Recipe) string {
	streams, err := r.streams.under(ctx, r.w.scheduler, tried, nil, nil)
	if err != nil {
		return err.Error()
	}
	streams.release()
	return ""
}

// CanTakeBack reports whether a recipe has been applied to all.
func (b *Browser) CanTakeBack() bool { return b.applied != nil }

// TakeBack undoes the last ApplyToAll, and keeps whatever was changed since.
func (b *Browser) TakeBack(done func([]Outcome)) {
	applied := make(map[*Shot]Outcome)
	var outcomes []Outcome
	for _, o := range b.applied {
		if o.Err == nil && !o.before.Equal(o.after) {
			applied[o.Shot], outcomes = o, append(outcomes, Outcome{Shot: o.Shot})
		}
	}
	b.applied = nil
	b.editEach("Taking the recipe back", outcomes, func(_ context.Context, _ *Recording, o *Outcome, next *recipe.Recipe) error {
		was := applied[o.Shot]
		for _, p := range parts {
			if p.of(*next).Equal(p.of(was.after)) {
				p.put(next, was.before)
			}
		}
		return nil
	}, func() {
		// What was cancelled, or could not be saved, may be taken back again.
		if b.applied == nil {
			for _, o := range outcomes {
				if o.Err != nil {
					b.applied = append(b.applied, applied[o.Shot])
				}
			}
		}
		done(outcomes)
	})
}

// editEach changes the saved recipe of each outcome's shot, and goes on past failures.
func (b *Browser) editEach(title string, outcomes []Outcome, change func(context.Context, *Recording, *Outcome, *recipe.Recipe) error, done func()) {
	paths := make([]string, len(outcomes))
	for i := range outcomes {
		paths[i], outcomes[i].Err = outcomes[i].Shot.Path, context.Canceled
	}
	await := b.awaitWrites()
	b.w.QueueJob(Job{Title: title,
		Run: func(ctx context.Context, _ *Streams, report progress.Func) error {
			await(ctx)
			for i := 0; i < len(outcomes) && ctx.Err() == nil; i++ {
				report.Report(progress.Report{Done: i, Total: len(outcomes)})
				o := &outcomes[i]
				o.Err = b.editSaved(ctx, paths[i], func(r *Recording, next *recipe.Recipe) error {
					err := change(ctx, r, o, next)
					o.before, o.after = r.saved, *next
					return err
				})
			}
			return ctx.Err()
		},
		Done: func(error) {
			b.takeOutcomes(outcomes)
			done()
		}})
}

func (b *Browser) takeOutcomes(outcomes []Outcome) {
	open := make(map[*Shot][]*Recording)
	for _, r := range b.w.Recordings() {
		s := b.shotOf(r)
		open[s] = append(open[s], r)
	}
	for _, o := range outcomes {
		if o.Err != nil {
			continue
		}
		o.Shot.takeRecipe(o.after)
		for _, r := range open[o.Shot] {
			r.Edit(applyStep, func(next *recipe.Recipe) { *next = recipe.Merge(o.before, o.after, *next) })
		}
	}
	b.changed.Request()
	b.fill()
}
