package archive

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/workspace/recipe"
)

// All extensions are in lower case, and match in any.
var (
	headerExtensions = []string{".cihx", ".cih"}
	// A companion has the stem of its recording and one of companionExtensions, or
	// its whole name and one of companionSuffixes.
	companionExtensions = slices.Concat([]string{".xml", ".chd"}, headerExtensions)
	recipeSuffixes      = []string{recipe.Suffix, recipe.TracksPath(recipe.Suffix)}
	companionSuffixes   = slices.Concat([]string{".xml", ".idx", ".metadata"}, recipeSuffixes)

	imageExtensions = []string{".tif", ".tiff", ".png", ".bmp", ".dib", ".jpg", ".jpeg", ".pgm", ".ppm", ".pnm"}
)

func hasExtension(path string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func countWith(paths, extensions []string) (n int) {
	for _, path := range paths {
		if hasExtension(path, extensions) {
			n++
		}
	}
	return n
}

func isRecipe(name string) bool {
	return slices.ContainsFunc(recipeSuffixes, func(suffix string) bool { return strings.HasSuffix(strings.ToLower(name), suffix) })
}

var partOfRecipe = regexp.MustCompile(`(\.series\d+)?(\.fields)?(\.recipe\.[^/\\]+)$`)

// withoutPart turns the path of the recipe of a series, or of fields, into that of the recording's own.
func withoutPart(path string) string {
	if !isRecipe(path) {
		return path
	}
	return partOfRecipe.ReplaceAllString(path, "$3")
}

// companionNames returns in lower case the paths that a recording's companions may have.
func companionNames(path string, isFolder bool) (names []string) {
	path = strings.ToLower(filepath.Clean(path))
	for _, suffix := range companionSuffixes {
		names = append(names, path+suffix)
	}
	if !isFolder {
		path = stem(path)
	}
	for _, extension := range companionExtensions {
		names = append(names, path+extension)
	}
	return names
}

// A neighbourhood is what lies with a recording, and is not read for its frames.
type neighbourhood struct {
	// companions lie beside it, under its name.
	companions []string
	// others and subfolders lie in it, if it is a folder.
	others, subfolders []string
}

// neighbourhood leaves out the file that is being written.
func (in Input) neighbourhood(output string) (n neighbourhood) {
	files := in.Source.Info().Files
	if len(files) == 0 {
		return n
	}
	known := map[string]bool{absolute(output): true}
	for _, file := range allAbsolute(files) {
		known[file] = true
	}
	isNew := func(path string) bool {
		was := known[path]
		known[path] = true
		return !was
	}
	isFolder := in.Path != "" && NamesFolder(in.Path)
	if isFolder {
		n.listFolder(absolute(in.Path), isNew)
		n.listCompanions(absolute(in.Path), true, isNew)
	}
	for _, file := range namesakes(files) {
		n.listCompanions(absolute(file), false, isNew)
	}
	return n
}

// namesakes returns those of a recording's files that it may be named by: all of one
// or two, and of more only a header.
func namesakes(files []string) []string {
	const mostFilesOfOne = 2
	if len(files) <= mostFilesOfOne {
		return files
	}
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !hasExtension(file, headerExtensions) })
}

func (n *neighbourhood) listCompanions(of string, isFolder bool, isNew func(string) bool) {
	wanted := companionNames(filepath.Base(of), isFolder)
	entries, _ := os.ReadDir(filepath.Dir(of))
	for _, entry := range entries {
		if !slices.Contains(wanted, withoutPart(strings.ToLower(entry.Name()))) {
			continue
		}
		if path := filepath.Join(filepath.Dir(of), entry.Name()); !NamesFolder(path) && isNew(path) {
			n.companions = append(n.companions, path)
		}
	}
}

func (n *neighbourhood) listFolder(folder string, isNew func(string) bool) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case !isNew(path) || atomicfile.IsPartial(entry.Name()):
		case NamesFolder(path):
			n.subfolders = append(n.subfolders, path)
		default:
			n.others = append(n.others, path)
		}
	}
}

// allAbsolute asks the system about each folder only once.
func allAbsolute(paths []string) []string {
	whole := make([]string, len(paths))
	var folder, wholeFolder string
	for i, path := range paths {
		dir, name := filepath.Split(path)
		if i == 0 || dir != folder {
			folder, wholeFolder = dir, absolute(dir)
		}
		whole[i] = filepath.Join(wholeFolder, name)
	}
	return whole
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// WithoutCompanions leaves out the files that go with another of the inputs: its
// companions, and the .mraw or the numbered images of a Photron header. It reads no file.
func WithoutCompanions(inputs []string) []string {
	given := make(map[string]bool, len(inputs))
	for _, input := range inputs {
		given[plainPath(input)] = true
	}
	kept := without(inputs, func(input string) []string { return ownedBy(input, given) })
	// The headers that are left have no other pixels than images.
	headers := make(map[string]bool)
	for _, input := range kept {
		if name := stem(plainPath(input)); hasExtension(input, headerExtensions) && !given[name+".mraw"] {
			headers[name] = true
		}
	}
	return slices.DeleteFunc(kept, func(input string) bool {
		return hasExtension(input, imageExtensions) && isNumberedAfter(stem(plainPath(input)), headers)
	})
}

// ownedBy returns the paths that go with an input, in a batch that has the given ones.
func ownedBy(input string, given map[string]bool) []string {
	extension := filepath.Ext(input)
	owned := slices.Concat(companionNames(input, false), companionNames(input, true))
	isHeader := func(name string) bool { return hasExtension(name, headerExtensions) }
	switch {
	case extension == ".cihx":
		return append(slices.DeleteFunc(owned, func(name string) bool { return name == input }), stem(input)+".mraw")
	case extension == ".cih":
		return append(slices.DeleteFunc(owned, isHeader), stem(input)+".mraw")
	case slices.Contains(companionExtensions, extension):
		return nil
	case given[stem(input)+".mraw"] || extension != "" && !hasExtension(input, cameraExtensions) && !hasExtension(input, imageExtensions):
		// The header belongs to the .mraw, or this may be a stray note.
		return slices.DeleteFunc(owned, isHeader)
	}
	return owned
}

// isNumberedAfter reports whether a name is one of the stems, then perhaps a separator, then digits.
func isNumberedAfter(name string, stems map[string]bool) bool {
	for end := len(name) - 1; end > 0 && '0' <= name[end] && name[end] <= '9'; end-- {
		if stems[name[:end]] || strings.ContainsRune("-_. ", rune(name[end-1])) && stems[name[:end-1]] {
			return true
		}
	}
	return false
}

// WithoutRecipes leaves out only the viewer's recipes of other inputs.
func WithoutRecipes(inputs []string) []string {
	return without(inputs, func(input string) []string { return []string{input + recipeSuffixes[0], input + recipeSuffixes[1]} })
}

func plainPath(input string) string { return strings.ToLower(filepath.Clean(input)) }

func without(inputs []string, companionsOf func(input string) []string) []string {
	companions := make(map[string]bool)
	for _, input := range inputs {
		for _, companion := range companionsOf(plainPath(input)) {
			companions[companion] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(inputs), func(input string) bool { return companions[withoutPart(plainPath(input))] })
}
