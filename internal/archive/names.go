package archive

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/jlx2"
)

// safeName makes a stored name the name of a file in one folder, fit to print.
func safeName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r == '/' || r == '\\' || !printable.Rune(r) {
			return '_'
		}
		return r
	}, name)
	if name == "." || !filepath.IsLocal(name) {
		return "_" + strings.ReplaceAll(name, ":", "_")
	}
	return name
}

// NamesFolder reports whether a path is a folder, or ends like one.
func NamesFolder(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && stat.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}

// isFolder reports whether so many restored files go into out, not beside it.
func isFolder(out string, files int) bool {
	return NamesFolder(out) || files > 1 && filepath.Ext(out) == ""
}

// pairExtensions are the only ones that an archive may add to a name that the user chose.
var pairExtensions = []string{".cih", ".cihx", ".mraw", ".avi", ".tif", ".tiff"}

func restoredPaths(originals []jlx2.Original, out string) ([]string, error) {
	// Out stands for the original with its extension, or else for the first.
	named := max(0, slices.IndexFunc(originals, func(o jlx2.Original) bool {
		return kindOf(o.Name) == kindOf(out)
	}))
	if len(originals) > 1 && !isFolder(out, len(originals)) && kindOf(originals[named].Name) != kindOf(out) && slices.Contains(pairExtensions, kindOf(out)) {
		return nil, fmt.Errorf("none of its files is a %s: name a folder to restore them into", filepath.Ext(out))
	}
	paths := make([]string, len(originals))
	for i, original := range originals {
		name := safeName(original.Name)
		switch extension := filepath.Ext(name); {
		case isFolder(out, len(originals)):
			paths[i] = filepath.Join(out, name)
		case i == named:
			paths[i] = out
		case slices.Contains(pairExtensions, strings.ToLower(extension)):
			paths[i] = stem(out) + extension
		default:
			return nil, errors.New("it holds several files: name a folder to restore them into")
		}
	}
	if _, second, found := clash(paths); found {
		return nil, fmt.Errorf("two of its files would be written to %s", paths[second])
	}
	return paths, nil
}

// kindOf returns a path's extension, the same for all its spellings.
func kindOf(path string) string {
	extension := strings.ToLower(filepath.Ext(path))
	return cmp.Or(map[string]string{".cihx": ".cih", ".tiff": ".tif"}[extension], extension)
}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// clash finds two paths that are one file where letter case does not count.
func clash(paths []string) (first, second int, found bool) {
	seen := make(map[string]int, len(paths))
	for i, path := range paths {
		first, found = seen[strings.ToLower(path)]
		if found {
			return first, i, true
		}
		seen[strings.ToLower(path)] = i
	}
	return 0, 0, false
}

// checkTarget refuses to replace a file that is not named as a JLX file, even
// by force: it is likely an original, left last by a forgotten output.
func checkTarget(path string, policy atomicfile.Policy) error {
	if stat, err := os.Stat(path); err == nil && stat.Mode().IsRegular() && stat.Size() > 0 && !HasExtension(path) {
		return fmt.Errorf("%s exists and is not a %s file, so it is never replaced: name a %[2]s file or a folder to write", path, Extension)
	}
	return policy.Check(path)
}

// HasExtension reports whether a path is named as a JLX file.
func HasExtension(path string) bool { return strings.EqualFold(filepath.Ext(path), Extension) }
