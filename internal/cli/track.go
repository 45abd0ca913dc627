package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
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
	at     pointsFlag
	size   patchFlag
	model  marks.Model
	search int
	plot   string
	force  bool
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

type modelFlag marks.Model

func (f *modelFlag) Type() string   { return "NAME" }
func (f *modelFlag) String() string { return marks.Model(*f).String() }

func (f *modelFlag) Set(text string) error {
	i := slices.IndexFunc(marks.Models, func(m marks.Model) bool { return strings.EqualFold(m.String(), text) })
	if i < 0 {
		return errors.New("choose auto, shift, rigid, affine, blob or quadrant")
	}
	*f = modelFlag(marks.Models[i])
	return nil
}

// open opens IN, and refuses before any long work what would fail after it.
func (f *featureFlags) open(ctx context.Context, e *env, name string) (*workspace.Recording, error) {
	in, err := e.open(ctx, name, f.recipeFlags)
	if err != nil {
		return nil, err
	}
	info := in.Info()
	if len(f.at.points) > 0 && !slices.ContainsFunc(f.at.points, func(p marks.Point) bool { return luma.Inside(info.Layout, p) }) {
		return nil, usage(fmt.Errorf("%s: %w", info.Name, luma.CheckInside(info.Layout, f.at.points[0])))
	}
	if _, known := info.Time(0); !known {
		return nil, fmt.Errorf("%s: %w: supply it with --fps R, or use --fps 1 to count time in frames", info.Name, gauge.ErrUnknownRate)
	}
	e.warnOfRate(info)
	e.warnOfFilters(in)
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

// follow tracks the features, and warns of those that are lost or cannot be followed.
func (f *featureFlags) follow(ctx context.Context, e *env, in *workspace.Recording, backwards, edges bool) ([]marks.Track, error) {
	const mostWarnings = 10
	job := track.Job{Range: in.Marked(), Backwards: backwards, Progress: e.progress()}
	for _, p := range f.at.points {
		job.Seeds = append(job.Seeds, track.Seed{At: p, Size: f.size.side, Model: f.model, Search: f.search, Edge: edges})
	}
	name := in.Info().Name
	results, err := track.Follow(ctx, in.Streams().Filtered, job)
	switch {
	case errors.Is(err, track.ErrNoTexture):
		return nil, fmt.Errorf("%s: %w with --size", name, err)
	case errors.Is(err, track.ErrNoSuchFeature):
		return nil, fmt.Errorf("%s: %w", name, err)
	case err != nil:
		return nil, err
	}
	tracks, troubled := make([]marks.Track, len(results)), 0
	for i, r := range results {
		tracks[i] = r.Track
		if len(r.Lost) == 0 {
			continue
		}
		troubled++
		if troubled <= mostWarnings {
			e.log.Warnf("%s: %s", name, trouble(r, i+1, f.at.points[i]))
		}
	}
	if troubled > mostWarnings {
		e.log.Warnf("%s: %d more tracks have lost frames; the column lost marks them", name, troubled-mostWarnings)
	}
	return tracks, nil
}

func trouble(r track.Result, number int, from marks.Point) string {
	if r.Refusal != nil {
		return fmt.Sprintf("track %d is left empty: %v", number, r.Refusal)
	}
	feature, gaps := fmt.Sprintf("the feature from %g,%g", from.X, from.Y), r.Gaps()
	if end := slices.IndexFunc(gaps, func(g marks.Gap) bool { return !g.Bridged }); end >= 0 {
		if r.Left {
			return fmt.Sprintf("%s is lost in frame %d, as it leaves the picture", feature, gaps[end].First)
		}
		return fmt.Sprintf("%s is lost in frame %d; to go on, start there with --frames and a new --at", feature, gaps[end].First)
	}
	return feature + " " + track.Hidden(gaps)
}

func (f *featureFlags) savePlot(in *workspace.Recording, draw func() chart.Chart) error {
	if f.plot == "" {
		return nil
	}
	return atomicfile.Write(f.plot, f.policy(in), func(w io.Writer) error { return draw().Write(w, f.plot) })
}

type trackFlags struct {
	*featureFlags
	millimetres float64
	treatment   motion.Treatment
	backwards   bool
	points      string
}

func newTrackCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "track IN --at X,Y",
		Short: "Follow a feature to a fraction of a pixel, and print its motion as CSV",
		Long: "Follow a feature to a fraction of a pixel, and print its motion as CSV.\n\n" +
			"Values are in pixels and seconds, or in metres and seconds with --scale or a recipe's calibration.\n" +
			"Repeat --at for more features, or list them with --points. A frame in which a feature is not seen\n" +
			"has lost set to 1, and no position.",
		Example: "  jlx track gen:demo --at 512,70 --frames -55:0 --scale 0.0625",
		Args:    arguments(1, 1),
	}
	f := trackFlags{featureFlags: addFeatureFlags(e, c.Flags()), treatment: motion.Treatment{Frames: motion.DefaultSmoothing}}
	c.Flags().Var(&numberFlag{&f.millimetres, 1e-9, 1e9}, "scale", "millimetres in the height of a recorded pixel")
	c.Flags().Var(&countFlag{&f.treatment.Frames, motion.MinSmoothing, motion.MaxSmoothing}, "smooth", "most frames from which a velocity or acceleration is taken")
	c.Flags().Var(&f.treatment.CFC, "cfc", "filter as SAE J211 does, in place of --smooth: 60, 180, 600 or 1000")
	c.Flags().StringVar(&f.points, "points", "", "more features, from a CSV `FILE` with columns x and y")
	c.Flags().Var((*modelFlag)(&f.model), "model", "how the feature may change: auto, shift, rigid, affine, blob or quadrant")
	c.Flags().Var(&countFlag{&f.search, 1, track.MaxSearch}, "search", "pixels to look from where the feature is expected (suited to its speed if not given)")
	c.Flags().BoolVar(&f.backwards, "backwards", false, "start in the last chosen frame")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0]) }
	return c
}

func (f *trackFlags) run(ctx context.Context, e *env, name string) error {
	if f.points != "" {
		listed, err := readPoints(f.points)
		if err != nil {
			return err
		}
		f.at.points = append(f.at.points, listed...)
	}
	if len(f.at.points) == 0 {
		return usage(errors.New("name the feature to follow with --at X,Y, or many with --points FILE"))
	}
	if f.set.Changed("cfc") && f.set.Changed("smooth") {
		return usage(errors.New("--cfc filters in place of --smooth: give one"))
	}
	in, err := f.open(ctx, e, name)
	if err != nil {
		return err
	}
	if !f.set.Changed("smooth") {
		f.treatment.CFC = cmp.Or(f.treatment.CFC, in.Marks().CFC)
	}
	if rate := float64(in.Info().Rate); rate > 0 {
		if err := f.treatment.CFC.CheckRate(rate); err != nil {
			return fmt.Errorf("%s: %w", in.Info().Name, err)
		}
	}
	tracks, err := f.follow(ctx, e, in, f.backwards, false)
	if err != nil {
		return err
	}
	if aspect := in.Info().Aspect(); aspect != 1 && f.millimetres == 0 && !in.Scale().IsSet() {
		e.log.Warnf("%s: its pixels are %.4g times as wide as high, and x and y count pixels; --scale gives true lengths", in.Info().Name, aspect)
	}
	var motions []*motion.Motion
	scale, ofRecorded := scaleOf(in, f.millimetres)
	for i, t := range tracks {
		if ofRecorded {
			t = track.Recorded(t, in.Streams().Chain.Map)
		}
		m, err := motion.Of(in.Info(), t, scale)
		if err != nil {
			return err
		}
		m, err = m.Treated(f.treatment)
		if err != nil {
			return fmt.Errorf("%s: %w", in.Info().Name, err)
		}
		if caution := m.Caution(f.treatment); caution != "" {
			e.log.Warnf("%s: track %d: %s", in.Info().Name, i+1, caution)
		}
		motions = append(motions, m)
	}
	if err := f.savePlot(in, func() chart.Chart { return motion.Chart(f.treatment, motions...) }); err != nil {
		return err
	}
	e.bar.clear()
	return motion.Table(motions...).Write(e.stdout)
}

// scaleOf returns a recording's scale under --scale, which is 0 if not given. Places stay in the
// filtered picture, as --at is, unless a recipe says where they are measured from.
func scaleOf(r *workspace.Recording, millimetres float64) (scale gauge.Scale, ofRecorded bool) {
	scale = r.Scale()
	if !scale.IsSet() {
		return gauge.Scale{MetresPerPixel: r.ShownPixel(millimetres / 1000), PixelAspect: r.Info().PixelAspect, Units: scale.Units}, false
	}
	if millimetres > 0 {
		scale = scale.WithPixel(millimetres / 1000)
	}
	return scale, true
}
