//go:build !race

package health

import (
	"path/filepath"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/internal/fixture"
)

func TestRealRecordingsAreSound(t *testing.T) {
	paths, _ := filepath.Glob(fixture.Shared(t, "footage", "*_*"))
	for _, pattern := range []string{"cine/*.cine", "photron/*.cih*", "seq/*.seq"} {
		files, _ := filepath.Glob(fixture.Shared(t, "formats", pattern))
		paths = append(paths, files...)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			src, err := container.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { src.Close() })
			if got := check(t, src); got != "" {
				t.Error(got)
			}
		})
	}
}
