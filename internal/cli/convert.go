package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"example.org/jlx/codec"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
)

type convertCommand struct {
	*env
	options archive.Options
	recipe  *recipeFlags
}

func newConvertCommand(e *env) *cobra.Command {
	v := &convertCommand{env: e}
	c := &cobra.Command{
		Use:   "convert IN... OUT.jlx|FOLDER",
		Short: "Compress recordings without loss",
		Long: `Compress recordings without loss.

The file is read back and checked before it gets its name. The result says
whether 'jlx restore' can give the camera's file back byte for byte.

Several recordings go into a folder, each under its own name. One that fails
does not stop the others.`,
		Example: `  jlx convert shot.cine shot.jlx
  jlx convert day/*.cine archive/ --codec small`,
		Args: arguments(2, -1),
		RunE: func(c *cobra.Command, args []string) error {
			if slices.Contains(args, "") {
				return usage(errors.New("a name is empty"))
			}
			inputs, out := archive.WithoutCompanions(args[:len(args)-1]), args[len(args)-1]
			v.options.Policy.Inputs = args[:len(args)-1]
			if len(inputs) == 1 && !archive.NamesFolder(out) {
				return v.convert(c.Context(), inputs[0], out, e.progress())
			}
			return v.convertInto(c.Context(), inputs, out)
		},
	}
	addArchiveFlags(c, &v.options)
	v.recipe = addRecipeFlags(c.Flags())
	return c
}

func (v *convertCommand) convertInto(ctx context.Context, inputs []string, folder string) error {
	if _, err := os.Stat(folder); !archive.NamesFolder(folder) && (err == nil || archive.HasExtension(folder)) {
		return usage(fmt.Errorf("several recordings need a folder as the last argument, not %s; put a glob of images in quotes", folder))
	}
	paths, err := archive.PathsIn(folder, inputs)
	if err != nil {
		return usage(err)
	}
	if err := archive.MakeFolder(folder); err != nil {
		return err
	}
	return v.eachInput(ctx, inputs, "could not be converted", func(i int, report progress.Func) error {
		return v.convert(ctx, inputs[i], paths[i], report)
	})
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
	c.Flags().BoolVar(&o.Policy.Force, "force", false, "replace an existing output")
}
