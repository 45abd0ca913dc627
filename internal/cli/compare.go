package cli

import (
	"context"
	"fmt"
	"math"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export"
	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/imaging/render"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/selection"
)

// comparisonFlags name the recordings that an export shows along with IN.
type comparisonFlags struct {
	*recipeFlags
	compare string
	offset  frame.Time
	split   float64
	// secondRecipe is the path of one.
	secondRecipe string
	secondRate   frame.Rate
	secondSeries int
}

// comparisonNeeds lists each flag that means nothing without one of those after it.
var comparisonNeeds = [][]string{
	{"offset", "compare"}, {"wipe", "compare"}, {"compare-recipe", "compare"}, {"compare-fps", "compare"}, {"compare-series", "compare"},
}

func (f *comparisonFlags) add(leader *recipeFlags) {
	f.recipeFlags = leader
	set := f.set
	set.StringVar(&f.compare, "compare", "", "show recording `IN2` beside IN, locked by time from the trigger")
	set.StringVar(&f.secondRecipe, "compare-recipe", "", "read the filters and display settings of IN2 from `FILE`")
	set.Var((*rateFlag)(&f.secondRate), "compare-fps", "supply or override the rate of IN2")
	set.Var(&countFlag{&f.secondSeries, 0, math.MaxInt32}, "compare-series", "which series of IN2 to open, from 0")
	set.Var((*offsetFlag)(&f.offset), "offset", "add this to IN's time to get that of IN2, as in -1.5ms")
	set.Var(&numberFlag{&f.split, 0, 1}, "wipe", "lay IN2 over IN, right of this fraction of the width")
}

// join opens them, and adds them to the leader's job.
func (f *comparisonFlags) join(ctx context.Context, e *env, leader *workspace.Recording, j *export.Job) (err error) {
	// --fps, --series, --zero and any range are about IN alone.
	q := workspace.Request{Name: f.compare, Reading: e.input, Frames: new(selection.Frames), Display: f.display}
	q.Reading.Rate, q.Reading.Series, q.Reading.Zero = f.secondRate, f.secondSeries, nil
	if f.set.Changed("compare-recipe") {
		q.Display = render.Settings{}
		if q.Recipe, err = workspace.ReadRecipe(recipe.UserStore(), f.secondRecipe); err != nil {
			return err
		}
	}
	s, err := e.load(ctx, q)
	if err != nil {
		return err
	}
	e.atEnd(s.Close)
	for _, info := range []*frame.Info{j.Stream.Info(), s.Info()} {
		if _, timed := info.Time(0); !timed && f.set.Changed("offset") {
			return usage(fmt.Errorf("--offset needs times, but %s has no known rate: supply it with --fps or --compare-fps", info.Name))
		} else if !timed {
			e.log.Warnf("%s has no known rate, so frames are paired by their numbers", info.Name)
		}
	}
	e.warnOfRate(s.Info())
	s.Lock.Offset = f.offset
	s.ExportBeside(leader, j, compare.Layout{Wipe: f.set.Changed("wipe"), Split: f.split})
	return nil
}
