package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/jlx/frame"
	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/base/units"
)

func newVerifyCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:   "verify IN...",
		Short: "Decode every frame, check checksums, and name each damaged frame",
		Long: `Decode every frame, check checksums, and name each damaged frame.

An archive's originals are rebuilt in memory and compared with their SHA-256.
The status is 1 if anything is damaged, or if a file is cut short or unfinished.`,
		Args: arguments(1, -1),
		RunE: func(c *cobra.Command, args []string) error {
			args = archive.WithoutRecipes(args)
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
	if !report.Sound() && report.Damaged == 0 && !report.Checksums {
		return errors.Join(printErr, fmt.Errorf("%s is damaged, though the %s found can be decoded: jlx recover saves those", name, units.Count(report.Frames, "frame")))
	}
	if !report.Sound() {
		return errors.Join(printErr, fmt.Errorf("%s is damaged, with %d of %s intact: jlx recover saves those",
			name, report.Frames-report.Damaged, units.Count(report.Frames, "frame")))
	}
	return e.printLine(name + ": " + report.Assurance())
}
