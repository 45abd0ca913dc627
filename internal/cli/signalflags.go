package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/recipe"
)

// withSignals adds --signal, and the flags that say more of its files.
func (f *recipeFlags) withSignals() *recipeFlags {
	f.set.StringArrayVar(&f.sensors.Paths, "signal", nil, "run the channels of the sensor `FILE` under the picture; repeat it for more")
	f.set.Var(signalOffsetFlag{&f.sensors.Offset}, "signal-offset", "what is added to a sensor file's times to give the recording's, as in 12.5ms")
	f.set.Var(sampleRateFlag{&f.sensors.Timing.Rate}, "signal-rate", rateUsage)
	f.set.Var(&f.sensors.Timing.TimeUnit, "signal-time-unit", timeUnitUsage)
	return f
}

func (f *recipeFlags) checkSignals() error {
	if slices.Contains(f.sensors.Paths, "") {
		return usage(errors.New("--signal needs the name of a sensor file"))
	}
	return nil
}

// loadSignals reads the sensor files of a recording, or of all cameras in its arrangement, if the export is to plot them.
func (f *exportFlags) loadSignals(ctx context.Context, e *env, r *workspace.Recording) error {
	if named := r.Sensors; len(r.Recipe().Sensors) == 0 && (named.Offset != nil || named.Timing != sensor.Timing{}) {
		return usage(errors.New("--signal-offset, --signal-rate and --signal-time-unit need --signal, or a recipe with a sensor file"))
	}
	named, plotted := f.set.Changed("signal"), f.overlays.Plot
	if !f.set.Changed("overlay") {
		plotted = named || r.Recipe().Overlays.Plot
	}
	if named && !plotted {
		e.log.Warn("--signal shows nothing unless --overlay lists plot")
	}
	if !named && !plotted {
		return nil
	}
	cameras := []*workspace.Recording{r}
	if a := f.comparison.stored; a != nil {
		cameras = a.Recordings()
	}
	for _, camera := range cameras {
		if err := e.loadSignals(ctx, camera); err != nil {
			return err
		}
	}
	return nil
}

// warnOfUnplotted is for the cameras of --compare, which join after the plot is made.
func (f *exportFlags) warnOfUnplotted(e *env) {
	for i, name := range f.comparison.names {
		path, given := f.comparison.recipes.of(i)
		if !given {
			continue
		}
		if file, err := workspace.ReadRecipe(recipe.UserStore(), path); err == nil && len(file.Sensors) > 0 {
			e.log.Warnf("the sensor files of %s are not plotted: name them with --signal, or export the cameras' saved arrangement", name)
		}
	}
}

func (e *env) loadSignals(ctx context.Context, r *workspace.Recording) error {
	remarks, err := r.LoadSignals(ctx)
	if errors.Is(err, sensor.ErrNoTimes) {
		return usage(fmt.Errorf("%w: give its samples a second with --signal-rate", err))
	}
	for _, remark := range remarks {
		e.log.Warn(remark.Text)
	}
	return err
}

type signalOffsetFlag struct{ offset **frame.Time }

func (signalOffsetFlag) Type() string   { return "TIME" }
func (signalOffsetFlag) String() string { return "" }

func (f signalOffsetFlag) Set(text string) error {
	if strings.TrimSpace(text) == "0" {
		text = "0s"
	}
	t, err := units.ParseTime(text)
	*f.offset = &t
	return err
}

type sampleRateFlag struct{ rate *float64 }

func (sampleRateFlag) Type() string   { return "HZ" }
func (sampleRateFlag) String() string { return "" }

func (f sampleRateFlag) Set(text string) (err error) {
	*f.rate, err = sensor.ParseRate(text)
	return err
}
