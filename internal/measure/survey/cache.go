package survey

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/atomicfile"
	"example.org/jlx/internal/measure/activity"
	"example.org/jlx/internal/measure/health"
)

const (
	// version rises with every change that spoils the stored form.
	version = 1
	// rules rises with every change to what the search and the check find.
	rules = 2
)

// maxEntries is the number of recordings that are remembered.
const maxEntries = 500

// A Cache is a folder of results. Its zero value keeps none. Nothing that goes
// wrong with it is an error: the work is then done again.
type Cache struct{ Dir string }

// UserCache returns the one in the user's cache folder.
func UserCache() Cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return Cache{}
	}
	return Cache{filepath.Join(dir, "jlx", "surveys")}
}

type entry struct {
	Version  int              `json:"version"`
	Level    []float32        `json:"level"`
	Sharp    []float32        `json:"sharp"`
	Findings []health.Finding `json:"findings"`
}

// path names the entry after all that a result depends on. It is empty if there
// are no files whose change would show.
func (c Cache) path(info *frame.Info) string {
	if c.Dir == "" || len(info.Files) == 0 {
		return ""
	}
	key := sha256.New()
	fmt.Fprintln(key, rules, info.Layout, info.Frames, info.Rate, info.Metadata, info.Series, info.Bursts, info.Black, info.White)
	for _, name := range info.Files {
		stat, err := os.Stat(name)
		if err != nil {
			return ""
		}
		absolute, _ := filepath.Abs(name)
		fmt.Fprintln(key, absolute, stat.Size(), stat.ModTime().UnixNano())
	}
	return filepath.Join(c.Dir, fmt.Sprintf("%x.json", key.Sum(nil)[:16]))
}

func load(path string, info *frame.Info) (Result, bool) {
	text, err := os.ReadFile(path)
	if err != nil {
		return Result{}, false
	}
	return parse(text, info.Frames)
}

func parse(text []byte, frames int) (Result, bool) {
	var e entry
	outside := func(f health.Finding) bool { return f.First < 0 || f.Last < f.First || f.Last >= frames }
	if json.Unmarshal(text, &e) != nil || e.Version != version ||
		len(e.Level) != frames || len(e.Sharp) != frames || slices.ContainsFunc(e.Findings, outside) {
		return Result{}, false
	}
	curve := activity.Curve{Range: frame.Range{Last: frames - 1}, Level: e.Level, Sharp: e.Sharp}
	return Result{Fine: curve, Findings: e.Findings, Final: true}.withEvents(), true
}

func (c Cache) save(path string, r Result) {
	text, err := json.Marshal(entry{version, r.Fine.Level, r.Fine.Sharp, r.Findings})
	if path == "" || err != nil || os.MkdirAll(c.Dir, 0o700) != nil {
		return
	}
	c.prune(maxEntries - 1)
	_ = atomicfile.WriteFile(path, text, atomicfile.Policy{Force: true})
}

// prune removes all but the newest entries.
func (c Cache) prune(keep int) {
	entries, _ := os.ReadDir(c.Dir)
	if len(entries) <= keep {
		return
	}
	written := map[string]time.Time{}
	for _, e := range entries {
		if stat, err := e.Info(); err == nil {
			written[e.Name()] = stat.ModTime()
		}
	}
	slices.SortFunc(entries, func(a, b os.DirEntry) int { return written[b.Name()].Compare(written[a.Name()]) })
	for _, e := range entries[keep:] {
		_ = os.Remove(filepath.Join(c.Dir, e.Name()))
	}
}
