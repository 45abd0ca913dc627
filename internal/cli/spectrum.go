package cli

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/flaw"
	"example.org/jlx/internal/measure/analysis"
	"example.org/jlx/internal/measure/gauge"
	"example.org/jlx/internal/measure/spectrum"
	"example.org/jlx/internal/measure/track"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/marks"
)

type spectrumFlags struct {
	*featureFlags
	mapPath string
	asJSON  bool
}

// vibrations is the output of spectrum --json. With a map and no feature, the
// peaks are the map's bands.
type vibrations struct {
	Peaks      []peak  `json:"peaks"`
	Resolution float64 `json:"resolution_hz"`
	// Warning says that some motion is too large for a map.
	Warning string `json:"warning,omitempty"`
	// lines describe the peaks as the window does.
	lines []string
}

// A peak has its amplitude in pixels after the filters, and in metres if there is a calibration.
type peak struct {
	spectrum.Peak
	Metres *float64 `json:"amplitude_m"`
}

// add takes a peak in pixels after the filters, and its amplitude in the scale's unit.
func (v *vibrations) add(p spectrum.Peak, scaled float64, scale gauge.Scale) {
	entry, shown := peak{Peak: p}, p
	if scale.Unit() == gauge.Metres {
		shown.Amplitude, entry.Metres = scaled, &scaled
	}
	v.Peaks = append(v.Peaks, entry)
	v.lines = append(v.lines, shown.Describe(v.Resolution, scale))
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

// warnOfFilters is for a command that measures places in the filtered frames.
// It tells of all that the filters do to motion.
func (e *env) warnOfFilters(in *workspace.Recording) {
	if how := in.Streams().Filters().Magnification(); how != "" {
		e.log.Warnf("%s: this is measured on motion magnified %s; leave out the filter magnify for true sizes", in.Info().Name, how)
	}
	name, filters, marked := in.Info().Name, in.Streams().Chain.Map, in.Marked()
	if filters.Stabilized() != "" {
		e.log.Warnf("%s: motion is relative to the part that stabilize holds still", name)
	}
	warnOf := func(cause flaw.Cause) {
		if warning := filters.FlawsIn(marked).Warning(cause); warning != "" {
			e.log.Warnf("%s: %s", name, warning)
		}
	}
	warnOf(flaw.CutShort)
	// These are known only once the frames have been computed.
	e.atEnd(func() { warnOf(flaw.Unsteady) })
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
		return e.printLine(spectrum.NoVibration)
	}
	return e.printLine(strings.Join(result.lines, "\n"))
}

func (f *spectrumFlags) ofFeature(ctx context.Context, e *env, in *workspace.Recording) (vibrations, error) {
	tracks, err := f.follow(ctx, e, in, false, true)
	if err != nil {
		return vibrations{}, err
	}
	feature := in.AnalysisInput()
	feature.Track = track.Recorded(tracks[0], feature.ToFiltered)
	shown := feature
	shown.Track, shown.Scale = tracks[0], gauge.Scale{PixelAspect: in.Info().PixelAspect}
	inPixels, err := spectrum.OfTrack(shown)
	s := inPixels
	if err == nil && feature.Scale.Unit() == gauge.Metres {
		s, err = spectrum.OfTrack(feature)
	}
	if err != nil {
		return vibrations{}, fmt.Errorf("%s: %w", in.Info().Name, err)
	}
	result := vibrations{Peaks: []peak{}, Resolution: s.Resolution}
	for _, p := range s.Peaks {
		result.add(spectrum.Peak{Hz: p.Hz, Amplitude: inPixels.At(p.Hz)}, p.Amplitude, s.Scale)
	}
	return result, f.savePlot(in, s.Chart)
}

func (f *spectrumFlags) saveMap(ctx context.Context, e *env, in *workspace.Recording) (vibrations, error) {
	result := vibrations{Peaks: []peak{}}
	err := atomicfile.Write(f.mapPath, f.policy(in), func(w io.Writer) error {
		m, err := spectrum.NewMap(ctx, in.Streams().Filtered, in.Marked(), e.progress())
		if err != nil {
			return err
		}
		result.Resolution = m.Resolution
		for i, band := range m.Named() {
			_, at := m.Label(i)
			input := in.AnalysisInput()
			result.add(band.Peak, band.Amplitude*pixelAt(input, at), input.Scale)
		}
		result.Warning = m.Doubt()
		if result.Warning != "" {
			e.log.Warnf("%s: %s", in.Info().Name, result.Warning)
		}
		return png.Encode(w, m.Picture())
	})
	return result, err
}

// pixelAt returns the height of one of the filtered pixels, in the scale's unit.
func pixelAt(in analysis.Input, at image.Point) float64 {
	back, x, y := in.ToFiltered.Inverse(), float64(at.X), float64(at.Y)
	return in.Scale.Distance(back.Point(marks.Point{X: x, Y: y - 0.5}), back.Point(marks.Point{X: x, Y: y + 0.5}))
}
