package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
)

func newVerifyCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:   "verify IN...",
		Short: "Decode every frame, check checksums, and name each damaged frame",
		Long: `Decode every frame, check checksums, and name each damaged frame.

An archive's originals are rebuilt in memory and compared with their SHA-256,
and with the frames. The status is 1 if anything is damaged, or if a file is cut
short or unfinished. The last line says whether the damage can be repaired.`,
		Args: arguments(1, -1),
		RunE: func(c *cobra.Command, args []string) error {
			args = holdings.WithoutRecipes(args)
			return e.eachInput(c.Context(), args, "failed the check", func(i int, report progress.Func) error {
				return e.verify(c.Context(), args[i], report)
			})
		},
	}
}

func (e *env) verify(ctx context.Context, name string, progress progress.Func) error {
	src, err := e.openSource(ctx, name)
	if err != nil {
		return err
	}
	defer src.Close()
	var printErr error
	report, err := e.workspace().Verify(ctx, src, progress, func(_ frame.Number, err error) {
		printErr = e.printLine(err.Error())
	})
	if err != nil {
		return err
	}
	for _, fault := range report.Faults {
		printErr = e.printLine(src.Info().Name + ": " + fault)
	}
	if !report.Sound() {
		return errors.Join(printErr, fmt.Errorf("%s %s", name, report.Verdict()))
	}
	return e.printLine(name + ": " + report.Assurance())
}

// logRepairs warns if reading a source comes to need its repair data.
func (e *env) logRepairs(src frame.Source) {
	archive.OnRepair(workspace.AsStored(src), func(warning string) { e.log.Warn(warning) })
}
