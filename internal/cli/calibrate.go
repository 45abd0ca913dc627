package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/checkerboard"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/selection"
)

type calibrateFlags struct {
	board  boardFlag
	frames selection.Frames
	force  bool
}

func newCalibrateCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "calibrate IN LENS.json --board 9x6",
		Short: "Make a lens model from pictures of a checkerboard, for --lens",
		Long: `Make a lens model from pictures of a checkerboard, for --lens.

IN is a recording or a folder of pictures, of the same size and with the same zoom and
focus as those to be measured. Show a flat board in ten or more places, tilted in
different ways, and into the corners of the picture. It may run out of the picture.`,
		Example: `  jlx calibrate board.mp4 wide.json --board 9x6
  jlx track crash.cine --at 410,220 --lens wide.json --plane 102,655,1130,612,1098,140,131,88,2000x1000`,
		Args: arguments(2, 2),
	}
	var f calibrateFlags
	c.Flags().Var(&f.board, "board", "the corners where four squares meet, along each side (counted if not given)")
	c.Flags().Var(&f.frames, "frames", "the camera's frame numbers to take, both ends included")
	c.Flags().BoolVar(&f.force, "force", false, "replace an existing file")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0], args[1]) }
	return c
}

func (f *calibrateFlags) run(ctx context.Context, e *env, name, path string) error {
	in, err := e.load(ctx, workspace.Request{Name: name, Reading: e.input, Frames: &f.frames})
	if err != nil {
		return err
	}
	defer in.Close()
	policy := atomicfile.Policy{Force: f.force, Inputs: in.Inputs()}
	if err := policy.Check(path); err != nil {
		return err
	}
	result, err := in.LensJob(checkerboard.Size(f.board), e.progress()).Run(ctx)
	if err != nil {
		return err
	}
	if err := result.Model.Write(path, policy); err != nil {
		return err
	}
	for _, caution := range result.Cautions() {
		e.log.Warnf("%s: %s", in.Info().Name, caution)
	}
	return e.printLine(fmt.Sprintf("%s: %v", path, result))
}

type boardFlag checkerboard.Size

func (f *boardFlag) Type() string   { return "COLUMNSxROWS" }
func (f *boardFlag) String() string { return "" }

func (f *boardFlag) Set(text string) error {
	size, err := checkerboard.ParseSize(text)
	*f = boardFlag(size)
	return err
}
