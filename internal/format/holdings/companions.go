package holdings

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// RecipeSuffix follows a recording's path in that of its recipe.
const RecipeSuffix = ".recipe.json"

var recipeSuffixes = []string{RecipeSuffix, ".recipe.tracks"}

// IsRecipe reports whether a name is that of a recipe, or of its tracks.
func IsRecipe(name string) bool {
	return slices.ContainsFunc(recipeSuffixes, func(suffix string) bool { return strings.HasSuffix(strings.ToLower(name), suffix) })
}

var partOfRecipe = regexp.MustCompile(`(\.series\d+)?(\.fields)?(\.recipe\.[^/\\]+)$`)

// WithoutPart turns the path of the recipe of a series, or of fields, into that of the recording's own.
func WithoutPart(path string) string {
	if !IsRecipe(path) {
		return path
	}
	return partOfRecipe.ReplaceAllString(path, "$3")
}

// CompanionNames returns in lower case the paths that a recording's companions may have.
func CompanionNames(path string, isFolder bool) (names []string) {
	path = strings.ToLower(filepath.Clean(path))
	for _, suffix := range CompanionSuffixes {
		names = append(names, path+suffix)
	}
	if !isFolder {
		path = Stem(path)
	}
	for _, extension := range Companions {
		names = append(names, path+extension)
	}
	return names
}

// WithoutCompanions leaves out the files that go with another of the inputs: its
// companions, the .mraw or the numbered images of a Photron header, and all but one
// of a spool's. It reads no file.
func WithoutCompanions(inputs []string) []string {
	given := make(map[string]bool, len(inputs))
	for _, input := range inputs {
		given[plainPath(input)] = true
	}
	kept := oneOfEachSpool(without(inputs, func(input string) []string { return ownedBy(input, given) }))
	// The headers that are left have no other pixels than images.
	headers := make(map[string]bool)
	for _, input := range kept {
		if name := Stem(plainPath(input)); Headers.Has(input) && !given[name+".mraw"] {
			headers[name] = true
		}
	}
	return slices.DeleteFunc(kept, func(input string) bool {
		return Images.Has(input) && isNumberedAfter(Stem(plainPath(input)), headers)
	})
}

// ownedBy returns the paths that go with an input, in a batch that has the given ones.
func ownedBy(input string, given map[string]bool) []string {
	extension := filepath.Ext(input)
	owned := slices.Concat(CompanionNames(input, false), CompanionNames(input, true))
	isHeader := func(name string) bool { return Headers.Has(name) }
	switch {
	case extension == ".cihx":
		return append(slices.DeleteFunc(owned, func(name string) bool { return name == input }), Stem(input)+".mraw")
	case extension == ".cih":
		return append(slices.DeleteFunc(owned, isHeader), Stem(input)+".mraw")
	case slices.Contains(Companions, extension):
		return nil
	case given[Stem(input)+".mraw"] || extension != "" && !cameraFiles.Has(input) && !videos.Has(input) && !Images.Has(input):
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
	return slices.DeleteFunc(slices.Clone(inputs), func(input string) bool { return companions[WithoutPart(plainPath(input))] })
}
