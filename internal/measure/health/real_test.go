//go:build !race

package health

import (
	"path/filepath"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/internal/testkit/fixture"
)

func TestRealRecordingsAreSound(t *testing.T) {
	paths, _ := filepath.Glob(fixture.Shared(t, "footage", "*_*"))
	for _, pattern := range []string{"cine/*.cine", "photron/[bd]*.cih*", "seq/*.seq"} {
		files, _ := filepath.Glob(fixture.Shared(t, "formats", pattern))
		paths = append(paths, files...)
	}
	// The mean of this one alternates between about 1,091 and 1,106, and every
	// sample of its last frame is 4,048.
	faults := map[string]string{"data_small_cine.cine": "flicker 14-230, saturated 234-234"}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			src, err := container.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { src.Close() })
			if got := check(t, src); got != faults[filepath.Base(path)] {
				t.Errorf("got %q", got)
			}
		})
	}
}
