package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/workspace"
)

// An event is an entry of events --json.
type event struct {
	First frame.Number `json:"first"`
	Last  frame.Number `json:"last"`
	Peak  frame.Number `json:"peak"`
	Score float64      `json:"score"`
}

func newEventsCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "events IN",
		Short: "List the frames in which something happens, strongest first",
		Long: "List the frames in which something happens, strongest first.\n\n" +
			"Sensor noise and lamp flicker do not count. A score of 1 is the most that noise explains.",
		Args: arguments(1, 1),
	}
	flags, asJSON := addFrameFlags(c.Flags()), c.Flags().Bool("json", false, "print one JSON list")
	c.RunE = func(c *cobra.Command, args []string) error {
		in, err := e.open(c.Context(), args[0], flags)
		if err != nil {
			return err
		}
		curve, err := e.search(c.Context(), in)
		if err != nil {
			return err
		}
		info, found := in.Info(), curve.Events()
		if doubt := activity.Doubt(in.Marked().Len()); len(found) == 0 && doubt != "" {
			if !*asJSON {
				return e.printLine(doubt + ".")
			}
			e.log.Warn(doubt)
		}
		if !*asJSON {
			e.warnOfRate(info)
			return e.printEvents(info, found)
		}
		list := []event{}
		for _, f := range found {
			list = append(list, event{info.Number(f.First), info.Number(f.Last), info.Number(f.Peak), math.Round(100*f.Score) / 100})
		}
		return printJSON(e, list)
	}
	return c
}

// search passes over damaged frames, with one warning for them all.
func (e *env) search(ctx context.Context, in *workspace.Recording) (activity.Curve, error) {
	var first error
	damaged := 0
	pass := digest.Pass{Stream: in.Streams().Filtered, Range: in.Marked(), Damaged: func(err error) { first, damaged = cmp.Or(first, err), damaged+1 }}
	curve, err := activity.Search{Pass: pass, Progress: e.progress()}.Run(ctx)
	if err == nil && damaged > 0 {
		e.log.Warnf("passed over %s, beginning with %v", units.Count(damaged, "damaged frame"), first)
	}
	return curve, err
}

func (e *env) printEvents(info *frame.Info, events []activity.Event) error {
	if len(events) == 0 {
		return e.printLine("No events: nothing stands out from noise and flicker.")
	}
	e.bar.clear()
	table, clock := tabwriter.NewWriter(e.stdout, 0, 0, 2, ' ', 0), units.ClockOf(info)
	fmt.Fprintln(table, "First\tLast\tPeak\tTime of peak\tScore")
	for _, f := range events {
		when := "unknown"
		if t, known := info.Time(f.Peak); known {
			when = clock.Format(t)
		}
		fmt.Fprintf(table, "%d\t%d\t%d\t%s\t%.1f\n", info.Number(f.First), info.Number(f.Last), info.Number(f.Peak), when, f.Score)
	}
	return table.Flush()
}
