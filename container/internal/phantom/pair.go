package phantom

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/format/holdings"
)

func stem(path string) string { return holdings.Stem(filepath.Base(path)) }

// Beside returns the header that has the name of a file, or nil.
func Beside(path string) (*Header, error) {
	return named(holdings.Stem(path), path)
}

// named returns the first sound header whose path is one of these and an extension.
func named(paths ...string) (_ *Header, failure error) {
	for _, path := range paths {
		for _, extension := range holdings.PhantomHeaders {
			for _, candidate := range []string{path + extension, path + strings.ToUpper(extension)} {
				if stat, err := os.Stat(candidate); err != nil || !stat.Mode().IsRegular() {
					continue
				}
				h, err := parseFile(candidate)
				if h != nil {
					return h, nil
				}
				failure = cmp.Or(failure, err)
			}
		}
	}
	return nil, failure
}

// ForImages returns the header of a sequence in a folder of these names, or nil. It is
// the one that the first image is named after, or the folder's only one, or lies beside
// the folder under its name.
func ForImages(dir string, names []string, firstImage string) (*Header, error) {
	var own, all []string
	for _, name := range names {
		if holdings.PhantomHeaders.Has(name) && !strings.HasPrefix(name, ".") {
			all = append(all, filepath.Join(dir, stem(name)))
			if isNamedAfter(filepath.Base(firstImage), stem(name)) {
				own = append(own, all[len(all)-1])
			}
		}
	}
	slices.SortFunc(own, func(a, b string) int { return len(b) - len(a) })
	slices.Sort(all)
	all = slices.Compact(all)
	// One that other images are named after is theirs.
	isTaken := func(name string) bool { return holdings.Images.Has(name) && isNamedAfter(name, filepath.Base(all[0])) }
	if len(own) == 0 && len(all) == 1 && !slices.ContainsFunc(names, isTaken) {
		own = all
	}
	whole, _ := filepath.Abs(dir)
	return named(append(own, whole)...)
}

// isNamedAfter reports whether a file has a header's stem, and then only a number, if anything.
func isNamedAfter(file, header string) bool {
	rest, ok := strings.CutPrefix(strings.ToLower(stem(file)), strings.ToLower(header))
	return ok && strings.Trim(rest, "0123456789-+_. ") == ""
}

// Export finds the frames of a header: one file, or else the names in a folder among
// which the images are.
func (h *Header) Export() (file, dir string, names []string) {
	dir = filepath.Dir(h.path)
	all := filesIn(dir)
	for _, name := range all {
		isExport := holdings.Images.Has(name) || videos.Has(name)
		switch {
		case isExport && strings.EqualFold(name, stem(h.path)):
			return filepath.Join(dir, name), "", nil
		case isExport && strings.EqualFold(stem(name), stem(h.path)):
			file = cmp.Or(file, filepath.Join(dir, name))
		case holdings.Images.Has(name) && isNamedAfter(name, stem(h.path)):
			names = append(names, name)
		}
	}
	own := filepath.Join(dir, stem(h.path))
	switch inside := filesIn(own); {
	case file != "":
		return file, "", nil
	case len(names) > 0:
		return "", dir, names
	case len(inside) > 0:
		return "", own, inside
	case slices.ContainsFunc(all, func(name string) bool { return holdings.PhantomHeaders.Has(name) && stem(name) != stem(h.path) }):
		return "", dir, nil
	}
	return "", dir, all
}

// videos are the kinds that Phantom's program exports.
var videos = holdings.Extensions{".avi", ".mov", ".mp4"}

func filesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}
