package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"example.org/jlx/frame"
	"example.org/jlx/internal/testkit/fixture"
)

func TestViewedVideoFillsTheDiskCacheAndIsThenServedFromIt(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", dir)
	t.Setenv("XDG_CONFIG_HOME", dir)
	path := filepath.Join(dir, "shot.mp4")
	if err := fixture.Command(t, "ffmpeg", "-f", "lavfi", "-i", "testsrc2=s=640x360", "-frames:v", "100", "-g", "30", "-pix_fmt", "yuv420p", path).Run(); err != nil {
		t.Skip("needs ffmpeg")
	}
	// A file that is still being written is not kept.
	time.Sleep(50 * time.Millisecond)
	ctx, cancel := context.WithTimeout(t.Context(), fixture.Timeout)
	defer cancel()
	view := func() *Workspace {
		w := New(Config{CacheDir: filepath.Join(dir, "frames"), CacheLimit: 1 << 30})
		t.Cleanup(w.Close)
		w.NewSurveyor(func() {})
		w.Open(Request{Name: path}, func(_ *Recording, err error) {
			if err != nil {
				t.Fatal(err)
			}
		})
		whole := func() bool { return w.Leader != nil && slices.Equal(w.Leader.OnDisk(), []frame.Range{{Last: 99}}) }
		if err := w.RunUntil(ctx, whole); err != nil {
			t.Fatal(err)
		}
		return w
	}
	want, err := frame.Read(ctx, view().Leader.Streams().Source, 77)
	if err != nil {
		t.Fatal(err)
	}
	w := view()
	w.Leader.Streams().Source.Close()
	got, err := frame.Read(ctx, w.Leader.Streams().frames(), 77)
	if err != nil || !slices.Equal(got.Pix, want.Pix) {
		t.Errorf("with no decoder, frame 77 is another picture: %v", err)
	}
	w.ToggleDiskCache()
	if kept := w.Leader.OnDisk(); len(kept) > 0 || !w.Settings.NoDiskCache {
		t.Errorf("switched off, it has %v", kept)
	}
}
