package cli

import (
	"errors"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.org/jlx/internal/archive"
	"example.org/jlx/internal/base/widepipe"
)

func newRecordCommand(e *env) *cobra.Command {
	var options archive.Options
	c := &cobra.Command{
		Use:   "record OUT.jlx --size WxH",
		Short: "Compress raw frames from stdin as they come",
		Long: `Compress raw frames from stdin as they come.

Rows come top first. A sample is one byte up to 8 bits, else two bytes,
little-endian, unless --packing or --byte-order says otherwise. Ctrl+C or the
end of the input finishes the file. If the process is killed, the file still
opens with every frame written before.`,
		Example: `  jlx export gen:demo,size=320x240 - | jlx record live.jlx --size 320x240 --fps 5000`,
		Args:    arguments(1, 1),
		RunE: func(c *cobra.Command, args []string) error {
			feed, err := e.feed()
			if err != nil {
				return usage(err)
			}
			if file, ok := e.stdin.(*os.File); ok {
				options.Policy.Inputs = []string{file.Name()}
			}
			options.Progress = e.progress()
			widepipe.Reader(e.stdin)
			result, err := archive.Record(c.Context(), e.scheduler(), feed, args[0], options)
			if result.Frames > 0 {
				err = errors.Join(err, e.printWritten(args[0], result, result.Sizes()))
			}
			return err
		},
	}
	addArchiveFlags(c, &options)
	e.addPixelFlag(c.Flags())
	return c
}

func (e *env) feed() (feed archive.Feed, err error) {
	feed = archive.Feed{Reader: e.stdin, Rate: e.input.Rate}
	file, isFile := e.stdin.(*os.File)
	switch {
	case e.input.Width == 0:
		return feed, errors.New("raw frames do not say their size: give --size WxH")
	case isFile && term.IsTerminal(int(file.Fd())):
		return feed, errors.New("stdin is a terminal: pipe raw frames into jlx record")
	}
	feed.Layout, feed.Packing, err = e.input.Bare().Resolve()
	return feed, err
}
