package cli

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
)

func newInfoCommand(e *env) *cobra.Command {
	var asJSON bool
	c := &cobra.Command{
		Use:   "info IN",
		Short: "Show a recording's size, depth, rate, times and codec",
		Args:  arguments(1, 1),
		RunE: func(c *cobra.Command, args []string) error {
			src, err := e.openSource(c.Context(), args[0])
			if err != nil {
				return err
			}
			defer src.Close()
			if asJSON {
				return printJSON(e, describe(src.Info()))
			}
			return printInfo(e.stdout, src.Info())
		},
	}
	c.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return c
}

// A description is the output of info --json. Unknown values are null.
type description struct {
	Format     string        `json:"format"`
	Codec      string        `json:"codec"`
	Width      int           `json:"width"`
	Height     int           `json:"height"`
	Bits       int           `json:"bits"`
	Pixel      frame.Pixel   `json:"pixel"`
	Frames     int           `json:"frames"`
	FirstFrame *frame.Number `json:"first_frame"`
	LastFrame  *frame.Number `json:"last_frame"`
	Rate       *frame.Rate   `json:"fps"`
	HeaderRate *frame.Rate   `json:"header_fps"`
	FirstTime  *float64      `json:"first_time_s"`
	LastTime   *float64      `json:"last_time_s"`
	Exposure   *float64      `json:"exposure_s"`
	Triggered  bool          `json:"triggered"`
	Stamped    bool          `json:"stamped"`
	Ratio      *float64      `json:"compression_ratio"`
	Warnings   []string      `json:"warnings"`
	Metadata   []frame.Field `json:"metadata"`
	Series     int           `json:"series"`
	Aspect     float64       `json:"pixel_aspect"`
	Playback   bool          `json:"playback_rate"`
	Burst      *frame.Number `json:"burst_frames"`
	Black      *uint16       `json:"black_level"`
	White      *uint16       `json:"white_level"`
	Omitted    []string      `json:"left_out"`
	Exact      bool          `json:"exact"`
}

func describe(info *frame.Info) description {
	d := description{
		Format: info.Format, Codec: info.Codec,
		Width: info.Width, Height: info.Height, Bits: info.Bits, Pixel: info.Pixel, Frames: info.Frames,
		Rate: positive(info.Rate), HeaderRate: positive(info.HeaderRate),
		Triggered: info.Triggered, Stamped: info.Stamped,
		Series: max(info.SeriesCount, 1), Aspect: info.Aspect(),
		Playback: info.PlaybackRate, Burst: positive(info.Bursts.Length),
		Omitted: append([]string{}, info.Omitted...), Exact: info.Inexact == "",
		Warnings: append([]string{}, info.Warnings...), Metadata: append([]frame.Field{}, info.Metadata...),
	}
	if info.White > 0 {
		d.Black, d.White = &info.Black, &info.White
	}
	if info.Frames == 0 {
		return d
	}
	seconds := func(index int) *float64 {
		if t, known := info.Time(index); known {
			return new(t.Seconds())
		}
		return nil
	}
	d.FirstFrame, d.LastFrame = new(info.Number(0)), new(info.Number(info.Frames-1))
	d.FirstTime, d.LastTime = seconds(0), seconds(info.Frames-1)
	d.Exposure = positive(info.Timeline.Exposure(0).Seconds())
	if info.StoredBytes > 0 {
		d.Ratio = new(float64(info.Size()) * float64(info.Frames) / float64(info.StoredBytes))
	}
	return d
}

func positive[T ~float64 | ~int64](v T) *T {
	if v > 0 {
		return &v
	}
	return nil
}

func printInfo(out io.Writer, info *frame.Info) error {
	d := describe(info)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(name, value string) {
		fmt.Fprintf(table, "%s\t%s\n", printable.Line(name), printable.Line(value))
	}
	row("Recording", info.Name)
	row("Format", info.Format+", codec "+info.Codec)
	row("Picture", info.Layout.String())
	if info.Frames > 0 {
		row("Frames", fmt.Sprintf("%d, numbered %d to %d", info.Frames, *d.FirstFrame, *d.LastFrame))
	}
	row("Rate", rateText(info))
	if d.FirstTime != nil {
		row("Times", timesText(info))
	}
	if d.Exposure != nil {
		row("Exposure", units.Duration(info.Timeline.Exposure(0)))
	}
	for _, field := range units.Particulars(info) {
		row(field.Name, field.Value)
	}
	if d.Ratio != nil {
		row("Stored", fmt.Sprintf("%s, compression ratio %.2f", units.Bytes(info.StoredBytes), *d.Ratio))
	}
	if len(info.Metadata) > 0 {
		fmt.Fprintln(table)
	}
	for _, field := range info.Metadata {
		row(field.Name, field.Value)
	}
	return table.Flush()
}

func rateText(info *frame.Info) string {
	if info.Rate <= 0 {
		return "unknown; supply it with --fps"
	}
	text := units.Rate(info.Rate)
	if info.Stamped && info.Frames > 1 {
		text += " from the time stamps"
	}
	if info.PlaybackRate {
		text += "; this may be only its playback speed"
	}
	if info.HeaderRate > 0 {
		text += "; the header says " + units.Rate(info.HeaderRate)
	}
	return text
}

func timesText(info *frame.Info) string {
	clock := units.ClockOf(info)
	first, _ := info.Time(0)
	last, _ := info.Time(info.Frames - 1)
	return fmt.Sprintf("%s to %s from %s", clock.Format(first), clock.Format(last), units.TimeZero(info))
}
