package archive

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/progress"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/scheduler"
)

// Items of metadata that say which series an archive holds, and that the range of its values was estimated.
const (
	seriesField   = "Series converted"
	estimateField = "Value range from"
)

// countMissing returns how many of some frames the archive's originals do not hold.
// It is for frames that are stored apart from them, as those of a JPEG seq are: only
// a reader can tell, so the originals are restored to a temporary folder and opened.
func countMissing(ctx context.Context, s *scheduler.Scheduler, archive *jlx2.Reader, frames []frameSum, report progress.Func) (missing int, err error) {
	folder, remove, err := atomicfile.Scratch(os.TempDir())
	if err != nil {
		return 0, err
	}
	defer remove()
	paths, err := Restore(ctx, s, archive, folder, Options{Progress: report})
	if err != nil {
		return 0, err
	}
	name := paths[0]
	if own := len(paths) - archive.Description().Companions; len(namesakes(paths[:own])) < own || own > 1 && kindOf(paths[0]) == kindOf(paths[1]) {
		name = filepath.Dir(name)
	}
	options, hasSeries := optionsOf(archive.Info())
	original, err := container.OpenWith(ctx, name, options)
	if err != nil {
		return 0, err
	}
	defer original.Close()
	if now, then := original.Info(), archive.Info(); now.Layout != then.Layout || now.Frames != then.Frames || now.Inexact != then.Inexact || now.SeriesCount > 1 != hasSeries {
		return 0, errors.New("it was read in another way")
	}
	// Another version of the reader may have put the frames in another order.
	held := make(map[uint32]bool)
	stored := original
	if archive.Description().Table != nil {
		stored, _ = codesOf(original)
	}
	err = eachFrame(ctx, s, stored, "Comparing", report, func(_ int, f *frame.Frame, err error) error {
		if err == nil {
			held[sumOf(f)] = true
		}
		return err
	})
	for _, f := range frames {
		if !held[f.sum] {
			missing++
		}
	}
	return missing, err
}

// optionsOf returns those that an archive's original was opened with, as far as it says.
func optionsOf(info *frame.Info) (o container.Options, hasSeries bool) {
	o = container.Options{Colour: info.Pixel == frame.RGB, Scan: true}
	for _, field := range info.Metadata {
		if field.Name == seriesField {
			_, _ = fmt.Sscan(field.Value, &o.Series)
			hasSeries = true
		}
		o.Scan = o.Scan && field.Name != estimateField
	}
	return o, hasSeries
}
