package recipe

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"example.org/jlx/internal/format/holdings"
	"example.org/jlx/internal/workspace/identity"
	"example.org/jlx/internal/workspace/input"
)

// Suffix follows a recording's path in that of its recipe.
const Suffix = holdings.RecipeSuffix

// A Store keeps the recipe of each recording twice. Its home is beside the
// recording, or in Dir if nothing may be written there, and is found by the
// recording's path. Its copy is in Dir, and is found by the recording's content,
// so that the work follows the frames to another name or format.
type Store struct {
	// Dir is empty if the user has no configuration folder.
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

// Read is [Read], but also looks in the store for computed fixes that do not lie
// beside the recipe, as when it was copied without them.
func (s Store) Read(path string) (Recipe, error) {
	r, err := Read(path)
	s.joinFromCopy(&r)
	return r, err
}

func (s Store) joinFromCopy(r *Recipe) {
	if path := s.copyPath(r.Origin.Content); path != "" {
		joinTracks(r, TracksPath(path))
	}
}

// beside returns the path next to a recording that is a file or a folder.
func beside(recording, part string) string {
	if !exists(recording) {
		return ""
	}
	return input.Absolute(recording) + part + Suffix
}

// apart returns the home of a recipe that cannot lie beside its recording.
func (s Store) apart(recording string) string {
	if s.Dir == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(input.Absolute(recording)))
	return filepath.Join(s.Dir, fmt.Sprintf("%x%s", sum[:12], Suffix))
}

// shapeDir exists if the store has a copy for any recording of a shape. So most
// recordings open without being decoded for their content.
func (s Store) shapeDir(shape identity.Shape) string {
	return filepath.Join(s.Dir, "by-content", string(shape))
}

func (s Store) copyPath(content identity.Content) string {
	if s.Dir == "" || content == "" {
		return ""
	}
	return filepath.Join(s.shapeDir(content.Shape()), string(content)+".json")
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
