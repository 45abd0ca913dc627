package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
	"example.org/jlx/scheduler"
)

// recipeFlags choose a recording's frames, filters and display settings. They
// override the file that --recipe names, and --filter adds to its filters.
type recipeFlags struct {
	set     *pflag.FlagSet
	path    string
	frames  selection.Frames
	filters filter.Specs
	display render.Settings
}

// addRecipeFlags adds --frames, --filter and --recipe.
func addRecipeFlags(set *pflag.FlagSet) *recipeFlags {
	f := &recipeFlags{set: set}
	var usages []string
	for _, kind := range filter.Kinds {
		usages = append(usages, kind.Usage())
	}
	set.Var(&f.frames, "frames", "the camera's frame numbers to take, both ends included")
	set.Var(&f.filters, "filter", "a filter; repeat it for more, which apply in order:\n"+strings.Join(usages, "\n"))
	set.StringVar(&f.path, "recipe", "", "read the range, filters, display settings and calibration from `FILE`")
	return f
}

// withDisplay adds --levels, --gamma and --colour-map.
func (f *recipeFlags) withDisplay() *recipeFlags {
	f.set.Var((*levelsFlag)(&f.display), "levels", "the sample values shown as black and as white")
	f.set.Var(&numberFlag{&f.display.Gamma, render.MinGamma, render.MaxGamma}, "gamma", "above 1 brightens the middle tones")
	f.set.Var(&choiceFlag[render.ColourMap]{&f.display.Map, render.ColourMaps}, "colour-map", fmt.Sprintf("show brightness in the colours of `MAP`, one of %v", render.ColourMaps))
	return f
}

// recipe returns the file that --recipe names, if any, with the flags applied.
func (f *recipeFlags) recipe() (r recipe.Recipe, err error) {
	if f.set.Changed("recipe") {
		if r, err = recipe.Read(f.path); err != nil {
			return r, err
		}
	}
	if f.set.Changed("frames") {
		r.Frames = f.frames
	}
	for _, spec := range f.filters {
		r.Filters = append(r.Filters, recipe.Filter{Spec: spec})
	}
	if f.display.White != 0 {
		r.Display.Black, r.Display.White = f.display.Black, f.display.White
	}
	r.Display.Gamma, r.Display.Map = cmp.Or(f.display.Gamma, r.Display.Gamma), cmp.Or(f.display.Map, r.Display.Map)
	return r, usage(r.Validate())
}

// A selected is a recording under a recipe. It is closed when the command ends.
type selected struct {
	recipe recipe.Recipe
	source frame.Source
	// stream has the filtered frames, and chosen those of them to work on.
	stream *scheduler.Stream
	chosen frame.Range
	// toFiltered takes recorded coordinates to those of stream.
	toFiltered filter.Affine
	// inputs are the files that no output may replace.
	inputs []string
}

// openSelected opens IN as the flags ask.
func (e *env) openSelected(ctx context.Context, name string, f *recipeFlags) (*selected, error) {
	r, err := f.recipe()
	if err != nil {
		return nil, err
	}
	s, err := e.openUnder(ctx, name, r)
	if err == nil && f.path != "" {
		s.inputs = append(s.inputs, f.path)
	}
	return s, err
}

func (e *env) openUnder(ctx context.Context, name string, r recipe.Recipe) (*selected, error) {
	src, err := e.openSource(ctx, name)
	if err != nil {
		return nil, err
	}
	e.sources = append(e.sources, src)
	if e.input.Rate == 0 && r.Rate > 0 {
		rate := r.RateFor(src.Info())
		if rate == 0 {
			e.log.Warnf("%s keeps its own rate: the recipe's is for %s", src.Info().Name, r.Recording)
		}
		src = input.WithRate(src, rate)
	}
	s := &selected{recipe: r, source: src, inputs: slices.Clone(src.Info().Files)}
	if s.chosen, err = r.Frames.Resolve(src.Info()); err != nil {
		if src.Info().Frames > 0 {
			err = usage(err)
		}
		return nil, err
	}
	chain, err := filter.Apply(ctx, e.scheduler().Open(src), r.Active(), filter.Options{Progress: e.progress(), Open: s.aidOpener(e.input.Options)})
	if err != nil {
		return nil, usageUnlessFault(ctx, err)
	}
	s.stream, s.toFiltered = chain.Stream, chain.Map
	return s, nil
}

// aidOpener opens the recordings that filters name. They come from the same
// camera, so the flags that say how to read IN apply to them too.
func (s *selected) aidOpener(o container.Options) func(context.Context, string) (frame.Source, error) {
	return func(ctx context.Context, name string) (frame.Source, error) {
		src, err := input.Open(ctx, name, input.Options{Options: o})
		if err == nil {
			s.inputs = append(s.inputs, src.Info().Files...)
		}
		return src, err
	}
}

// usageUnlessFault tells a filter that does not suit the recording from one that
// could not read it.
func usageUnlessFault(ctx context.Context, err error) error {
	_, unreadable := errors.AsType[*fs.PathError](err)
	if unreadable || ctx.Err() != nil || errors.Is(err, fs.ErrNotExist) || errors.Is(err, frame.ErrDamaged) || errors.Is(err, frame.ErrUnsupported) {
		return err
	}
	return usage(err)
}
