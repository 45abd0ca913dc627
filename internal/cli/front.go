package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/front"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/profile"
)

type frontFlags struct {
	*shapeFlags
	ends      pointsFlag
	look      front.Look
	smoothing int
	plot      string
	force     bool
}

func newFrontCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "front IN --line X0,Y0,X1,Y1",
		Short: "Follow the edge or ridge that moves along a line, and print its position and speed as CSV",
		Long: "Follow the edge or ridge that moves along a line, and print its position and speed as CSV.\n\n" +
			"The position is from the line's start, in pixels, or in metres with --scale or a calibration.\n" +
			"A frame in which the front is not seen has no row.",
		Example: "  jlx front gen:demo --line 512,0,512,560 --frames -55:0 --scale 0.0625 --plot front.png",
		Args:    arguments(1, 1),
	}
	f := frontFlags{shapeFlags: addShapeFlags(c.Flags()), ends: pointsFlag{form: "X0,Y0,X1,Y1"}, look: front.Auto, smoothing: motion.DefaultSmoothing}
	c.Flags().Var(&f.ends, "line", "its two ends, after the filters")
	c.Flags().Var(&choiceFlag[front.Look]{&f.look, front.Looks}, "look", "an edge where the brightness rises or falls along the line, or a bright or dark ridge")
	c.Flags().Var(&countFlag{&f.smoothing, motion.MinSmoothing, motion.MaxSmoothing}, "smooth", "most frames from which a speed is taken")
	c.Flags().StringVar(&f.plot, "plot", "", "also save the front on its kymograph as `FILE`.png or .svg")
	c.Flags().BoolVar(&f.force, "force", false, "replace an existing file")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0]) }
	return c
}

func (f *frontFlags) run(ctx context.Context, e *env, name string) error {
	line, err := lineOf(f.ends)
	if err == nil && f.plot != "" {
		err = usage(chart.CheckName(f.plot))
	}
	if err != nil {
		return err
	}
	r, err := e.open(ctx, name, f.recipeFlags)
	if err != nil {
		return err
	}
	name, policy := r.Info().Name, atomicfile.Policy{Force: f.force, Inputs: r.Inputs()}
	if err := line.Check(r.Info().Layout); err != nil {
		return usage(fmt.Errorf("%s: %w", name, err))
	}
	if f.plot != "" {
		if err := policy.Check(f.plot); err != nil {
			return err
		}
	}
	in := f.input(e, r)
	found, err := front.Find(ctx, in, line, f.look)
	if errors.Is(err, front.ErrNoFront) {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err != nil {
		return err
	}
	travel := found.Travel(in, f.smoothing)
	if f.plot != "" {
		c, err := travel.Chart(ctx, in)
		if err == nil {
			err = atomicfile.Write(f.plot, policy, func(w io.Writer) error { return c.Write(w, f.plot) })
		}
		if err != nil {
			return err
		}
	}
	e.log.Infof("%s: the front is %s", name, travel.Summary())
	if found.Still {
		e.log.Warnf("%s: nothing moves along the line, so this is its strongest feature", name)
	}
	if _, known := in.Info.Time(0); !known {
		e.log.Warnf("%s: a speed needs the capture rate: supply it with --fps R", name)
	}
	e.bar.clear()
	return travel.Table().Write(e.stdout)
}

func lineOf(ends pointsFlag) (profile.Line, error) {
	if len(ends.points) != 2 {
		return profile.Line{}, usage(errors.New("give one line, as --line X0,Y0,X1,Y1"))
	}
	return profile.Line{From: ends.points[0], To: ends.points[1]}, nil
}
