package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"example.org/jlx/internal/base/cfc"
	"example.org/jlx/internal/base/sensor"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/sensorfile"
	"example.org/jlx/internal/measure/table"
)

const (
	rateUsage     = "samples a second, for a sensor file without times or in place of its own"
	timeUnitUsage = "that of a sensor file's times, if it names none: s, ms, us or ns"
)

func newSignalCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "signal FILE",
		Short: "Print a sensor file (CSV, LVM, TDMS or WAV) as plain CSV, or say what it holds",
		Example: `  jlx signal load.tdms --cfc 60 > load.csv
  jlx signal scope.csv --json`,
		Args: arguments(1, 1),
	}
	var class cfc.Class
	var timing sensor.Timing
	asJSON := c.Flags().Bool("json", false, "print its channels, units and times as JSON, without the values")
	c.Flags().Var(&class, "cfc", "filter as SAE J211 does: 60, 180, 600 or 1000")
	c.Flags().Var(sampleRateFlag{&timing.Rate}, "rate", rateUsage)
	c.Flags().Var(&timing.TimeUnit, "time-unit", timeUnitUsage)
	c.RunE = func(c *cobra.Command, args []string) error {
		file, err := e.readSignal(c.Context(), args[0], timing)
		if err != nil {
			return err
		}
		for i, channel := range file.Channels {
			if file.Channels[i], err = channel.Filtered(class); err != nil {
				return usage(fmt.Errorf("%s: %w", filepath.Base(args[0]), err))
			}
		}
		if *asJSON {
			return printJSON(e, describeSignal(file, class))
		}
		return e.printChannels(c.Context(), file.Channels)
	}
	return c
}

func (e *env) readSignal(ctx context.Context, path string, timing sensor.Timing) (sensor.File, error) {
	if path == "" {
		return sensor.File{}, errEmptyName
	}
	read, err := sensorfile.Read(ctx, path, e.progress())
	if err != nil {
		return read, err
	}
	name := filepath.Base(path)
	file, err := read.Timed(timing)
	if err != nil {
		file = read
		err = usage(fmt.Errorf("%s %w: give its samples a second with --rate", name, err))
	}
	if timing.TimeUnit != "" && !read.UnitAssumed {
		e.log.Warnf("%s: --time-unit is only for a column of times that names no unit, and changes nothing here", name)
	}
	for _, warning := range file.Warnings {
		if warning == sensor.SecondsAssumed {
			warning += "; --time-unit gives another"
		}
		e.log.Warnf("%s: %s", name, warning)
	}
	return file, err
}

// signalJSON has the times of the first channel, and in Times those of each.
type signalJSON struct {
	Format   string   `json:"format"`
	Channels []string `json:"channels"`
	Units    []string `json:"units"`
	timesJSON
	Times    []timesJSON `json:"channel_times"`
	CFC      *cfc.Class  `json:"cfc"`
	Warnings []string    `json:"warnings"`
}

type timesJSON struct {
	Samples int     `json:"samples"`
	First   float64 `json:"first_time_s"`
	// Interval is the mean unless Even, and nil for a single sample.
	Interval *float64 `json:"interval_s"`
	Even     bool     `json:"even"`
}

func describeSignal(file sensor.File, class cfc.Class) signalJSON {
	s := signalJSON{Format: file.Format, Warnings: append([]string{}, file.Warnings...)}
	// The digits beyond these come from dividing.
	rounded := func(v float64) float64 { return units.Round(v, 14) + 0 }
	for _, c := range file.Channels {
		t := timesJSON{Samples: len(c.Values), First: rounded(c.Times.At(0)), Even: c.Times.IsEven()}
		if t.Samples > 1 {
			t.Interval = new(rounded(c.Times.Interval))
		}
		s.Channels, s.Units, s.Times = append(s.Channels, c.Name), append(s.Units, c.Unit), append(s.Times, t)
	}
	s.timesJSON = s.Times[0]
	if class != cfc.None {
		s.CFC = &class
	}
	return s
}

// printChannels writes its own rows, since those of a [table.Table] are rounded. Values keep
// every digit, and a channel's cell is empty at a time when it has no sample.
func (e *env) printChannels(ctx context.Context, channels []sensor.Channel) error {
	e.bar.clear()
	out := bufio.NewWriterSize(e.stdout, 64<<10)
	names := []string{"time_s"}
	for _, c := range channels {
		names = append(names, c.Name)
	}
	err := table.New(names...).Write(out)
	for seconds, values := range sensor.Rows(channels) {
		if err != nil || ctx.Err() != nil {
			break
		}
		row := strconv.AppendFloat(out.AvailableBuffer(), seconds, 'g', 14, 64)
		for _, v := range values {
			row = append(row, ',')
			if !math.IsNaN(v) {
				row = appendValue(row, v+0)
			}
		}
		_, err = out.Write(append(row, '\n'))
	}
	err = out.Flush()
	if isClosedPipe(err) {
		return nil
	}
	return errors.Join(err, ctx.Err())
}

func appendValue(text []byte, v float64) []byte {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return strconv.AppendInt(text, int64(v), 10)
	}
	return strconv.AppendFloat(text, v, 'g', -1, 64)
}
