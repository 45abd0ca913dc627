package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/imaging/filter"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/measure/outline"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// shapeFlags are those of the commands that measure shapes.
type shapeFlags struct {
	*recipeFlags
	millimetres float64
}

func addShapeFlags(set *pflag.FlagSet) *shapeFlags {
	f := &shapeFlags{recipeFlags: addRecipeFlags(set)}
	set.Var(&numberFlag{&f.millimetres, 1e-9, 1e9}, "scale", "millimetres in the height of a recorded pixel")
	return f
}

func (f *shapeFlags) input(e *env, r *workspace.Recording) analysis.Input {
	e.warnOfRate(r.Info())
	e.warnOfFilters(r)
	in := r.AnalysisInput()
	in.Progress = e.progress()
	scale, ofRecorded := scaleOf(r, f.millimetres)
	in.Scale = scale
	if !ofRecorded {
		in.ToFiltered = filter.Identity
	}
	return in
}

type outlineFlags struct {
	*shapeFlags
	at, within      pointsFlag
	search          outline.Search
	keepsReflection bool
}

func newOutlineCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "outline IN [--at X,Y]",
		Short: "Outline the object at a place, or all objects, and print their places and sizes as CSV",
		Long: "Outline the object at a place, or all objects, and print their places and sizes as CSV.\n\n" +
			"Values are in pixels, or in metres with --scale or a calibration. The diameter is that of a circle\n" +
			"of the same area. An object keeps its number, and has no row in a frame where it is not seen.",
		Example: "  jlx outline gen:demo --at 512,70 --frames -55:60 --scale 0.0625\n  jlx outline gen:demo --frames 60:200 --within 160,0,1023,300",
		Args:    arguments(1, 1),
	}
	f := outlineFlags{shapeFlags: addShapeFlags(c.Flags()), at: pointsFlag{form: "X,Y"}, within: pointsFlag{form: "X0,Y0,X1,Y1"}}
	f.search.Polarity = outline.Auto
	c.Flags().Var(&f.at, "at", "a place on the object, in the first chosen frame after the filters")
	c.Flags().Var(&f.within, "within", "find all objects between these two corners only")
	c.Flags().Var(&choiceFlag[outline.Polarity]{&f.search.Polarity, outline.Polarities}, "objects", "how they differ from the background")
	c.Flags().Var(&numberFlag{&f.search.LeastDiameter, 0, frame.MaxSide}, "min-diameter", "leave out objects of fewer pixels than this across")
	c.Flags().BoolVar(&f.search.Moving, "moving", false, "leave out what is in the same place in every frame, such as dust or a ruler")
	c.Flags().BoolVar(&f.keepsReflection, "keep-reflection", false, "with --at, take a reflection that joins the object to be part of it")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0]) }
	return c
}

func (f *outlineFlags) run(ctx context.Context, e *env, name string) error {
	switch {
	case len(f.at.points) > 1 || len(f.within.points) > 2:
		return usage(errors.New("give --at or --within once; without --at, all objects are outlined"))
	case len(f.at.points) > 0 && (f.set.Changed("within") || f.set.Changed("min-diameter") || f.search.Moving):
		return usage(errors.New("--within, --min-diameter and --moving choose among all objects: leave them out, or --at"))
	}
	r, err := e.open(ctx, name, f.recipeFlags)
	if err != nil {
		return err
	}
	for _, p := range append(f.at.points, f.within.points...) {
		if err := luma.CheckInside(r.Info().Layout, p); err != nil {
			return usage(fmt.Errorf("%s: %w", r.Info().Name, err))
		}
	}
	if len(f.at.points) > 0 {
		return f.printOne(ctx, e, f.input(e, r))
	}
	return f.printAll(ctx, e, f.input(e, r))
}

func (f *outlineFlags) printOne(ctx context.Context, e *env, in analysis.Input) error {
	name := in.Info.Name
	rows, course, err := outline.Follow(ctx, in, outline.Seed{Index: in.Range.First, At: f.at.points[0], Polarity: f.search.Polarity, KeepsReflection: f.keepsReflection})
	if errors.Is(err, outline.ErrNoObject) {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err != nil {
		return err
	}
	if course.Fitted {
		e.log.Warnf("%s: the object is not plainly darker or brighter than its background, so its outline is an oval that is fitted to its rim", name)
	}
	if course.Enclosed {
		e.log.Warnf("%s: a far larger object encloses the one that is outlined; if you meant that, give --at a plain part of it", name)
	}
	if course.Mirror != nil {
		e.log.Warnf("%s: what lies below y = %.1f is taken to be a reflection, and left out; --keep-reflection keeps it", name, *course.Mirror)
	}
	if missing := in.Range.Len() - course.Seen; missing > 0 {
		e.log.Warnf("%s: the object is last seen in frame %d, and has no row in %s", name, in.Info.Number(course.Last), units.Count(missing, "frame"))
	}
	e.bar.clear()
	return rows.Write(e.stdout)
}

// printAll writes each frame's rows as they come, so that memory does not grow with the recording.
func (f *outlineFlags) printAll(ctx context.Context, e *env, in analysis.Input) error {
	if c := f.within.points; len(c) == 2 {
		f.search.Within = marks.Box(c[0], c[1])
	}
	objects := 0
	var tally outline.Tally
	var text bytes.Buffer
	err := outline.All(ctx, in, f.search, func(index int, shapes []outline.Shape) error {
		rows := outline.NewTable()
		outline.AddRows(rows, in.Info, index, shapes)
		_ = rows.Write(&text) // writing to memory cannot fail
		if index != in.Range.First {
			_, _ = text.ReadBytes('\n')
		}
		tally.Add(shapes)
		for _, s := range shapes {
			objects = max(objects, s.Object)
		}
		if file, ok := e.stdout.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
			e.bar.clear()
		}
		_, err := text.WriteTo(e.stdout)
		return err
	})
	if errors.Is(err, outline.ErrTooSmall) {
		return fmt.Errorf("%s: %w", in.Info.Name, err)
	}
	if err == nil && objects == 0 {
		e.log.Warnf("%s: no object stands out from the background; name one with --at X,Y", in.Info.Name)
	}
	if doubt := tally.Doubt(); err == nil && doubt != "" {
		e.log.Warnf("%s: %s", in.Info.Name, doubt)
	}
	return err
}
