package recipe

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/imaging/generate"
)

// Suffix follows a recording's path in that of its recipe.
const Suffix = ".recipe.json"

// A Store keeps the recipe of each recording: beside it, or else in Dir. A
// recording is named as it was opened, by a path, a glob or a generator.
type Store struct {
	// Dir holds the recipes that cannot lie beside their recordings.
	Dir string
}

// UserStore returns the store in the user's configuration folder.
func UserStore() Store {
	dir, err := os.UserConfigDir()
	if err != nil {
		return Store{}
	}
	return Store{Dir: filepath.Join(dir, "jlx", "recipes")}
}

// Load returns the recipe last saved for a recording and its path, or the zero
// recipe and no path. It writes nothing.
func (s Store) Load(recording string) (r Recipe, path string, err error) {
	var newest time.Time
	for _, place := range []string{beside(recording), s.apart(recording)} {
		if stat, err := os.Stat(place); err == nil && stat.Mode().IsRegular() && !stat.ModTime().Before(newest) {
			path, newest = place, stat.ModTime()
		}
	}
	if path == "" {
		return Recipe{}, "", nil
	}
	r, err = Read(path)
	return r, path, err
}

// Save keeps the recipe of a recording, and returns where. A zero recipe makes
// no new file.
func (s Store) Save(recording string, r Recipe) (path string, err error) {
	near, far := beside(recording), s.apart(recording)
	if r.IsZero() && !exists(near) && !exists(far) {
		return "", nil
	}
	replace := atomicfile.Policy{Force: true}
	if near != "" && replaceable(near) && r.Write(near, replace) == nil {
		_ = os.Remove(far) // if it stays, it is the older one
		return near, nil
	}
	if far == "" {
		return "", errors.New("cannot save the recipe: there is no configuration folder; set HOME")
	}
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return "", fmt.Errorf("cannot save the recipe: %w", err)
	}
	return far, r.Write(far, replace)
}

// beside returns the path next to a recording that is a file or a folder.
func beside(recording string) string {
	if !exists(recording) {
		return ""
	}
	return absolute(recording) + Suffix
}

func (s Store) apart(recording string) string {
	if s.Dir == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(absolute(recording)))
	return filepath.Join(s.Dir, fmt.Sprintf("%x%s", sum[:12], Suffix))
}

func absolute(recording string) string {
	if path, err := filepath.Abs(recording); err == nil && !strings.HasPrefix(recording, generate.Prefix) {
		return path
	}
	return recording
}

// replaceable respects missing write permissions even for a user whom the
// system would not stop, and spares a file that it cannot read: that may be a
// newer program's recipe, or one with a typing mistake.
func replaceable(path string) bool {
	writable := func(path string) bool {
		stat, err := os.Stat(path)
		return err == nil && stat.Mode().Perm()&0o222 != 0
	}
	if !exists(path) {
		return writable(filepath.Dir(path))
	}
	_, err := Read(path)
	return err == nil && writable(path) && writable(filepath.Dir(path))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
