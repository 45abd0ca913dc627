package cli

import (
	"context"
	"errors"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/motion"
	"example.org/jlx/internal/measure/spectrum"
)

type spectrumFlags struct {
	*featureFlags
	mapPath string
	asJSON  bool
}

// vibrations is the output of spectrum --json. With a map and no feature, the
// peaks are the map's bands.
type vibrations struct {
	Peaks      []spectrum.Peak `json:"peaks"`
	Resolution float64         `json:"resolution_hz"`
}

func newSpectrumCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "spectrum IN --at X,Y",
		Short: "Find the frequencies of a feature's motion, or map those of the whole picture",
		Args:  arguments(1, 1),
	}
	f := spectrumFlags{featureFlags: addFeatureFlags(e, c.Flags())}
	c.Flags().StringVar(&f.mapPath, "map", "", "save each region's dominant frequency as a picture, `OUT.png`")
	c.Flags().BoolVar(&f.asJSON, "json", false, "print one JSON object")
	c.RunE = func(c *cobra.Command, args []string) error { return f.run(c.Context(), e, args[0]) }
	return c
}

func (f *spectrumFlags) check() error {
	switch features := len(f.at.points); {
	case features > 1:
		return errors.New("a spectrum is of one feature: give --at once")
	case features == 0 && (f.mapPath == "" || f.plot != ""):
		return errors.New("name a feature with --at X,Y, or map the whole picture with --map OUT.png")
	case f.mapPath != "":
		return checkPNG(f.mapPath)
	}
	return nil
}

func checkPNG(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".png") {
		return fmt.Errorf("%s: the picture is written as PNG; end its name with .png", path)
	}
	return nil
}

func (f *spectrumFlags) run(ctx context.Context, e *env, name string) error {
	if err := f.check(); err != nil {
		return usage(err)
	}
	in, err := f.open(ctx, e, name)
	if err != nil {
		return err
	}
	var result vibrations
	if f.mapPath != "" {
		result, err = f.saveMap(ctx, e, in)
	}
	if err == nil && len(f.at.points) > 0 {
		result, err = f.ofFeature(ctx, e, in)
	}
	switch {
	case err != nil:
		return err
	case f.asJSON:
		return printJSON(e, result)
	case len(result.Peaks) == 0:
		return e.printLine("No vibration stands out from the noise.")
	}
	for _, p := range result.Peaks {
		if err := e.printLine(p.Describe(result.Resolution, gauge.Pixels)); err != nil {
			return err
		}
	}
	return nil
}

func (f *spectrumFlags) ofFeature(ctx context.Context, e *env, in *selected) (vibrations, error) {
	tracks, err := f.follow(ctx, e, in, false, true)
	if err != nil {
		return vibrations{}, err
	}
	m, err := motion.Of(in.stream.Info(), tracks[0], gauge.Scale{})
	if err != nil {
		return vibrations{}, err
	}
	s, err := spectrum.Of(m)
	if err != nil {
		return vibrations{}, fmt.Errorf("%s: %w", in.stream.Info().Name, err)
	}
	return vibrations{s.Peaks, s.Resolution}, f.savePlot(in, s.Chart())
}

func (f *spectrumFlags) saveMap(ctx context.Context, e *env, in *selected) (vibrations, error) {
	result := vibrations{Peaks: []spectrum.Peak{}}
	err := atomicfile.Write(f.mapPath, f.policy(in), func(w io.Writer) error {
		m, err := spectrum.NewMap(ctx, in.stream, in.chosen, e.progress())
		if err != nil {
			return err
		}
		result.Resolution = m.Resolution
		for _, band := range m.Named() {
			result.Peaks = append(result.Peaks, band.Peak)
		}
		return png.Encode(w, m.Picture())
	})
	return result, err
}
