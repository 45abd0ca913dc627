package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/workspace"
)

func newRecoverCommand(e *env) *cobra.Command {
	var options archive.Options
	c := &cobra.Command{
		Use:   "recover IN OUT.jlx",
		Short: "Write a sound copy of a cut or damaged recording",
		Long: `Write a sound copy of a cut or damaged recording.

An archive is repaired as far as its repair data allows. The input is not changed.
The frames keep their numbers and times, so lost ones leave gaps.`,
		Args: arguments(2, 2),
		RunE: func(c *cobra.Command, args []string) error {
			src, err := e.openSource(c.Context(), args[0])
			if err != nil {
				var ok bool
				src, ok = archive.OpenHeadless(c.Context(), args[0])
				if !ok {
					return err
				}
			}
			e.closeAtEnd(src)
			options.Progress = e.progress()
			in := archive.Input{Source: workspace.AsStored(src), Stream: e.scheduler().Open(src), Frames: src.Info().All(), Path: args[0]}
			result, err := archive.Recover(c.Context(), in, args[1], options, func(_ frame.Number, err error) { e.log.Warn(err) })
			if err != nil {
				return err
			}
			return e.printWritten(args[1], result, fmt.Sprintf("saved %d of %s found; %s",
				result.Frames, units.Count(src.Info().Frames, "frame"), result.Promise()))
		},
	}
	addArchiveFlags(c, &options)
	return c
}
