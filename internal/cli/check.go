package cli

import (
	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/measure/digest"
	"example.org/jlx/internal/measure/health"
	"example.org/jlx/internal/workspace"
)

// A fault is an entry of check --json. Only flicker has a last frame of its own:
// every other faulty frame has an entry.
type fault struct {
	Kind   health.Kind  `json:"kind"`
	Frame  frame.Number `json:"frame"`
	Last   frame.Number `json:"last"`
	Detail string       `json:"detail"`
}

func newCheckCommand(e *env) *cobra.Command {
	c := &cobra.Command{
		Use:   "check IN",
		Short: "Find gaps in time, repeated, blank, dark or saturated frames, and flicker",
		Args:  arguments(1, 1),
	}
	flags, asJSON := addFrameFlags(c.Flags()), c.Flags().Bool("json", false, "print one JSON list")
	c.RunE = func(c *cobra.Command, args []string) error {
		in, err := e.open(c.Context(), args[0], flags)
		if err != nil {
			return err
		}
		findings, err := health.Check(c.Context(), digest.Pass{Stream: in.Streams().Filtered, Range: in.Marked()}, e.progress())
		switch {
		case err != nil:
			return err
		case *asJSON:
			return printJSON(e, e.listFaults(in, findings))
		case len(findings) == 0:
			return e.printLine("No faults in " + units.Count(in.Marked().Len(), "frame") + ".")
		}
		for _, f := range health.Condensed(findings, in.Marked()) {
			if err := e.printLine(f.Title(in.Info()) + ": " + f.Detail); err != nil {
				return err
			}
		}
		return nil
	}
	return c
}

func (e *env) listFaults(in *workspace.Recording, findings []health.Finding) []fault {
	info, step, list := in.Info(), max(1, in.Marked().Step), []fault{}
	for _, f := range findings {
		if f.Kind == health.Damaged {
			e.log.Warnf("%s: %s: %s", info.Name, f.Title(info), f.Detail)
			continue
		}
		if f.Kind == health.Flicker {
			list = append(list, fault{f.Kind, info.Number(f.First), info.Number(f.Last), f.Detail})
			continue
		}
		for i := f.First; i <= f.Last; i += step {
			list = append(list, fault{f.Kind, info.Number(i), info.Number(i), f.Detail})
		}
	}
	return list
}
