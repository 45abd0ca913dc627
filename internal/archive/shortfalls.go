package archive

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/jlx2"
)

// shortfalls says what the new file does not hold of its input. The gravest comes last.
func (c *conversion) shortfalls(ctx context.Context) []string {
	info, restorable := c.Source.Info(), len(c.description.Originals) > 0
	clauses := slices.Concat(c.inputFaults(ctx), concealed(c.Source))
	if inexact := c.Stream.Info().Inexact; inexact != "" {
		clauses = append(clauses, "the samples are not the original's own values: "+inexact)
	}
	lost := slices.Concat(c.lostFrames(), c.lostFiles())
	switch omitted := strings.Join(info.Omitted, ", "); {
	case omitted == "":
	case !restorable:
		lost = slices.Concat(c.lostFrames(), info.Omitted, c.lostFiles())
	case len(lost) == 0 && c.knowsAllOfInput():
		clauses = append(clauses, "left out of the frames, but kept in what is restored: "+omitted)
	default:
		clauses = append(clauses, "left out of the frames, and kept only as far as it lies in the restored files: "+omitted)
	}
	if len(lost) > 0 {
		clauses = append(clauses, "left out of the archive: "+strings.Join(lost, ", "))
	}
	return clauses
}

// knowsAllOfInput reports whether each file that a reader may have passed over is
// either restored or named as left behind. Images may have others around them.
func (c *conversion) knowsAllOfInput() bool {
	info := c.Source.Info()
	switch _, isArchive := c.Source.(*jlx2.Reader); {
	case isArchive:
		return false
	case c.Path != "" && NamesFolder(c.Path):
		return true
	}
	// A microscope's stack may go on in the files beside it.
	return info.Format != "images" && (info.Format != "tiff" || !hasSiblings(info.Files))
}

// hasSiblings reports whether other files beside these have the same kind, and a
// name that is the same up to its first separator.
func hasSiblings(files []string) bool {
	family := func(path string) string {
		name := filepath.Base(path)
		return name[:strings.IndexAny(name+".", "_.")] + kindOf(name)
	}
	entries, _ := os.ReadDir(filepath.Dir(files[0]))
	own := baseNames(files, "")
	slices.Sort(own)
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		_, isOwn := slices.BinarySearch(own, entry.Name())
		return !isOwn && family(entry.Name()) == family(files[0])
	})
}

// inputFaults says that the input itself was not whole.
func (c *conversion) inputFaults(ctx context.Context) (clauses []string) {
	switch src := c.Source.(type) {
	case *jlx2.Reader:
		if !src.Finished() && len(c.description.Originals) == 0 {
			clauses = append(clauses, "the input has no proper end, so any frames after these are left out")
		}
	case auditor:
		if faults, _ := src.Audit(ctx); len(faults) > 0 {
			clauses = append(clauses, "the input is incomplete, and what it lacks is left out ("+faults[0]+")")
		}
	}
	return clauses
}

func (c *conversion) lostFrames() (lost []string) {
	all := c.Stream.Info().Frames
	if unchosen := all - c.Frames.Len(); unchosen > 0 {
		lost = append(lost, fmt.Sprintf("%d of the %d frames", unchosen, all))
	}
	if damaged := c.Frames.Len() - c.frames; damaged > 0 {
		lost = append(lost, units.Count(damaged, "damaged frame"))
	}
	return lost
}

func (c *conversion) lostFiles() (lost []string) {
	n := c.leftBehind
	// The reader's own words cover the images and subfolders, where those are listed as lost.
	covered := len(c.description.Originals) == 0 && len(c.Source.Info().Omitted) > 0
	files := slices.DeleteFunc(slices.Concat(n.companions, n.others), func(path string) bool {
		// A recipe is copied beside the new file.
		return isRecipe(path) && len(c.description.Originals) == 0 || covered && hasExtension(path, imageExtensions)
	})
	if len(files) > 0 {
		lost = append(lost, ListFiles(baseNames(files, "")))
	}
	if len(n.subfolders) > 0 && !(covered && strings.Contains(fmt.Sprint(c.Source.Info().Omitted), "folder")) {
		lost = append(lost, "what is in "+list(baseNames(n.subfolders, string(filepath.Separator)), "subfolder"))
	}
	return lost
}

func baseNames(paths []string, suffix string) []string {
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = filepath.Base(path) + suffix
	}
	return names
}
