package archive

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/imaging/generate"
	"example.org/jlx/internal/workspace/recipe"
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

// WithoutCompanions leaves out the files that belong to another of the inputs:
// the .mraw of a Photron header, and the viewer's recipe of a recording.
func WithoutCompanions(inputs []string) []string {
	return without(WithoutRecipes(inputs), func(input string) []string {
		if extension := filepath.Ext(input); extension == ".cih" || extension == ".cihx" {
			return []string{stem(input) + ".mraw"}
		}
		return nil
	})
}

// WithoutRecipes leaves out only the viewer's recipes of other inputs.
func WithoutRecipes(inputs []string) []string {
	return without(inputs, func(input string) []string {
		return []string{input + recipe.Suffix, recipe.TracksPath(input + recipe.Suffix)}
	})
}

func without(inputs []string, companionsOf func(input string) []string) []string {
	plain := func(input string) string { return strings.ToLower(filepath.Clean(input)) }
	companions := make(map[string]bool)
	for _, input := range inputs {
		for _, companion := range companionsOf(plain(input)) {
			companions[companion] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(inputs), func(input string) bool { return companions[plain(input)] })
}

// Unconverted returns what a folder holds, apart from hidden files, JLX files and recipes.
func Unconverted(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); name[0] != '.' && !HasExtension(name) && !isRecipe(name) {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, err
}

func isRecipe(name string) bool {
	return strings.HasSuffix(name, recipe.Suffix) || strings.HasSuffix(name, recipe.TracksPath(recipe.Suffix))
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
