package pipe

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
)

// A watch tells when a recording has been saved over. It looks at the first and the
// last file only, since a folder may have 100,000.
type watch []watchedFile

type watchedFile struct {
	path string
	stat fs.FileInfo
}

func watchOf(files []string) (w watch) {
	if len(files) == 0 {
		return nil
	}
	for _, path := range slices.Compact([]string{files[0], files[len(files)-1]}) {
		if stat, err := os.Stat(path); err == nil {
			w = append(w, watchedFile{path, stat})
		}
	}
	return w
}

// check vouches for what was read before it. A file that has gone is no change: it is
// still held open, or fails by itself.
func (w watch) check() error {
	for _, f := range w {
		now, err := os.Stat(f.path)
		if err == nil && (now.Size() != f.stat.Size() || !now.ModTime().Equal(f.stat.ModTime())) {
			return fmt.Errorf("%s has changed since it was opened: open it again", f.path)
		}
	}
	return nil
}
