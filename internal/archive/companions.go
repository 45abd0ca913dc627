package archive

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/format/holdings"
)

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
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !holdings.Headers.Has(file) })
}

func (n *neighbourhood) listCompanions(of string, isFolder bool, isNew func(string) bool) {
	wanted := holdings.CompanionNames(filepath.Base(of), isFolder)
	entries, _ := os.ReadDir(filepath.Dir(of))
	for _, entry := range entries {
		if !slices.Contains(wanted, holdings.WithoutPart(strings.ToLower(entry.Name()))) {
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
