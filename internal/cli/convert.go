package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/jlx/codec"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/input"
)

type convertCommand struct {
	*env
	options archive.Options
	recipe  *recipeFlags
	tally   archive.Tally
}

func newConvertCommand(e *env) *cobra.Command {
	v := &convertCommand{env: e}
	c := &cobra.Command{
		Use:   "convert IN... OUT.jlx|FOLDER",
		Short: "Compress recordings without loss",
		Long: `Compress recordings without loss.

The file is read back and checked before it gets its name. The result says
whether 'jlx restore' can give the camera's file back byte for byte, and
ends with whatever is left out. Companions (.xml, .chd, .cih, recipes) go into
the archive of their recording.

Several recordings, or a folder of them, go into a folder, each under its own
name. One that fails does not stop the others.`,
		Example: `  jlx convert shot.cine shot.jlx
  jlx convert day/*.cine archive/ --codec small`,
		Args: arguments(2, -1),
		RunE: func(c *cobra.Command, args []string) error {
			if slices.Contains(args, "") {
				return usage(errors.New("a name is empty"))
			}
			return v.run(c.Context(), args[:len(args)-1], args[len(args)-1])
		},
	}
	addArchiveFlags(c, &v.options)
	v.recipe = addFrameFlags(c.Flags())
	return c
}

func (v *convertCommand) run(ctx context.Context, given []string, out string) error {
	if !archive.HasExtension(out) {
		given = v.expand(ctx, given, out, holdings.Archives)
	}
	v.options.Policy.Inputs = given
	inputs := holdings.WithoutCompanions(given)
	if len(inputs) == 1 && !archive.NamesFolder(out) {
		return v.convert(ctx, inputs[0], out, v.progress())
	}
	return v.convertInto(ctx, inputs, out)
}

func (v *convertCommand) convertInto(ctx context.Context, inputs []string, folder string) error {
	if _, err := os.Stat(folder); !archive.NamesFolder(folder) && (err == nil || archive.HasExtension(folder)) {
		return usage(fmt.Errorf("several recordings need a folder as the last argument, not %s; put a glob of images in quotes", folder))
	}
	tasks, err := archive.TasksFor(ctx, inputs, folder, v.input)
	if err != nil {
		return usage(err)
	}
	if err := archive.MakeFolder(folder); err != nil {
		return err
	}
	v.warnOfRejected(ctx, inputs)
	err = v.eachInput(ctx, inputs, "could not be converted", func(i int, report progress.Func) error {
		if tasks[i].Err != nil {
			return tasks[i].Err
		}
		return v.convert(ctx, tasks[i].Input, tasks[i].Output, report)
	})
	if len(inputs) == 1 || ctx.Err() != nil {
		return err
	}
	return errors.Join(err, v.printLine(v.tally.Summary(len(inputs))))
}

func (v *convertCommand) convert(ctx context.Context, name, path string, report progress.Func) error {
	q, err := v.recipe.request(name, v.input)
	if err != nil {
		return err
	}
	r, err := v.load(ctx, q)
	if err != nil {
		return err
	}
	defer r.Close()
	o := v.options
	o.Progress = report
	result, err := r.Convert(ctx, path, o)
	if err != nil {
		return err
	}
	v.tally.Add(path, result)
	return v.printWritten(path, result, result.Sizes()+"; "+result.Promise())
}

func (e *env) printWritten(path string, result archive.Result, summary string) error {
	for _, warning := range result.Warnings {
		e.log.Warnf("%s: %s", path, warning)
	}
	if !archive.HasExtension(path) {
		e.log.Warnf("%s is a JLX file, whatever its name; jlx export writes other formats", path)
	}
	return e.printLine(path + ": " + summary)
}

// addArchiveFlags adds the flags of every command that writes a JLX file.
func addArchiveFlags(c *cobra.Command, o *archive.Options) {
	o.Codec = codec.Fast
	c.Flags().Var(&choiceFlag[codec.Name]{&o.Codec, archive.Codecs}, "codec", "jlx writes a JLX1 file, the others JLX2")
	c.Flags().Var(&countFlag{&o.Segments, 1, math.MaxUint8}, "segments", "strips of a frame for jlx (8 if not given) and lx2 (1)")
	c.Flags().Var(parityFlag{&o.Parity}, "parity", "repair data in a JLX2 file; 0 for none")
	c.Flags().BoolVar(&o.Policy.Force, "force", false, "replace an existing output")
}

// A parityFlag leaves its percentage nil unless it is given.
type parityFlag struct{ percent **float64 }

func (parityFlag) Type() string { return "PERCENT" }

func (f parityFlag) String() string {
	if *f.percent == nil {
		return fmt.Sprint(archive.DefaultParity)
	}
	return fmt.Sprint(**f.percent)
}

func (f parityFlag) Set(text string) error {
	percent, err := units.ParseNumber(strings.TrimSuffix(text, "%"))
	if err != nil || percent < 0 || percent > archive.MaxParity {
		return fmt.Errorf("give a percentage from 0 to %d", archive.MaxParity)
	}
	*f.percent = &percent
	return nil
}

// expand replaces each folder of recordings by what it holds, and warns of the other files.
func (e *env) expand(ctx context.Context, given []string, out string, skipped holdings.Extensions) []string {
	expanded, leftOut := input.Expand(ctx, given, out, skipped, e.input)
	if len(leftOut) > 0 {
		e.log.Warn(input.DescribeLeftOut(leftOut))
	}
	return expanded
}
