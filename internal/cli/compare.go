package cli

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/arrangement"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// comparisonFlags name the recordings that an export shows along with IN, and place them.
type comparisonFlags struct {
	*recipeFlags
	names   []string
	recipes cameraFlag[string]
	rates   cameraFlag[frame.Rate]
	series  cameraFlag[int]
	offsets cameraFlag[frame.Time]
	layout  compare.Layout
	// stored is nil unless IN is an arrangement.
	stored *workspace.Arrangement
}

// comparisonNeeds lists each flag that means nothing without one of those after it.
var comparisonNeeds = [][]string{
	{"offset", "compare"}, {"compare-recipe", "compare"}, {"compare-fps", "compare"}, {"compare-series", "compare"},
}

func (f *comparisonFlags) add(leader *recipeFlags) {
	f.recipeFlags = leader
	set := f.set
	set.StringArrayVar(&f.names, "compare", nil, "show recording `IN2` beside IN, locked by time from the trigger; repeat it for up to four\ncameras, each followed by its own --offset and --compare-… flags")
	f.recipes.add(f, (*pathFlag)(&f.recipes.latest), "compare-recipe", "read the filters and display settings of IN2 from `FILE`")
	f.rates.add(f, (*rateFlag)(&f.rates.latest), "compare-fps", "supply or override the rate of IN2")
	f.series.add(f, &countFlag{&f.series.latest, 0, math.MaxInt32}, "compare-series", "which series of IN2 to open, from 0")
	f.offsets.add(f, (*offsetFlag)(&f.offsets.latest), "offset", "add this to IN's time to get that of IN2, as in -1.5ms")
	set.Var(&choiceFlag[compare.Mode]{&f.layout.Mode, compare.Modes}, "layout", fmt.Sprintf("place the cameras as `MODE` says, one of %v", compare.Modes))
	set.Var(&numberFlag{&f.layout.Split, 0, 1}, "wipe", "lay IN2 over IN, right of this fraction of the width")
	set.Var(&numberFlag{&f.layout.Mix, 0, 1}, "mix", "blend IN2 into IN, with this share")
	set.Var(&numberFlag{&f.layout.Gain, 1, compare.MaxGain}, "difference", "show the difference of IN and IN2 as displayed, multiplied by this")
}

// open opens IN, which may be an arrangement, and returns the recording that sets the pace.
func (f *comparisonFlags) open(ctx context.Context, e *env, in string) (*workspace.Recording, error) {
	if err := f.check(arrangement.IsNamed(in)); err != nil {
		return nil, usage(err)
	}
	f.stored = nil
	if !arrangement.IsNamed(in) {
		return e.open(ctx, in, f.recipeFlags)
	}
	q, err := f.request(in, e.input)
	if err != nil {
		return nil, err
	}
	f.stored, err = e.workspace().LoadArrangement(ctx, q, e.progress())
	if err != nil {
		return nil, usageIfUnsuited(err)
	}
	e.atEnd(f.stored.Close)
	for i, c := range f.stored.Cameras {
		if c.Recording == nil {
			e.log.Warnf("camera %d is left blank: %s", i+1, c.Problem())
			continue
		}
		e.logLoaded(c.Recording)
	}
	return f.stored.First(), nil
}

func (f *comparisonFlags) check(arranged bool) error {
	for _, name := range []string{"layout", "wipe", "mix", "difference"} {
		if f.set.Changed(name) && !arranged && len(f.names) == 0 {
			return fmt.Errorf("--%s needs --compare", name)
		}
	}
	layout, err := f.placed(compare.DefaultLayout)
	switch {
	case err != nil:
		return err
	case arranged && len(f.names) > 0:
		return errors.New("an arrangement names its own cameras: leave --compare out")
	case len(f.names) >= compare.MaxCameras:
		return fmt.Errorf("%w, and IN is one: give --compare %d times at most", workspace.ErrTooManyCameras, compare.MaxCameras-1)
	case layout.Mode.Superimposes() && len(f.names) > 1:
		return fmt.Errorf("a %s is of two cameras: give --compare once", layout.Mode)
	}
	return errors.Join(f.recipes.check(), f.rates.check(), f.series.check(), f.offsets.check())
}

// placed returns a layout as the flags change it.
func (f *comparisonFlags) placed(l compare.Layout) (compare.Layout, error) {
	chosen := f.layout.Mode
	for _, number := range []struct {
		flag     string
		mode     compare.Mode
		from, to *float64
	}{{"wipe", compare.Wipe, &f.layout.Split, &l.Split}, {"mix", compare.Blend, &f.layout.Mix, &l.Mix}, {"difference", compare.Difference, &f.layout.Gain, &l.Gain}} {
		if !f.set.Changed(number.flag) {
			continue
		}
		if chosen != "" && chosen != number.mode {
			return l, fmt.Errorf("--%s is for the layout %s, and not for %s: choose one", number.flag, number.mode, chosen)
		}
		chosen, *number.to = number.mode, *number.from
	}
	if chosen != "" {
		l.Mode = chosen
	}
	return l, nil
}

// join opens the other cameras, if there are any, and adds them to the leader's job.
func (f *comparisonFlags) join(ctx context.Context, e *env, leader *workspace.Recording, j *export.Job) (err error) {
	a := f.stored
	if a == nil {
		a, err = f.arrange(ctx, e, leader)
		if err != nil || len(a.Cameras) == 1 {
			return err
		}
	}
	if a.Layout, err = f.placed(a.Layout); err != nil {
		return usage(err)
	}
	for _, r := range a.Recordings() {
		if !r.IsTimed() {
			e.log.Warnf("%s has no known rate, so frames are paired by their numbers", r.Info().Name)
		} else if r != leader {
			e.warnOfRate(r.Info())
		}
	}
	leader.ExportCameras(j)
	return nil
}

func (f *comparisonFlags) arrange(ctx context.Context, e *env, leader *workspace.Recording) (*workspace.Arrangement, error) {
	recordings := []*workspace.Recording{leader}
	for i := range f.names {
		r, err := f.openCamera(ctx, e, i)
		if err != nil {
			return nil, err
		}
		recordings = append(recordings, r)
	}
	a := workspace.NewArrangement(recordings...)
	for i, c := range a.Cameras[1:] {
		offset, given := f.offsets.of(i)
		c.Lock.Offset = offset
		for _, r := range []*workspace.Recording{leader, c.Recording} {
			if given && !r.IsTimed() {
				return nil, usage(fmt.Errorf("--offset needs times, but %s has no known rate: supply it with --fps or --compare-fps", r.Info().Name))
			}
		}
	}
	return a, nil
}

func (f *comparisonFlags) openCamera(ctx context.Context, e *env, camera int) (r *workspace.Recording, err error) {
	// --fps, --series, --zero and any range are about IN alone.
	q := workspace.Request{Name: f.names[camera], Reading: e.input, Frames: new(selection.Frames), Display: f.display}
	q.Reading.Rate, _ = f.rates.of(camera)
	q.Reading.Series, _ = f.series.of(camera)
	q.Reading.Zero = nil
	if path, given := f.recipes.of(camera); given {
		q.Display = render.Settings{}
		if q.Recipe, err = workspace.ReadRecipe(recipe.UserStore(), path); err != nil {
			return nil, err
		}
	}
	if r, err = e.load(ctx, q); err != nil {
		return nil, err
	}
	e.atEnd(r.Close)
	return r, nil
}
