package archive

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/jlx2"
)

// shortfalls says what the new file does not hold of its input. The gravest comes last.
func (c *conversion) shortfalls(ctx context.Context) []string {
	clauses := slices.Concat(c.inputFaults(ctx), concealed(c.Source))
	if inexact := c.Stream.Info().Inexact; inexact != "" {
		clauses = append(clauses, "the samples are not the original's own values: "+inexact)
	}
	omitted := map[fate][]string{}
	for _, what := range c.Source.Info().Omitted {
		omitted[c.fateOf(what)] = append(omitted[c.fateOf(what)], what)
	}
	if c.lostCodes && len(c.description.Originals) == 0 {
		omitted[lost] = append(omitted[lost], "the codes behind the linear samples (the images have different tables)")
	}
	omitted[lost] = slices.Concat(c.lostFrames(), omitted[lost], c.lostFiles(omitted[lost]))
	for _, f := range []fate{kept, perhapsKept, lost} {
		if len(omitted[f]) > 0 {
			clauses = append(clauses, string(f)+": "+strings.Join(omitted[f], ", "))
		}
	}
	return clauses
}

// A fate says what becomes of something that the frames lack.
type fate string

const (
	kept        fate = "left out of the frames, but kept in what is restored"
	perhapsKept fate = "left out of the frames, and kept only as far as it lies in the restored files"
	lost        fate = "left out of the archive"
)

func isAboutSubfolders(omitted string) bool { return strings.Contains(omitted, "subfolder") }

// fateOf judges one of a reader's omissions. A reader does not say which file it lies in, so it
// counts as kept only if no image that the reader may have passed over is left behind.
func (c *conversion) fateOf(omitted string) fate {
	info := c.Source.Info()
	_, isArchive := c.Source.(*jlx2.Reader)
	imagesLeft := holdings.Images.Count(c.leftBehind.others)
	isSeries := info.SeriesCount > 1 && strings.HasPrefix(omitted, fmt.Sprintf("%d of %d ", info.SeriesCount-1, info.SeriesCount))
	switch {
	case len(c.description.Originals) == 0 || isAboutSubfolders(omitted) || isSeries && 2*imagesLeft >= len(info.Files):
		return lost
	case isArchive || imagesLeft > 0:
		return perhapsKept
	case c.Path != "" && NamesFolder(c.Path):
		return kept
	// A pattern has other images around it, and a microscope's stack may go on in the files beside it.
	case info.Format == "images" || info.Format == "tiff" && hasSiblings(info.Files):
		return perhapsKept
	}
	return kept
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

func (c *conversion) lostFrames() (counts []string) {
	all := c.Stream.Info().Frames
	if unchosen := all - c.Frames.Len(); unchosen > 0 {
		counts = append(counts, fmt.Sprintf("%d of the %d frames", unchosen, all))
	}
	if damaged := c.Frames.Len() - c.frames; damaged > 0 {
		counts = append(counts, units.Count(damaged, "damaged frame"))
	}
	return counts
}

// lostFiles names what is left behind, but for subfolders that the reader has named.
func (c *conversion) lostFiles(named []string) (lists []string) {
	n := c.leftBehind
	// The workspace copies a recipe beside the archive of a whole recording.
	files := slices.DeleteFunc(slices.Concat(n.companions, n.others), func(path string) bool {
		return holdings.IsRecipe(path) && holdings.WithoutPart(path) == path && slices.Contains(n.companions, path) && len(c.Filters) == 0 && c.frames == c.Source.Info().Frames
	})
	if len(files) > 0 {
		lists = append(lists, ListFiles(baseNames(files, "")))
	}
	if len(n.subfolders) > 0 && !slices.ContainsFunc(named, isAboutSubfolders) {
		lists = append(lists, "what is in "+list(baseNames(n.subfolders, string(filepath.Separator)), "subfolder"))
	}
	return lists
}

func baseNames(paths []string, suffix string) []string {
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = filepath.Base(path) + suffix
	}
	return names
}
