package diskcache

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/base/machine"
	"example.org/jlx/internal/base/outlook"
	"example.org/jlx/internal/base/pace"
	"example.org/jlx/internal/testkit/fixture"
)

const frames = 6

// A shot has frames that follow from the first byte of its file.
type shot struct {
	*fixture.Source
	path string
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newShot(t *testing.T) shot {
	path := filepath.Join(t.TempDir(), "shot")
	must(t, os.WriteFile(path, []byte{1}, 0o666))
	return reopen(path)
}

func reopen(path string) shot {
	src := fixture.NewSource(frame.Layout{Width: 128, Height: 64, Bits: 8, Pixel: frame.Grey}, frames, 0, func(index int, f *frame.Frame) error {
		content, err := os.ReadFile(path)
		if err == nil {
			_, err = rand.NewChaCha8([32]byte{content[0], byte(index)}).Read(f.Pix)
		}
		return err
	})
	src.Facts.Files, src.Facts.Codec = []string{path}, "png"
	return shot{src, path}
}

func newCache(t *testing.T, limit int64) *Cache {
	c := New(filepath.Join(t.TempDir(), "frames"), limit)
	c.space = func(string) (machine.Space, error) { return machine.Space{Free: 1 << 40}, nil }
	return c
}

// open has a store however small the frames, and however new the file.
func open(t *testing.T, c *Cache, s shot) *Store {
	store := c.attach(Opening{Source: s.Source, Began: time.Now().Add(3 * time.Second), Pace: new(pace.Gate)})
	<-store.attached
	t.Cleanup(store.Close)
	return store
}

// wantRight reads every frame, and returns how many came from the recording.
func wantRight(t *testing.T, store *Store, s shot) (read int) {
	t.Helper()
	truth, before := reopen(s.path), s.Reads.Load()
	for index := range frames {
		got, err := frame.Read(t.Context(), store.Source(), index)
		want, _ := frame.Read(t.Context(), truth, index)
		if err != nil || !bytes.Equal(got.Pix, want.Pix) {
			t.Errorf("frame %d is another picture: %v", index, err)
		}
	}
	return int(s.Reads.Load() - before)
}

func TestOnlyIdleReadingKeepsFramesAndTheyOutlastTheWindow(t *testing.T) {
	c, s := newCache(t, 1<<30), newShot(t)
	store := open(t, c, s)
	wantRight(t, store, s)
	_, err := frame.Read(outlook.With(t.Context(), &outlook.Outlook{Idle: true}), store.Source(), 2)
	must(t, err)
	store.awaitWriters()
	if got := store.Kept(); !slices.Equal(got, []frame.Range{{First: 2, Last: 2}}) {
		t.Errorf("kept %v", got)
	}
	store.Fill(t.Context())
	if n := s.Reads.Load(); n != 2*frames {
		t.Errorf("%d frames were read", n)
	}
	s = reopen(s.path)
	if read := wantRight(t, open(t, New(c.dir, 1<<30), s), s); read != 0 {
		t.Errorf("%d frames were read again", read)
	}
}

func TestWhateverBefallsTheCacheCostsOnlyTime(t *testing.T) {
	edit := func(change func(data []byte) []byte) func(*Store, shot) error {
		return func(s *Store, _ shot) error {
			data, _ := os.ReadFile(s.path(3))
			return os.WriteFile(s.path(3), change(data), 0o600)
		}
	}
	rewrite := func(s *Store, shot shot) error {
		stat, _ := os.Stat(shot.path)
		for state, _ := stateOf(shot.path); state == s.files.states[0]; state, _ = stateOf(shot.path) {
			must(t, os.WriteFile(shot.path, []byte{2}, 0o666))
			// On Windows, only the time of modification tells.
			if runtime.GOOS != "windows" {
				must(t, os.Chtimes(shot.path, stat.ModTime(), stat.ModTime()))
			}
		}
		return nil
	}
	for name, c := range map[string]struct {
		befall func(*Store, shot) error
		read   int
	}{
		"deleted":            {func(s *Store, _ shot) error { return os.RemoveAll(s.cache.dir) }, frames},
		"a flipped bit":      {edit(func(data []byte) []byte { data[500] ^= 1; return data }), 1},
		"half written":       {edit(func(data []byte) []byte { return data[:len(data)/2] }), 1},
		"an empty file":      {edit(func([]byte) []byte { return nil }), 1},
		"another's frame":    {func(s *Store, _ shot) error { return os.Rename(s.path(1), s.path(2)) }, 2},
		"switched off":       {func(s *Store, _ shot) error { s.cache.SetOff(true); return nil }, frames},
		"emptied":            {func(s *Store, _ shot) error { _, err := s.cache.Empty(); return err }, frames},
		"the file rewritten": {rewrite, frames},
	} {
		t.Run(name, func(t *testing.T) {
			cache, s := newCache(t, 1<<30), newShot(t)
			store := open(t, cache, s)
			store.Fill(t.Context())
			must(t, c.befall(store, s))
			later := open(t, cache, s)
			for _, store := range []*Store{store, later} {
				if read := wantRight(t, store, s); read != c.read {
					t.Errorf("%d frames were read from the recording, want %d", read, c.read)
				}
			}
		})
	}
}

func TestFileThatChangedWhileItWasOpenedIsNotKept(t *testing.T) {
	c, s := newCache(t, 1<<30), newShot(t)
	store := c.attach(Opening{Source: s.Source, Began: time.Now().Add(-time.Minute), Pace: new(pace.Gate)})
	defer store.Close()
	store.Fill(t.Context())
	if kept := store.Kept(); len(kept) > 0 {
		t.Errorf("kept %v", kept)
	}
}

func TestCacheKeepsToItsLimitAndToTheFreeSpace(t *testing.T) {
	const file = 12 << 10
	held := func(c *Cache) (bytes int64) {
		for _, f := range c.folders() {
			bytes += f.bytes
		}
		return bytes
	}
	c, old, fresh := newCache(t, 8*file), newShot(t), newShot(t)
	first := open(t, c, old)
	first.Fill(t.Context())
	second := open(t, c, fresh)
	second.Fill(t.Context())
	if read := wantRight(t, second, fresh); held(c) != 8*file || read != 4 || wantRight(t, first, old) != 0 {
		t.Errorf("beside an open recording: %d bytes are held, and %d frames are not", held(c), read)
	}
	first.Close()
	second = open(t, c, fresh)
	second.Fill(t.Context())
	if read := wantRight(t, second, fresh); held(c) != frames*file || read != 0 {
		t.Errorf("in place of a closed one: %d bytes are held, and %d frames are not", held(c), read)
	}

	c = newCache(t, 1<<30)
	c.space = func(string) (machine.Space, error) { return machine.Space{Free: 2<<30 + 6*file - held(c)}, nil }
	open(t, c, old).Fill(t.Context())
	if held(c) != 3*file {
		t.Errorf("on a drive with six frames to spare, %d bytes are held", held(c))
	}
}

func TestTwoWindowsShareACache(t *testing.T) {
	c, s := newCache(t, 1<<30), newShot(t)
	var windows sync.WaitGroup
	for range 2 {
		own, cache := reopen(s.path), New(c.dir, c.limit)
		cache.space = c.space
		store := open(t, cache, own)
		windows.Go(func() {
			store.Fill(t.Context())
			wantRight(t, store, own)
		})
	}
	windows.Wait()
	if folders := c.folders(); len(folders) != 1 {
		t.Errorf("%d folders", len(folders))
	}
}

func TestOnlyDearFramesAreKept(t *testing.T) {
	for codec, want := range map[string]bool{"png": true, "jpeg": true, "lzw": true, "small": true, "raw": false, "packed12": false, "fast": false, "jlx": false} {
		s := newShot(t)
		s.Facts.Codec, s.Facts.Width, s.Facts.Height, s.Facts.Frames = codec, 1024, 1024, 100
		if isDear(s.Source) != want {
			t.Errorf("%s: want %v", codec, want)
		}
	}
}
