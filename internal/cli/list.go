package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/blockfile"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace"
	"example.org/jlx/internal/workspace/input"
	"example.org/jlx/internal/workspace/recipe"
	"example.org/jlx/internal/workspace/review"
)

func newListCommand(e *env) *cobra.Command {
	var asJSON bool
	c := &cobra.Command{
		Use:   "list DIR",
		Short: "List the recordings in a folder, and which are kept or rejected",
		Long: `List the recordings in a folder, and which are kept or rejected.

They are in natural order. A header and its pixels are one recording, and so is a
subfolder of images. One that does not open is listed with its cause.`,
		Example: "  jlx list day/\n  jlx list day/ --json",
		Args:    arguments(1, 1),
		RunE: func(c *cobra.Command, args []string) error {
			rows, err := e.list(c.Context(), args[0])
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(e, rows)
			}
			if len(rows) == 0 {
				e.log.Warnf("%s holds no recordings", args[0])
				return nil
			}
			return printList(e.stdout, rows)
		},
	}
	c.Flags().BoolVar(&asJSON, "json", false, "print one JSON list")
	return c
}

// A listed recording is an element of list --json. It has an error, or else the fields of info.
type listed struct {
	Path  string       `json:"path"`
	Flag  *review.Flag `json:"flag"`
	Note  string       `json:"note"`
	Error *string      `json:"error"`
	*description
}

func (e *env) list(ctx context.Context, dir string) ([]listed, error) {
	// The delays of a slow drive overlap.
	const atOnce = 4
	if dir == "" {
		return nil, errEmptyName
	}
	held, err := input.ReadFolder(ctx, dir, e.input)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; give a folder", printable.Line(dir), blockfile.Cause(err))
	}
	entries := input.Settle(ctx, held, e.input).Entries
	e.warnOfSubfolders(held.Entries, entries)
	rows := make([]listed, len(entries))
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, entry := range entries {
		group.Go(func() error {
			rows[i] = e.listOne(ctx, entry.Path)
			return ctx.Err()
		})
	}
	return rows, group.Wait()
}

func (e *env) warnOfSubfolders(all, listed []holdings.Entry) {
	var paths []string
	for _, entry := range all {
		if entry.Doubt == holdings.Subfolder && !slices.Contains(listed, entry) {
			paths = append(paths, entry.Path)
		}
	}
	if len(paths) > 0 {
		e.log.Warnf("%s; list each of these subfolders by itself", input.DescribeLeftOut(paths))
	}
}

func (e *env) listOne(ctx context.Context, path string) listed {
	row := listed{Path: path}
	src, err := workspace.OpenSource(ctx, path, e.input)
	if err != nil {
		row.Error = new(strings.TrimPrefix(err.Error(), printable.Line(path)+": "))
		row.take(recipe.UserStore().ReviewOfUnopened(path))
		return row
	}
	defer src.Close()
	row.description = new(describe(src.Info()))
	if row.Frames == 0 {
		row.Error = new(strings.Join(append([]string{"it has no frames"}, row.Warnings...), "; "))
	}
	verdict, err := workspace.ReviewOf(ctx, recipe.UserStore(), path, src, e.input)
	if err != nil && ctx.Err() == nil {
		e.log.Warnf("%s: its flag may be missing: %v", path, err)
	}
	row.take(verdict)
	return row
}

func (row *listed) take(verdict review.Review) {
	row.Note = verdict.Note
	if verdict.Flag != review.Unmarked {
		row.Flag = &verdict.Flag
	}
}

// warnOfRejected is for a command that takes several recordings, whatever their flags.
func (e *env) warnOfRejected(ctx context.Context, inputs []string) {
	if len(inputs) < 2 {
		return
	}
	rejected := slices.DeleteFunc(slices.Clone(inputs), func(path string) bool {
		flag := e.listOne(ctx, path).Flag
		return flag == nil || *flag != review.Reject
	})
	if len(rejected) > 0 {
		e.log.Warnf("rejected shots are taken too: %s; name the others to leave them out", printable.BriefList(rejected))
	}
}

func printList(out io.Writer, rows []listed) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Recording\tFlag\tFrames\tPicture\tRate\tNote")
	for _, row := range rows {
		flag, frames, picture, rate, note := "-", "-", "-", "-", row.Note
		if row.Flag != nil {
			flag = string(*row.Flag)
		}
		if row.Error != nil {
			note = "does not open: " + *row.Error
		} else {
			frames, picture = fmt.Sprint(row.Frames), fmt.Sprintf("%d×%d, %d-bit %s", row.Width, row.Height, row.Bits, row.Pixel)
			note = cmp.Or(note, strings.Join(row.Warnings[:min(1, len(row.Warnings))], ""))
			if row.Rate != nil {
				rate = units.Rate(*row.Rate)
			}
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", printable.Line(filepath.Base(row.Path)), flag, frames, picture, rate, printable.Line(note))
	}
	return table.Flush()
}
