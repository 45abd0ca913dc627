package archive

import (
	"os"
	"path/filepath"
	"strings"

	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/imaging/generate"
)

// Name returns the name of the archive of an input: a file, a folder, a glob
// or a generator.
func Name(input string) string {
	stat, err := os.Stat(input)
	if spec, generated := strings.CutPrefix(input, generate.Prefix); generated && err != nil {
		name, _, _ := strings.Cut(spec, ",")
		return safeName(name) + Extension
	}
	if whole, err := filepath.Abs(input); err == nil {
		input = whole
	}
	name := filepath.Base(input)
	switch {
	case err != nil && strings.ContainsAny(name, "*?["):
		name = filepath.Base(filepath.Dir(input))
	case err != nil || !stat.IsDir():
		name = holdings.Stem(name)
	}
	return safeName(name) + Extension
}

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
