//go:build !race

package health

import (
	"path/filepath"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/internal/testkit/fixture"
)

func TestRealRecordingsAreSound(t *testing.T) {
	var paths []string
	for _, pattern := range []string{"footage/*_*", "formats/cine/*.cine", "formats/photron/[bd]*.cih*", "formats/seq/*.seq"} {
		files, _ := filepath.Glob(fixture.Shared(t, pattern))
		if len(files) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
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
