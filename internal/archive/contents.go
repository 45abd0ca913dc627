package archive

import (
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/frame"
	"example.org/jlx/internal/jlx2"
	"example.org/jlx/internal/units"
)

// In returns the JLX files in a folder, apart from hidden ones.
func In(folder string) (paths []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, e := range entries {
		if HasExtension(e.Name()) && !strings.HasPrefix(e.Name(), ".") {
			paths = append(paths, filepath.Join(folder, e.Name()))
		}
	}
	return paths, err
}

// Originals names the files that Restore would write from a source.
func Originals(src frame.Source) (names []string) {
	if archive, ok := src.(*jlx2.Reader); ok {
		for _, original := range archive.Description().Originals {
			names = append(names, original.Name)
		}
	}
	return names
}

// Assurance says how much a sound report vouches for.
func (r Report) Assurance() string {
	frames := units.Count(r.Frames, "frame")
	switch {
	case !r.Checksums:
		return frames + " decoded without error; this format has no checksums"
	case len(r.Originals) == 0:
		return frames + " intact, all checksums right"
	}
	return frames + " intact, all checksums right; restores " + strings.Join(r.Originals, " and ") + " byte for byte"
}
