package sequence

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/jlx/container/internal/storage"
	"example.org/jlx/internal/base/filename"
	"example.org/jlx/internal/base/units"
	"example.org/jlx/internal/format/blockfile"
)

// Folder returns the names of the files in dir, and of the folders.
func Folder(dir string) (files, folders []string, err error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, nil, blockfile.Cause(err)
	}
	defer folder.Close()
	entries, err := folder.ReadDir(0)
	if err != nil {
		return nil, nil, blockfile.Cause(err)
	}
	files = make([]string, 0, len(entries))
	for _, entry := range entries {
		if entry.IsDir() {
			folders = append(folders, entry.Name())
		} else {
			files = append(files, entry.Name())
		}
	}
	return files, folders, nil
}

// OmitFolders tells of those of the named folders in dir that hold files, but no frames.
func OmitFolders(info *storage.Facts, dir string, folders []string) {
	folders = slices.DeleteFunc(slices.Sorted(slices.Values(folders)), func(name string) bool {
		path := filepath.Join(dir, name)
		return isHidden(name) || filepath.Dir(info.Files[0]) == path || !holdsFiles(path)
	})
	if len(folders) > 0 {
		info.Omit(someOf(len(folders), "subfolder", folders[0]), "open each by itself")
	}
}

// holdsFiles reports whether there is a file below dir, or may be.
func holdsFiles(dir string) bool {
	const enough = 64
	folder, err := os.Open(dir)
	if err != nil {
		return true
	}
	entries, _ := folder.ReadDir(enough)
	folder.Close()
	return len(entries) == enough || slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return !isHidden(e.Name()) && (!e.IsDir() || holdsFiles(filepath.Join(dir, e.Name())))
	})
}

// someOf names a number of things by the first.
func someOf(count int, noun, first string) string {
	if count == 1 {
		return fmt.Sprintf("the %s %s", noun, first)
	}
	return fmt.Sprintf("%s, such as %s", units.Count(count, noun), first)
}

// Glob returns the files that match a pattern, as names within a folder.
func Glob(pattern string) (dir string, names []string, err error) {
	dir, names = filename.Glob(pattern)
	if len(names) == 0 {
		return "", nil, fmt.Errorf("%w, and no file matches it as a pattern", fs.ErrNotExist)
	}
	return dir, names, nil
}
