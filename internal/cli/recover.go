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
			if args[0] == "" {
				return errEmptyName
			}
			found := 0
			options.Progress = e.progress()
			result, err := e.workspace().Recover(c.Context(), workspace.Recovery{Name: args[0], Reading: e.input, Output: args[1], Options: options,
				Opened: func(info *frame.Info) {
					found = info.Frames
					e.logOpened(args[0], info)
				},
				Lost: func(_ frame.Number, err error) { e.log.Warn(err) }})
			if err != nil {
				return err
			}
			return e.printWritten(args[1], result, fmt.Sprintf("saved %d of %s found; %s", result.Frames, units.Count(found, "frame"), result.Promise()))
		},
	}
	addArchiveFlags(c, &options)
	return c
}
