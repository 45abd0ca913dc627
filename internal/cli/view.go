package cli

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/jlx/internal/imaging/compare"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/diskcache"
	"example.org/jlx/player"
)

// A viewing is what the window is asked to do.
type viewing struct {
	inputs                          []string
	recipe                          *recipeFlags
	play, reverse, loop, everyFrame bool
	rate                            float64
	exitAfter                       time.Duration
	stats                           bool
	diskCache                       int64
}

func newViewing(flags *pflag.FlagSet) *viewing {
	v := &viewing{recipe: addRecipeFlags(flags).withSignals(), diskCache: diskcache.DefaultLimit}
	flags.Var((*limitFlag)(&v.diskCache), "disk-cache", "most to keep on disk of frames that are slow to decode, or off")
	return v
}

func newViewCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "jlx [IN]",
		Short: "View, measure, export and archive high-speed camera recordings",
		Long: `View, measure, export and archive high-speed camera recordings.

With no command, jlx opens its window. IN is a recording, a folder of images,
a quoted glob of images, a generator such as gen:demo, or an arrangement of
cameras (NAME.cameras.json). Up to four recordings open side by side.`,
		Example: `  jlx gen:demo
  jlx info shot.cine
  jlx convert shot.cine shot.jlx
  jlx export shot.jlx frames/ --frames -10:40`,
		Args: func(c *cobra.Command, args []string) error {
			if err := misspeltCommand(c, args); err != nil {
				return err
			}
			return cameraArguments(0)(c, args)
		},
		SuggestionsMinimumDistance: 2,
		ValidArgsFunction:          cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	v := newViewing(c.Flags())
	c.RunE = func(c *cobra.Command, args []string) error {
		v.inputs = args
		return e.view(c.Context(), v)
	}
	return c
}

func cameraArguments(least int) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) > compare.MaxCameras {
			return fmt.Errorf("too many arguments: %w; put a glob of images in quotes", workspace.ErrTooManyCameras)
		}
		return arguments(least, compare.MaxCameras)(c, args)
	}
}

// misspeltCommand keeps a slip of the fingers from opening the window.
func misspeltCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `.:/\*?[`) {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("%q is neither a command nor a file: did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return nil
}

func newPlayCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "play IN [IN2 [IN3 [IN4]]]",
		Short: "Open the window and play a recording, or up to four locked by time",
		Args:  cameraArguments(1),
	}
	flags := c.Flags()
	v := newViewing(flags)
	v.play, v.rate = true, float64(player.DefaultRate)
	flags.Var(&numberFlag{&v.rate, float64(player.MinRate), float64(player.MaxRate)}, "rate", "recorded frames a second")
	flags.BoolVar(&v.reverse, "reverse", false, "play backwards")
	flags.BoolVar(&v.loop, "loop", false, "start again at the end")
	flags.BoolVar(&v.everyFrame, "every-frame", false, "slow down rather than pass over a frame")
	flags.DurationVar(&v.exitAfter, "exit-after", 0, "close the window so long after its first picture, as in 5s")
	flags.BoolVar(&v.stats, "stats", false, "print the figures of playback as one JSON line on exit")
	c.RunE = func(c *cobra.Command, args []string) error {
		if v.exitAfter < 0 {
			return usage(fmt.Errorf("--exit-after %v: give a time above zero, as in 5s", v.exitAfter))
		}
		v.inputs = args
		return e.view(c.Context(), v)
	}
	return c
}
