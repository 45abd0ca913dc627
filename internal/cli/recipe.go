package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// recipeFlags choose a recording's frames, filters and display settings. They
// override the file that --recipe names, and --filter adds to its filters.
type recipeFlags struct {
	set     *pflag.FlagSet
	path    string
	frames  selection.Frames
	filters filter.Specs
	display render.Settings
	lens    string
	plane   marks.Plane
	units   units.Choice
	sensors workspace.NamedSignals
}

// addRecipeFlags adds those of addFrameFlags, --plane and --units.
func addRecipeFlags(set *pflag.FlagSet) *recipeFlags {
	f := addFrameFlags(set)
	set.Var((*planeFlag)(&f.plane), "plane", "calibrate by a rectangle in the plane of motion: its corners after the filters (the origin,\nalong W, opposite, along H) and its size in mm, as X0,Y0,X1,Y1,X2,Y2,X3,Y3,WxH")
	set.Var((*unitsFlag)(&f.units), "units", "the units of text and plots, as in in,mph,g; JSON and CSV stay in metres and seconds")
	return f
}

// addFrameFlags adds --frames, --filter, --lens and --recipe, for a command that measures no length.
func addFrameFlags(set *pflag.FlagSet) *recipeFlags {
	f := &recipeFlags{set: set}
	var usages []string
	for _, kind := range filter.Kinds {
		usages = append(usages, kind.Usage())
	}
	set.Var(&f.frames, "frames", "the camera's frame numbers to take, both ends included")
	set.Var(&f.filters, "filter", "a filter; repeat it for more, which apply in order:\n"+strings.Join(usages, "\n"))
	set.StringVar(&f.lens, "lens", "", "correct positions by the lens model in `FILE`, from jlx calibrate; the filter undistort uses it too")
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

// request returns what the flags ask of a recording.
func (f *recipeFlags) request(name string, reading workspace.Reading) (q workspace.Request, err error) {
	q = workspace.Request{Name: name, Reading: reading, Display: f.display, Filters: f.filters, Plane: f.plane, Units: f.units, Sensors: f.sensors}
	if f.set.Changed("plane") && f.set.Changed("scale") {
		return q, usage(errors.New("--plane and --scale both set the scale: give one"))
	}
	if err := f.checkSignals(); err != nil {
		return q, err
	}
	if f.set.Changed("lens") {
		if q.Lens, err = workspace.ReadLens(f.lens); err != nil {
			return q, err
		}
	}
	if f.set.Changed("frames") {
		q.Frames = &f.frames
	}
	if f.set.Changed("recipe") {
		q.Recipe, err = workspace.ReadRecipe(recipe.UserStore(), f.path)
	}
	return q, err
}

// open opens IN as the flags ask. It is closed when the command ends.
func (e *env) open(ctx context.Context, name string, f *recipeFlags) (*workspace.Recording, error) {
	q, err := f.request(name, e.input)
	if err != nil {
		return nil, err
	}
	r, err := e.load(ctx, q)
	if err != nil {
		return nil, err
	}
	e.atEnd(r.Close)
	if doubt := r.Scale().PlaneDoubt(); doubt != "" && f.set.Changed("plane") {
		e.log.Warnf("%s: --plane: %s", r.Name, doubt)
	}
	return r, nil
}

// load opens a recording and logs what the user must know of it. The caller closes it.
func (e *env) load(ctx context.Context, q workspace.Request) (*workspace.Recording, error) {
	if q.Name == "" {
		return nil, errEmptyName
	}
	r, err := e.workspace().Load(ctx, q, e.progress())
	if errors.Is(err, filter.ErrNoLens) {
		return nil, usage(fmt.Errorf("%w with jlx calibrate, and give it with --lens FILE", err))
	}
	if err != nil {
		return nil, usageIfUnsuited(err)
	}
	e.logLoaded(r)
	return r, nil
}

func (e *env) logLoaded(r *workspace.Recording) {
	e.logOpened(r.Name, r.Streams().Recorded.Info())
	e.openedBare = e.openedBare || r.Streams().FiltersReadFiles()
	e.logRepairs(r.Streams().Source)
	for _, remark := range r.Remarks {
		e.log.Warn(remark.Text)
	}
}

func usageIfUnsuited(err error) error {
	if _, unsuited := errors.AsType[workspace.UnsuitedError](err); unsuited {
		return usage(err)
	}
	return err
}
