package recipe

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/workspace/marks"
)

// A home is a recipe file that was found by a recording's path.
type home struct {
	path    string
	size    int64
	changed time.Time
	// sum is a hash of its text.
	sum string
	// recipe has its computed fixes, and keys names those in the tracks file.
	recipe Recipe
	keys   []string
	// displaced says that it was made on other frames than the recording's, once compared.
	compared, displaced bool
	// err says why it cannot be read. It may be a newer program's, or have a typing
	// mistake, so it is never replaced.
	err error
}

func sumOf(text []byte) string { return fmt.Sprintf("%.12x", sha256.Sum256(text)) }

// state tells this file from one with the same text that is put back later.
func (h *home) state() string { return fmt.Sprint(h.sum, "@", h.changed.UnixNano()) }

// readHome returns nil if there is no file. It parses nothing that is as before,
// which may be nil.
func (s Store) readHome(path string, before *home) *home {
	// Some file systems keep times to two seconds, so only a large file is trusted unread.
	const large = 1 << 20
	stat, err := os.Stat(path)
	if err != nil || !stat.Mode().IsRegular() {
		return nil
	}
	h := &home{path: path, size: stat.Size(), changed: stat.ModTime()}
	if before != nil && before.err == nil && h.size > large && h.size == before.size && h.changed.Equal(before.changed) {
		return before
	}
	text, err := readFile(path)
	h.sum, h.err = sumOf(text), err
	switch {
	case err != nil:
	case before != nil && before.sum == h.sum:
		h.recipe, h.keys, h.err = before.recipe, before.keys, before.err
		h.compared, h.displaced = before.compared, before.displaced
	default:
		h.recipe, h.err = parseFile(path, text)
		h.keys = keysIn(h.recipe)
		joinTracks(&h.recipe, TracksPath(path))
		s.joinFromCopy(&h.recipe)
	}
	return h
}

const copyVersion = 1

// A copyFile is the stored form of the copy that is found by content.
type copyFile struct {
	Version int `json:"version"`
	// Supersedes has, for the path of each home that this was about to be saved to,
	// the state that it had. While it has that state, this is the later work.
	Supersedes map[string][]string `json:"supersedes"`
	Recipe     json.RawMessage     `json:"recipe"`
}

// A storedCopy is a copyFile that has been read.
type storedCopy struct {
	sum        string
	supersedes map[string][]string
	recipe     Recipe
	keys       []string
	err        error
}

func (c *storedCopy) isLaterThan(h *home) bool {
	return slices.Contains(c.supersedes[h.path], h.state())
}

// readCopy returns nil if there is no file. It parses nothing that is as before, and
// leaves the computed fixes to be joined.
func readCopy(path string, before *storedCopy) *storedCopy {
	if !exists(path) {
		return nil
	}
	text, err := readFile(path)
	c := &storedCopy{sum: sumOf(text), err: err}
	if err != nil {
		return c
	}
	if before != nil && before.sum == c.sum {
		return before
	}
	var f copyFile
	err = json.Unmarshal(text, &f)
	switch {
	case f.Version > copyVersion:
		c.err = fmt.Errorf("%s is of a newer version, which is %w", path, frame.ErrUnsupported)
	case err != nil:
		c.err = fmt.Errorf("%s is %w: %w", path, frame.ErrDamaged, err)
	default:
		c.recipe, c.err = parseFile(path, f.Recipe)
		c.supersedes, c.keys = f.Supersedes, keysIn(c.recipe)
	}
	return c
}

// A draft is a recipe that is ready to be stored.
type draft struct {
	recipe   Recipe
	text     []byte
	keys     []string
	computed map[string][]marks.Fix
}

func (s *splitter) draft(r Recipe) (draft, error) {
	small, computed := s.separate(r)
	text, err := small.text()
	return draft{recipe: r, text: text, keys: keysIn(small), computed: computed}, err
}

// write stores the computed fixes, and then the text that names them. OldKeys are
// those that the text in its place names.
func (d draft) write(path string, text []byte, oldKeys []string, policy atomicfile.Policy) error {
	if err := writeTracks(TracksPath(path), d.computed, slices.Concat(oldKeys, d.keys), policy); err != nil {
		return err
	}
	if err := atomicfile.WriteFile(path, text, policy); err != nil {
		return err
	}
	if len(d.keys) == 0 && len(oldKeys) > 0 {
		_ = os.Remove(TracksPath(path)) // if it stays, nothing names what it holds
	}
	return nil
}

var replace = atomicfile.Policy{Force: true}

func (d draft) writeHome(path string, before *home) (*home, error) {
	var oldKeys []string
	if before != nil {
		oldKeys = before.keys
	}
	if err := d.write(path, d.text, oldKeys, replace); err != nil {
		return nil, err
	}
	written := &home{path: path, sum: sumOf(d.text), recipe: d.recipe, keys: d.keys, compared: true}
	if stat, err := os.Stat(path); err == nil {
		written.size, written.changed = stat.Size(), stat.ModTime()
	}
	return written, nil
}

func (d draft) writeCopy(path string, supersedes map[string][]string, before *storedCopy) (*storedCopy, error) {
	var oldKeys []string
	if before != nil {
		oldKeys = before.keys
	}
	text, err := json.Marshal(copyFile{copyVersion, supersedes, bytes.TrimSpace(d.text)})
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	if err := d.write(path, text, oldKeys, replace); err != nil {
		return nil, err
	}
	return &storedCopy{sum: sumOf(text), supersedes: supersedes, recipe: d.recipe, keys: d.keys}, nil
}
