package cli

import (
	"github.com/spf13/cobra"

	"example.org/jlx/internal/archive"
)

func newRestoreCommand(e *env) *cobra.Command {
	var options archive.Options
	c := &cobra.Command{
		Use:   "restore IN.jlx OUT",
		Short: "Write back the camera's file, byte for byte",
		Long: `Write back the camera's file that IN was converted from, byte for byte.

OUT is the file's name, or a folder in which it gets its original name. The
other file of a pair and any companions get the same stem. The images of a
folder go into the folder OUT. Nothing is written unless each file has the
SHA-256 of its original. An archive is never replaced, even with --force.`,
		Example: `  jlx restore shot.jlx shot.cine
  jlx restore shot.jlx originals/`,
		Args: arguments(2, 2),
		RunE: func(c *cobra.Command, args []string) error {
			src, err := e.openSource(c.Context(), args[0])
			if err != nil {
				return err
			}
			e.closeAtEnd(src)
			options.Progress = e.progress()
			options.Warn = func(warning string) { e.log.Warnf("%s: %s", src.Info().Name, warning) }
			e.logRepairs(src)
			paths, err := e.workspace().Restore(c.Context(), src, args[1], options)
			if err != nil {
				return err
			}
			return e.printRestored(paths)
		},
	}
	c.Flags().BoolVar(&options.Policy.Force, "force", false, "replace an existing output")
	return c
}

func (e *env) printRestored(paths []string) (err error) {
	const mostLines = 16
	if len(paths) > mostLines {
		return e.printLine(archive.ListFiles(paths) + ": restored, each with the SHA-256 of its original")
	}
	for _, path := range paths {
		err = e.printLine(path + ": restored, with the SHA-256 of the original")
	}
	return err
}
