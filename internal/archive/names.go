package archive

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"example.org/jlx/internal/atomicfile"
	"example.org/jlx/internal/jlx2"
)

// safeName makes a stored name the name of a file in one folder, fit to print.
func safeName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r == '/' || r == '\\' || unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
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
		return strings.EqualFold(filepath.Ext(o.Name), filepath.Ext(out))
	}))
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

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// clash finds two paths that are one file where letter case does not count.
func clash(paths []string) (first, second int, found bool) {
	seen := make(map[string]int, len(paths))
	for i, path := range paths {
		if first, found = seen[strings.ToLower(path)]; found {
			return first, i, true
		}
		seen[strings.ToLower(path)] = i
	}
	return 0, 0, false
}

// Name returns the name of the archive of an input: a file, a folder, a glob
// or a generator.
func Name(input string) string {
	stat, err := os.Stat(input)
	if spec, generated := strings.CutPrefix(input, "gen:"); generated && err != nil {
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
		name = stem(name)
	}
	return safeName(name) + Extension
}

// PathsIn returns the path in a folder of each input's archive. It refuses
// inputs that would share one.
func PathsIn(folder string, inputs []string) ([]string, error) {
	paths := make([]string, len(inputs))
	for i, input := range inputs {
		paths[i] = filepath.Join(folder, Name(input))
	}
	if first, second, found := clash(paths); found {
		return nil, fmt.Errorf("%s and %s would both become %s: convert one of them by itself, under another name", inputs[first], inputs[second], paths[second])
	}
	return paths, nil
}

// WithoutCompanions leaves out each .mraw file whose header is an input too,
// since the two are one recording.
func WithoutCompanions(inputs []string) []string {
	headers := make(map[string]bool)
	for _, input := range inputs {
		if extension := strings.ToLower(filepath.Ext(input)); extension == ".cih" || extension == ".cihx" {
			headers[stem(input)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(inputs), func(input string) bool {
		return strings.EqualFold(filepath.Ext(input), ".mraw") && headers[stem(input)]
	})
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
