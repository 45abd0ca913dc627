package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/profile"
)

func newKymographCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "kymograph IN OUT.png --line X0,Y0,X1,Y1",
		Short: "Write a picture with a row for each frame, and a column for each pixel along a line",
		Args:  arguments(2, 2),
	}
	flags, ends := addRecipeFlags(c.Flags()), pointsFlag{form: "X0,Y0,X1,Y1"}
	c.Flags().Var(&ends, "line", "its two ends, after the filters")
	force := c.Flags().Bool("force", false, "replace an existing file")
	c.RunE = func(c *cobra.Command, args []string) error {
		line, err := lineOf(ends)
		if err != nil {
			return err
		}
		if err := checkPNG(args[1]); err != nil {
			return usage(err)
		}
		in, err := e.open(c.Context(), args[0], flags)
		if err != nil {
			return err
		}
		e.warnOfFilters(in)
		k := profile.Kymograph{Line: line, Stream: in.Streams().Filtered, Range: in.Marked(), Progress: e.progress()}
		if err := k.Check(in.Info().Layout); err != nil {
			return usage(fmt.Errorf("%s: %w", in.Info().Name, err))
		}
		policy := atomicfile.Policy{Force: *force, Inputs: in.Inputs()}
		if err := atomicfile.Write(args[1], policy, func(w io.Writer) error { return k.WritePNG(c.Context(), w) }); err != nil {
			return err
		}
		e.log.Infof("wrote %s: %d frames of %d pixels, recorded values", args[1], in.Marked().Len(), k.Len())
		return nil
	}
	return c
}
