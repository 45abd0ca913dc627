package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/chart"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/luma"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

// featureFlags are those of the commands that follow features.
type featureFlags struct {
	*recipeFlags
	at    pointsFlag
	size  patchFlag
	plot  string
	force bool
}

func addFeatureFlags(e *env, set *pflag.FlagSet) *featureFlags {
	f := &featureFlags{recipeFlags: addRecipeFlags(set), at: pointsFlag{form: "X,Y"}}
	f.size.raw = sizeFlag{&e.input.Width, &e.input.Height}
	set.Var(&f.at, "at", "the feature, in the first chosen frame after the filters")
	set.Var(&f.size, "size", "side of the patch that is followed (suited to the feature if not given);\nas WxH, the size of raw frames that have no header")
	set.StringVar(&f.plot, "plot", "", "also save a plot as `FILE`.png or .svg")
	set.BoolVar(&f.force, "force", false, "replace existing files")
	return f
}

// A patchFlag takes the place of the common --size, and passes that form on.
type patchFlag struct {
	side int
	raw  sizeFlag
}

func (f *patchFlag) Type() string   { return "N" }
func (f *patchFlag) String() string { return fmt.Sprint(f.side) }

func (f *patchFlag) Set(text string) error {
	if strings.ContainsAny(text, "xX×") {
		return f.raw.Set(text)
	}
	return (&countFlag{&f.side, marks.MinPatch, marks.MaxPatch}).Set(text)
}

// open opens IN, and refuses before any long work what would fail after it.
func (f *featureFlags) open(ctx context.Context, e *env, name string) (*workspace.Recording, error) {
	in, err := e.open(ctx, name, f.recipeFlags)
	if err != nil {
		return nil, err
	}
	info := in.Info()
	for _, p := range f.at.points {
		if err := luma.CheckInside(info.Layout, p); err != nil {
			return nil, usage(fmt.Errorf("%s: %w", info.Name, err))
		}
	}
	if _, known := info.Time(0); !known {
		return nil, fmt.Errorf("%s: %w: supply it with --fps R, or use --fps 1 to count time in frames", info.Name, gauge.ErrUnknownRate)
	}
	e.warnOfRate(info)
	if f.plot == "" {
		return in, nil
	}
	if err := chart.CheckName(f.plot); err != nil {
		return nil, usage(err)
	}
	return in, f.policy(in).Check(f.plot)
}

func (f *featureFlags) policy(in *workspace.Recording) atomicfile.Policy {
	return atomicfile.Policy{Force: f.force, Inputs: in.Inputs()}
}

// follow tracks the features, and warns of each that is lost.
func (f *featureFlags) follow(ctx context.Context, e *env, in *workspace.Recording, backwards, edges bool) ([]marks.Track, error) {
	job := track.Job{Range: in.Marked(), Backwards: backwards, Progress: e.progress()}
	for _, p := range f.at.points {
		job.Seeds = append(job.Seeds, track.Seed{At: p, Size: f.size.side, Edge: edges})
	}
	name := in.Info().Name
	tracks, err := track.Follow(ctx, in.Streams().Filtered, job)
	if errors.Is(err, track.ErrNoTexture) {
		return nil, fmt.Errorf("%s: %w with --size", name, err)
	}
	for i, t := range tracks {
		if p := f.at.points[i]; len(t.Lost) > 0 {
			e.log.Warnf("%s: the feature from %g,%g is lost in frame %d; to go on, start there with --frames and a new --at", name, p.X, p.Y, t.Lost[0])
		}
	}
	return tracks, err
}

func (f *featureFlags) savePlot(in *workspace.Recording, c chart.Chart) error {
	if f.plot == "" {
		return nil
	}
	return atomicfile.Write(f.plot, f.policy(in), func(w io.Writer) error { return c.Write(w, f.plot) })
}

type trackFlags struct {
	*featureFlags
	millimetres float64
	smoothing   int
	backwards   bool
}

func newTrackCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "track IN --at X,Y",
		Short: "Follow a feature to a fraction of a pixel, and print its motion as CSV",
		Long: "Follow a feature to a fraction of a pixel, and print its motion as CSV.\n\n" +
			"Values are in pixels and seconds, or in metres and seconds with --scale or a recipe's calibration.\n" +
			"Repeat --at for more features. A track ends with an empty row if its feature is lost.",
		Example: "  jlx track gen:demo --at 512,70 --frames -55:0 --scale 0.0625",
		Args:    arguments(1, 1),
	}
	f := trackFlags{featureFlags: addFeatureFlags(e, c.Flags()), smoothing: motion.DefaultSmoothing}
	c.Flags().Var(&numberFlag{&f.millimetres, 1e-9, 1e9}, "scale", "millimetres in the height of a recorded pixel")
	c.Flags().Var(&countFlag{&f.smoothing, motion.MinSmoothing, motion.MaxSmoothing}, "smooth", "most frames from which a velocity or acceleration is taken")
	c.Flags().BoolVar(&f.backwards, "backwards", false, "start in the last chosen frame")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0]) }
	return c
}

func (f *trackFlags) run(ctx context.Context, e *env, name string) error {
	if len(f.at.points) == 0 {
		return usage(errors.New("name the feature to follow with --at X,Y"))
	}
	in, err := f.open(ctx, e, name)
	if err != nil {
		return err
	}
	tracks, err := f.follow(ctx, e, in, f.backwards, false)
	if err != nil {
		return err
	}
	if aspect := in.Info().Aspect(); aspect != 1 && f.millimetres == 0 && !in.Scale().IsSet() {
		e.log.Warnf("%s: its pixels are %.4g times as wide as high, and x and y count pixels; --scale gives true lengths", in.Info().Name, aspect)
	}
	var motions []*motion.Motion
	for _, t := range tracks {
		t, scale := f.calibrate(in, t)
		m, err := motion.Of(in.Info(), t, scale)
		if err != nil {
			return err
		}
		motions = append(motions, m.Smoothed(f.smoothing))
	}
	if err := f.savePlot(in, motions[0].Chart(motion.Position, nil)); err != nil {
		return err
	}
	e.bar.clear()
	return motion.Table(motions...).Write(e.stdout)
}

// calibrate keeps a track in the filtered picture, as --at is, unless a recipe
// says where it is measured from.
func (f *trackFlags) calibrate(in *workspace.Recording, t marks.Track) (marks.Track, gauge.Scale) {
	scale := in.Scale()
	if !scale.IsSet() {
		return t, gauge.Scale{MetresPerPixel: in.ShownPixel(f.millimetres / 1000), PixelAspect: in.Info().PixelAspect}
	}
	if f.millimetres > 0 {
		scale.MetresPerPixel = f.millimetres / 1000
	}
	return track.Recorded(t, in.Streams().Chain.Map), scale
}
