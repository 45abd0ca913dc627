package ffmpeg

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestOneBesideThisProgramComesBeforeThePath(t *testing.T) {
	// A name of its own keeps an installed ffmpeg out of the test.
	const program Program = "jlx-test-ffmpeg"
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	onPath := t.TempDir()
	t.Setenv("PATH", onPath)
	if _, err := program.Find(); !errors.Is(err, ErrMissing) || !strings.Contains(err.Error(), "install ffmpeg") {
		t.Errorf("with none installed: %v", err)
	}
	for _, folder := range []string{onPath, filepath.Dir(self)} {
		want := filepath.Join(folder, string(program))
		if runtime.GOOS == "windows" {
			want += ".exe"
		}
		if err := os.WriteFile(want, nil, 0o700); err != nil {
			t.Fatal(err)
		}
		defer os.Remove(want)
		if got, err := program.Find(); got != want {
			t.Errorf("found %q (%v), want %s", got, err, want)
		}
	}
}
