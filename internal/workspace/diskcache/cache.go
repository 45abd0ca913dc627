// Package diskcache keeps frames that were dear to get in the user's cache folder, as
// blocks of the fast codec. Nothing that goes wrong with it is an error: a frame that
// it cannot serve is read from its recording.
package diskcache

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.org/jlx/internal/base/machine"
)

// DefaultLimit is the most bytes that are kept, if the drive has the room.
const DefaultLimit = 20 << 30

// UserDir returns the cache's place in the user's cache folder, or nothing if there is none.
func UserDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "jlx", "frames")
}

// A Cache is a folder with a subfolder for each recording, and in that a file for each
// frame. Several programs may share it. It is safe for concurrent use.
type Cache struct {
	dir   string
	limit int64
	// Changed may be nil. It is called, on any goroutine, after frames have come or gone.
	Changed func()
	space   func(dir string) (machine.Space, error)
	off     atomic.Bool

	mu   sync.Mutex
	open []*Store
	// granted may be written before the folder and the drive are looked at again.
	granted int64
}

// New returns the cache in a folder. Without a folder or a limit it keeps nothing.
func New(dir string, limit int64) *Cache {
	return &Cache{dir: dir, limit: limit, space: machine.SpaceAt}
}

// Exists reports whether the cache has a folder and a limit.
func (c *Cache) Exists() bool { return c.dir != "" && c.limit > 0 }

// SetOff stops frames from being kept or served, or lets them be again.
func (c *Cache) SetOff(off bool) {
	if c.off.Swap(off) != off {
		c.changed()
	}
}

func (c *Cache) changed() {
	if c.Changed != nil {
		c.Changed()
	}
}

// Empty removes all frames, and returns the bytes freed. The recordings that are open keep no more.
func (c *Cache) Empty() (freed int64, err error) {
	c.mu.Lock()
	open := slices.Clone(c.open)
	c.mu.Unlock()
	for _, s := range open {
		s.forget()
	}
	for _, f := range c.folders() {
		failure := os.RemoveAll(f.path)
		if failure == nil {
			freed += f.bytes
		}
		err = cmp.Or(err, failure)
	}
	c.changed()
	return freed, err
}

type folder struct {
	path  string
	bytes int64
	used  time.Time
}

var keyForm = regexp.MustCompile(`^[0-9a-f]{32}$`)

// folders lists the recordings, the one unused for longest first.
func (c *Cache) folders() (all []folder) {
	entries, _ := os.ReadDir(c.dir)
	for _, entry := range entries {
		stat, err := entry.Info()
		if err != nil || !entry.IsDir() || !keyForm.MatchString(entry.Name()) {
			continue
		}
		f := folder{path: filepath.Join(c.dir, entry.Name()), used: stat.ModTime()}
		frames, _ := os.ReadDir(f.path)
		for _, file := range frames {
			if stat, err := file.Info(); err == nil {
				f.bytes += onDisk(stat.Size())
			}
		}
		all = append(all, f)
	}
	slices.SortFunc(all, func(a, b folder) int { return a.used.Compare(b.used) })
	return all
}

func onDisk(size int64) int64 {
	const cluster = 4096
	return (size + cluster - 1) / cluster * cluster
}

// reserve reports whether there is room for a file.
func (c *Cache) reserve(size int64) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	size = onDisk(size)
	if c.granted < size {
		c.granted = c.makeRoom(size)
	}
	if c.granted < size {
		return false
	}
	c.granted -= size
	return true
}

// makeRoom removes the recordings unused for longest, and returns the bytes that may be
// written. That is a small part of the limit, since others fill the cache and the drive too.
func (c *Cache) makeRoom(least int64) int64 {
	const leastFree, parts = 2 << 30, 64
	space, err := c.space(c.dir)
	if err != nil {
		return 0
	}
	folders := c.folders()
	var used int64
	for _, f := range folders {
		used += f.bytes
	}
	// The cache takes half at most of what the drive can spare.
	limit := min(c.limit, (used+space.Free-leastFree)/2)
	wanted := max(least, limit/parts)
	for _, f := range folders {
		isOpen := slices.ContainsFunc(c.open, func(s *Store) bool { return s.dir == f.path })
		if used+wanted > limit && !isOpen && os.RemoveAll(f.path) == nil {
			used -= f.bytes
		}
	}
	return min(wanted, limit-used)
}
