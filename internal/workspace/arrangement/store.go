package arrangement

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/base/printable"
	"example.org/jlx/internal/workspace/input"
)

// A Store finds a place for each arrangement, and finds it again from any of its cameras.
// It keeps those that cannot lie beside their first camera, and an index of all.
type Store struct {
	// Dir is empty if the user has no configuration folder.
	Dir string
}

// Write puts an arrangement in a file, whole or not at all, in place of any that is there.
func (s Store) Write(path string, a Arrangement) error {
	return s.write(path, a, atomicfile.Policy{Force: true})
}

func (s Store) write(path string, a Arrangement, policy atomicfile.Policy) error {
	path = input.Absolute(path)
	folder := filepath.Dir(path)
	if folder == s.Dir {
		// The store does not move with the cameras.
		folder = ""
	}
	if err := atomicfile.Write(path, policy, func(w io.Writer) error { return a.encode(w, folder) }); err != nil {
		return err
	}
	s.Index(path, a)
	return nil
}

// Create writes a new file, named after the first camera, and returns its path.
func (s Store) Create(a Arrangement) (path string, err error) {
	first := a.Cameras[0].Path
	if _, err := os.Stat(first); err == nil && atomicfile.IsWritable(filepath.Dir(first)) {
		if path, err = s.createAt(first, a); err == nil {
			return path, nil
		}
	}
	if s.Dir == "" {
		return "", fmt.Errorf("nothing can be written beside %s, and there is no configuration folder", filepath.Base(first))
	}
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return "", err
	}
	return s.createAt(filepath.Join(s.Dir, fmt.Sprintf("%.100s", printable.FileName(filepath.Base(first)))), a)
}

func (s Store) createAt(stem string, a Arrangement) (string, error) {
	for n := 1; ; n++ {
		path := stem + Suffix
		if n > 1 {
			path = fmt.Sprint(stem, ".", n, Suffix)
		}
		if _, err := os.Lstat(path); err == nil {
			continue
		}
		// Another window may take the name first.
		if err := s.write(path, a, atomicfile.Policy{}); !errors.Is(err, fs.ErrExist) {
			return path, err
		}
	}
}

// Index lets Find reach a file from each of its cameras. A failure costs only that.
func (s Store) Index(path string, a Arrangement) {
	if s.Dir == "" {
		return
	}
	for _, c := range a.Cameras {
		entry := filepath.Join(s.indexOf(c), digest(path))
		if _, err := os.Stat(entry); err != nil && os.MkdirAll(filepath.Dir(entry), 0o777) == nil {
			_ = atomicfile.WriteFile(entry, []byte(path), atomicfile.Policy{Force: true})
		}
	}
}

func (s Store) indexOf(c Camera) string { return filepath.Join(s.Dir, "by-camera", digest(c.Path)) }

func digest(path string) string {
	sum := sha256.Sum256([]byte(path))
	return fmt.Sprintf("%x", sum[:12])
}

// A Found is an arrangement and its file.
type Found struct {
	Arrangement
	Path    string
	changed time.Time
}

// Find returns the arrangements that have a camera, the latest first.
func (s Store) Find(c Camera) (found []Found) {
	paths := append(s.indexed(c), beside(c)...)
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		a, err := Read(path)
		if err != nil || !slices.ContainsFunc(a.Cameras, c.Is) {
			continue
		}
		if stat, err := os.Stat(path); err == nil {
			found = append(found, Found{a, path, stat.ModTime()})
		}
	}
	slices.SortStableFunc(found, func(a, b Found) int { return b.changed.Compare(a.changed) })
	return found
}

func (s Store) indexed(c Camera) (paths []string) {
	if s.Dir == "" {
		return nil
	}
	for _, name := range namesIn(s.indexOf(c)) {
		if path, err := os.ReadFile(filepath.Join(s.indexOf(c), name)); err == nil {
			paths = append(paths, string(path))
		}
	}
	return paths
}

// beside lists the files in a camera's folder, which may have come from another machine.
func beside(c Camera) (paths []string) {
	// Of more, only those named after the camera are read, since the drive may be slow.
	const few = 32
	if !filepath.IsAbs(c.Path) {
		return nil
	}
	folder, own := filepath.Split(c.Path)
	names := slices.DeleteFunc(namesIn(folder), func(name string) bool { return !IsNamed(name) })
	for _, name := range names {
		if len(names) <= few || strings.HasPrefix(name, own) {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}

func namesIn(folder string) []string {
	f, err := os.Open(folder)
	if err != nil {
		return nil
	}
	defer f.Close()
	names, _ := f.Readdirnames(-1)
	return names
}
