package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// contents lists each name in a folder, with the text of each file.
func contents(folder string) (list []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(folder, entry.Name()))
		list = append(list, entry.Name()+"="+string(data))
	}
	return list
}

// eachFileSystem runs a test without each of the better ways to rename in turn.
func eachFileSystem(t *testing.T, test func(*testing.T)) {
	all := exclusiveRenames
	defer func() { exclusiveRenames = all }()
	for i, name := range []string{"local", "only links", "no links"} {
		lacking := func(_, _ string) error { return errors.ErrUnsupported }
		exclusiveRenames = append(slices.Repeat([]func(string, string) error{lacking}, i), all[i:]...)
		t.Run(name, test)
	}
}

func TestNameTakenAfterTheLastCheckIsNotReplaced(t *testing.T) {
	eachFileSystem(t, func(t *testing.T) {
		folder := t.TempDir()
		mine, taken := filepath.Join(folder, "mine"), filepath.Join(folder, "taken")
		check(t, errors.Join(os.WriteFile(mine, []byte("1"), 0o666), os.WriteFile(taken, []byte("2"), 0o666)))
		if err := (Policy{}).rename(mine, taken); !errors.Is(err, fs.ErrExist) {
			t.Errorf("got %v", err)
		}
		check(t, Policy{}.rename(mine, filepath.Join(folder, "free")))
		if got := contents(folder); !slices.Equal(got, []string{"free=1", "taken=2"}) {
			t.Errorf("the folder holds %q", got)
		}
	})
}

func stage(t *testing.T, folder, text string, policy Policy) *Set {
	s, err := NewSet(folder, policy)
	check(t, err)
	t.Cleanup(s.Abort)
	for k := range 3 {
		check(t, os.WriteFile(s.Staged(k), []byte(text), 0o666))
	}
	return s
}

func letter(k int) string { return "abc"[k : k+1] }

func TestOfManyWritersToOneNameExactlyOneSucceeds(t *testing.T) {
	eachFileSystem(t, func(t *testing.T) {
		for round := range 30 {
			parent := t.TempDir()
			folder := []string{parent, parent, filepath.Join(parent, "new")}[round%3]
			var commits []func() error
			for writer := range 4 {
				if round%3 > 0 {
					s := stage(t, folder, fmt.Sprint(writer), Policy{})
					commits = append(commits, func() error { return s.Commit(3, letter) })
					continue
				}
				f, err := Create(filepath.Join(folder, "a"), Policy{})
				check(t, err)
				fmt.Fprint(f, writer)
				commits = append(commits, f.Commit)
			}
			errs := make([]error, len(commits))
			var writers sync.WaitGroup
			for i, commit := range commits {
				writers.Go(func() { errs[i] = commit() })
			}
			writers.Wait()
			winner := slices.Index(errs, nil)
			want := strings.Fields(fmt.Sprintf("a=%d b=%[1]d c=%[1]d", winner))[:min(1+2*(round%3), 3)]
			refused := slices.DeleteFunc(slices.Clone(errs), func(err error) bool { return !errors.Is(err, fs.ErrExist) })
			if got := contents(folder); len(refused) != len(errs)-1 || !slices.Equal(got, want) {
				t.Fatalf("round %d left %q, with %v", round, got, errs)
			}
		}
	})
}

func TestSetThatFailsPutsBackWhatItReplaced(t *testing.T) {
	folder := t.TempDir()
	check(t, errors.Join(os.WriteFile(filepath.Join(folder, "a"), []byte("old"), 0o666), os.WriteFile(filepath.Join(folder, "c"), []byte("old"), 0o666)))
	s := stage(t, folder, "new", Policy{Force: true})
	check(t, os.Remove(s.Staged(2)))
	if err := s.Commit(3, letter); err == nil || !slices.Equal(contents(folder), []string{"a=old", "c=old"}) {
		t.Errorf("left %q, with %v", contents(folder), err)
	}
}

func TestOnlyAnArchiveReplacesAnArchive(t *testing.T) {
	for name, content := range map[string]string{"a.JLX": "\x00\x00", "renamed.png": "JLX2 and so on"} {
		path := filepath.Join(t.TempDir(), name)
		check(t, os.WriteFile(path, []byte(content), 0o666))
		for _, force := range []bool{false, true} {
			if err := WriteFile(path, nil, Policy{Force: force}); err == nil || strings.Contains(err.Error(), "force") {
				t.Errorf("%s: got %v", name, err)
			}
		}
		check(t, WriteFile(path, nil, Policy{Force: true, Archive: true}))
	}
}

func TestSweepRemovesOnlyPartialsWhoseWritersAreDead(t *testing.T) {
	folder, longAgo := t.TempDir(), time.Now().Add(-2*abandonedAfter)
	live, err := Create(filepath.Join(folder, "live"), Policy{})
	check(t, err)
	defer live.Abort()
	liveSet := stage(t, folder, "live", Policy{})
	dead, err := Create(filepath.Join(folder, "dead"), Policy{})
	check(t, err)
	deadSet := stage(t, folder, "dead", Policy{})
	// The end of a process does just this.
	check(t, errors.Join(dead.Close(), dead.partial.lock.Unlock(), deadSet.partial.lock.Unlock()))
	stays := map[string]bool{live.Name(): true, liveSet.Staged(0): true, dead.Name(): false, dead.partial.lock.Path(): false, deadSet.partial.path: false}
	for name, isOld := range map[string]bool{
		".jlx-RELEASED.partial": true, ".jlx-RUNNING.partial": false, ".jlx-elsewhere-A.partial": false, ".jlx-elsewhere-A.partial.lock": false,
	} {
		path := filepath.Join(folder, name)
		check(t, os.WriteFile(path, nil, 0o666))
		stays[path] = !isOld
		if isOld {
			check(t, os.Chtimes(path, longAgo, longAgo))
		}
	}
	check(t, errors.Join(os.Chtimes(live.Name(), longAgo, longAgo), os.Chtimes(live.partial.lock.Path(), longAgo, longAgo)))
	check(t, WriteFile(filepath.Join(folder, "next"), nil, Policy{}))
	for path, want := range stays {
		if _, err := os.Stat(path); (err == nil) != want {
			t.Errorf("%s should stay: %t; got %v", filepath.Base(path), want, err)
		}
	}
}
