package archive

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/filename"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/format/jlx2"
)

// safeName makes a stored name the name of a file in one folder, free of control codes.
func safeName(name string) string {
	var safe strings.Builder
	for i, r := range name {
		switch {
		// Linux allows names in an old encoding, and they are to come back as they were.
		case r == utf8.RuneError && runtime.GOOS == "linux" && !strings.HasPrefix(name[i:], "\ufffd"):
			safe.WriteByte(name[i])
		case r == '/' || r == '\\' || !printable.Rune(r):
			safe.WriteByte('_')
		default:
			safe.WriteRune(r)
		}
	}
	name = safe.String()
	if name == "" || name == "." || name == ".." {
		name = "_" + name
	}
	return filename.Fit(name)
}

// safePath is safeName for a name that may lead into subfolders, but never out.
func safePath(name string) string {
	const maxDepth = 16
	parts := strings.Split(name, "/")
	if len(parts) > maxDepth || slices.ContainsFunc(parts, func(part string) bool { return part == "" || part == "." || part == ".." }) {
		return safeName(name)
	}
	for i := range parts {
		parts[i] = safeName(parts[i])
	}
	return filepath.Join(parts...)
}

func safePaths(names []string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = safePath(name)
	}
	return paths
}

// namesIn returns safe paths for the files of an archive's recording, and for their companions.
func namesIn(d *jlx2.Description) (own, companions []string) {
	var paths []string
	for _, original := range d.Originals {
		paths = append(paths, safePath(original.Name))
	}
	split := len(paths) - d.Companions
	return paths[:split:split], paths[split:]
}

// NamesFolder reports whether a path is a folder, or ends like one.
func NamesFolder(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && stat.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}

// pairExtensions are the only ones, but for those of companions, that an archive may add
// to a name that the user chose.
var pairExtensions = holdings.Extensions{".cih", ".cihx", ".mraw", ".avi", ".tif", ".tiff"}

// restoredNames returns the folder that an archive's files go into, and their names there.
func restoredNames(d *jlx2.Description, out string) (folder string, names []string, err error) {
	own, companions := namesIn(d)
	folder, names = out, slices.Concat(own, companions)
	hasFileName := filepath.Ext(out) != "" && (len(own) <= 2 || pairExtensions.Has(out) || holdings.Images.Has(out) || HasExtension(out))
	if !NamesFolder(out) && (hasFileName || len(own) == 1) {
		renamed, err := renamedTo(filepath.Base(out), own, companions)
		if err == nil {
			folder, names = filepath.Dir(out), renamed
		} else if hasFileName {
			return "", nil, err
		}
	}
	if _, second, found := clash(names); found {
		return "", nil, fmt.Errorf("two of its files would be written to %s", filepath.Join(folder, names[second]))
	}
	return folder, names, nil
}

var errSeveral = errors.New("it holds several files: name a folder to restore them into")

// renamedTo gives a name to the file that has its extension, or else to the first. The
// others get its stem.
func renamedTo(out string, own, companions []string) (names []string, err error) {
	named := max(0, slices.IndexFunc(own, func(name string) bool { return kindOf(name) == kindOf(out) }))
	if len(own) > 1 && kindOf(own[named]) != kindOf(out) && pairExtensions.Has(out) {
		return nil, fmt.Errorf("none of its files is a %s: name a folder to restore them into", filepath.Ext(out))
	}
	for i, name := range own {
		switch {
		case i == named:
			names = append(names, out)
		case (pairExtensions.Has(name) || holdings.Companions.Has(name)) && kindOf(name) != kindOf(out):
			names = append(names, holdings.Stem(out)+filepath.Ext(name))
		default:
			return nil, errSeveral
		}
	}
	for _, companion := range companions {
		name, ok := renamedCompanion(companion, own, names)
		if !ok {
			return nil, errSeveral
		}
		names = append(names, name)
	}
	return names, nil
}

func renamedCompanion(companion string, own, renamed []string) (name string, ok bool) {
	for i, before := range own {
		if len(companion) > len(before) && strings.EqualFold(companion[:len(before)], before) {
			if suffix := companion[len(before):]; slices.Contains(holdings.CompanionSuffixes, strings.ToLower(suffix)) {
				return renamed[i] + suffix, true
			}
		}
	}
	return holdings.Stem(renamed[0]) + filepath.Ext(companion), holdings.Companions.Has(companion)
}

// kindOf returns a path's extension, the same for all its spellings.
func kindOf(path string) string {
	extension := strings.ToLower(filepath.Ext(path))
	return cmp.Or(map[string]string{".cihx": ".cih", ".tiff": ".tif"}[extension], extension)
}

// clash finds two paths that are one file where letter case does not count.
func clash(paths []string) (first, second int, found bool) {
	seen := make(map[string]int, len(paths))
	for i, path := range paths {
		key := path
		if utf8.ValidString(path) {
			key = strings.ToLower(path)
		}
		first, found = seen[key]
		if found {
			return first, i, true
		}
		seen[key] = i
	}
	return 0, 0, false
}

// CheckTarget reports why an archive must not be written to a path, if so. It refuses
// to replace a file that is not named as a JLX file, even by force: that is likely an
// original, left last by a forgotten output.
func CheckTarget(path string, policy atomicfile.Policy) error {
	if stat, err := os.Stat(path); err == nil && stat.Mode().IsRegular() && stat.Size() > 0 && !HasExtension(path) {
		return fmt.Errorf("%s exists and is not a %s file, so it is never replaced: name a %[2]s file or a folder to write", path, Extension)
	}
	return forArchive(policy).Check(path)
}

func forArchive(policy atomicfile.Policy) atomicfile.Policy {
	policy.Archive = true
	return policy
}

// HasExtension reports whether a path is named as a JLX file.
func HasExtension(path string) bool { return strings.EqualFold(filepath.Ext(path), Extension) }
