package photron

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/format/holdings"
)

// A folder is the entries beside a file.
type folder struct {
	dir   string
	names []string
}

func folderAt(dir string) folder {
	f := folder{dir: dir}
	if opened, err := os.Open(dir); err == nil {
		f.names, _ = opened.Readdirnames(0)
		opened.Close()
	}
	return f
}

func stem(path string) string { return holdings.Stem(filepath.Base(path)) }

// with returns the paths that have one of the extensions, in any letter case.
func (f folder) with(extensions ...string) (paths []string) {
	for _, name := range f.names {
		if !strings.HasPrefix(name, "._") && holdings.Extensions(extensions).Has(name) {
			paths = append(paths, filepath.Join(f.dir, name))
		}
	}
	slices.Sort(paths)
	return paths
}

// find returns the entry of a stem and the first of the extensions that there
// is. Letter case counts only to choose between several.
func (f folder) find(wanted string, extensions ...string) string {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, extension := range extensions {
			for _, path := range f.with(extension) {
				if same(stem(path), wanted) {
					return path
				}
			}
		}
	}
	return ""
}

// onlyPair returns the header and the .mraw of a folder that has one of each,
// which belong together even if only one of them was renamed.
func (f folder) onlyPair() (header, mraw string) {
	if headers, mraws := f.with(holdings.Headers...), f.with(".mraw"); len(headers) == 1 && len(mraws) == 1 {
		return headers[0], mraws[0]
	}
	return "", ""
}

// Beside returns the header that describes the file at path, or nil.
func Beside(path string) (*Header, error) {
	f := folderAt(filepath.Dir(path))
	found := f.find(stem(path), holdings.Headers...)
	if found == "" && holdings.IsMRAW(path) {
		found, _ = f.onlyPair()
	}
	if found == "" || found == filepath.Clean(path) {
		return nil, nil
	}
	return parseFile(found)
}

// ForFolder returns the header that describes a folder of images, or nil. It
// is the only one among names, or lies beside the folder and is named as it is.
func ForFolder(dir string, names []string) (*Header, error) {
	if inside := (folder{dir, names}).with(holdings.Headers...); len(inside) == 1 || len(inside) == 2 && stem(inside[0]) == stem(inside[1]) {
		return parseFile(inside[len(inside)-1])
	}
	whole, _ := filepath.Abs(dir)
	if found := folderAt(filepath.Dir(whole)).find(filepath.Base(whole), holdings.Headers...); found != "" {
		return parseFile(found)
	}
	return nil, nil
}

// ForImages returns the header that describes some of the files in a folder, or nil.
// Among several, such as one for each camera, it is the one that they are named after.
func ForImages(dir string, names, files []string) (*Header, error) {
	h, err := ForFolder(dir, names)
	if h == nil && err == nil {
		first := strings.ToLower(filepath.Base(files[0]))
		own := slices.DeleteFunc(folder{dir, names}.with(holdings.Headers...), func(path string) bool {
			return !strings.HasPrefix(first, strings.ToLower(stem(path)))
		})
		if len(own) > 0 {
			h, err = parseFile(slices.MaxFunc(own, func(a, b string) int { return len(a) - len(b) }))
		}
	}
	if h == nil || err != nil || !h.Pixels().Holds(files) {
		return nil, err
	}
	return h, nil
}

func parseFile(path string) (h *Header, err error) {
	f, err := storage.Open(path)
	if err == nil {
		defer f.Close()
		h, err = Parse(f)
	}
	if err != nil {
		return nil, fmt.Errorf("its header %s: %w", printable.Line(filepath.Base(path)), err)
	}
	return h, nil
}

// Pixels is the place of a header's frames. At most one of its parts is set.
type Pixels struct {
	MRAW string
	// File is a video or a TIFF stack.
	File string
	// Dir is a folder, and Images are the names in it that may be frames.
	Dir    string
	Images []string
}

// Holds reports whether the frames are in these files, and not in others.
func (p Pixels) Holds(files []string) bool {
	found, _ := filepath.Abs(cmp.Or(p.File, p.Dir))
	first, _ := filepath.Abs(files[0])
	if p.File != "" {
		return found == first
	}
	return found == filepath.Dir(first) && slices.Contains(p.Images, filepath.Base(first))
}

// Pixels looks for the frames beside the header.
func (h *Header) Pixels() Pixels {
	f, name, format := folderAt(filepath.Dir(h.path)), stem(h.path), fold(h.text(keyFormat))
	isMRAW := format == "mraw" || format == ""
	mraw, file := f.find(name, ".mraw"), f.find(name, ".avi")
	if !isMRAW {
		file = cmp.Or(f.find(name, "."+format, "."+strings.TrimSuffix(format, "f")), file)
	}
	switch {
	case mraw != "" && (isMRAW || file == ""):
		return Pixels{MRAW: mraw}
	case file != "":
		return Pixels{File: file}
	}
	if _, only := f.onlyPair(); only != "" && isMRAW {
		return Pixels{MRAW: only}
	}
	if own := folderAt(filepath.Join(f.dir, name)); len(own.names) > 0 {
		return Pixels{Dir: own.dir, Images: own.names}
	}
	numbered := regexp.MustCompile(`^(?i)` + regexp.QuoteMeta(strings.ToValidUTF8(name, "\ufffd")) + `[-_. ]?\d+\.\w+$`)
	images := slices.DeleteFunc(slices.Clone(f.names), func(n string) bool { return !numbered.MatchString(n) })
	if len(images) == 0 && !isMRAW && len(f.with(holdings.Headers...)) == 1 {
		images = f.names
	}
	return Pixels{Dir: f.dir, Images: images}
}
