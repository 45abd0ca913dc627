package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"example.org/jlx/internal/base/sharing"
)

const (
	lockSuffix = ".lock"
	// abandonedAfter is how long a partial must lie unchanged where no lock can say
	// that its writer is dead: it has none, or that of another computer.
	abandonedAfter = 24 * time.Hour
)

var (
	partialName = regexp.MustCompile(`^\.jlx-[0-9A-Za-z-]+\.partial(\.lock)?$`)
	// ownPrefix marks this computer's partials, since a network drive may keep
	// each computer's locks to itself.
	ownPrefix = sync.OnceValue(func() string {
		host, _ := os.Hostname()
		return fmt.Sprintf(".jlx-%08x-", crc32.ChecksumIEEE([]byte(host)))
	})
)

// IsPartial reports whether a name is that of an unfinished output, or of its lock.
func IsPartial(name string) bool {
	return strings.HasPrefix(name, ".jlx-") && partialName.MatchString(name)
}

// A partial is a hidden name for an unfinished file or folder. Its writer holds a lock,
// which the system releases however the process ends. The lock is on a file apart,
// since on some systems it would keep ffmpeg from writing to the partial.
type partial struct {
	path string
	lock *flock.Flock
}

func newPartial(folder string) (*partial, error) {
	// Another process may sweep a lock file away in the moment before it is locked.
	const tries = 8
	for range tries {
		path := filepath.Join(folder, ownPrefix()+rand.Text()[:12]+".partial")
		p := &partial{path: path, lock: lockOf(path, os.O_CREATE|os.O_EXCL)}
		locked, err := p.lock.TryLock()
		_, missing := os.Lstat(p.lock.Path())
		switch {
		case err != nil && missing != nil:
			return nil, err
		case err != nil:
			// This file system has no locks, so the partial's age will have to tell.
			_ = os.Remove(p.lock.Path())
			return p, nil
		case locked && missing == nil:
			return p, nil
		}
		p.remove()
	}
	return nil, errors.New("another program keeps removing its temporary file")
}

func lockOf(path string, flag int) *flock.Flock {
	return flock.New(path+lockSuffix, flock.SetFlag(os.O_RDWR|flag), flock.SetPermissions(0o666))
}

// remove removes the partial, if it is still there, and then its lock.
func (p *partial) remove() {
	_ = sharing.Retry(func() error { return os.RemoveAll(p.path) })
	// Unix needs the lock held until its file is gone, and Windows removes no open file.
	err := os.Remove(p.lock.Path())
	_ = p.lock.Unlock()
	if err != nil {
		_ = os.Remove(p.lock.Path())
	}
}

// Sweep removes from a folder the partials whose writers have died.
func Sweep(folder string) {
	dir, err := os.Open(folder)
	if err != nil {
		return
	}
	defer dir.Close()
	// A few names at a time, since the folder may be huge.
	const batch = 1024
	for err == nil {
		var names []string
		names, err = dir.Readdirnames(batch)
		for _, name := range names {
			if IsPartial(name) {
				removeIfAbandoned(filepath.Join(folder, strings.TrimSuffix(name, lockSuffix)))
			}
		}
	}
}

func removeIfAbandoned(path string) {
	p := &partial{path: path, lock: lockOf(path, 0)}
	locked, err := p.lock.TryLock()
	switch {
	case locked && strings.HasPrefix(filepath.Base(path), ownPrefix()):
		p.remove()
	case (locked || errors.Is(err, os.ErrNotExist)) && isOld(path) && isOld(p.lock.Path()):
		p.remove()
	default:
		_ = p.lock.Unlock()
	}
}

func isOld(path string) bool {
	stat, err := os.Lstat(path)
	return errors.Is(err, os.ErrNotExist) || err == nil && time.Since(stat.ModTime()) > abandonedAfter
}

// Scratch makes a temporary folder in another. If the process dies before it calls
// remove, a later one sweeps the folder away.
func Scratch(in string) (folder string, remove func(), err error) {
	Sweep(in)
	p, err := newPartial(in)
	if err != nil {
		return "", nil, err
	}
	if err := os.Mkdir(p.path, 0o700); err != nil {
		p.remove()
		return "", nil, err
	}
	return p.path, p.remove, nil
}
