//go:build !race

package archive

import (
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/internal/testkit/fixture"
)

func TestRealRecordingsSurviveEachCodecAndAreRestored(t *testing.T) {
	for _, group := range []struct {
		pattern    string
		restorable bool
	}{
		{"footage/*_*x*", false},
		{"formats/tiff/[^i]*", false},
		{"formats/tiff/imagej_stack.tif", true},
		{"formats/cine/*.cine", true},
		{"formats/photron/*.mraw", true},
		{"formats/seq/*.seq", true},
		{"formats/avi/*.avi", true},
	} {
		paths := must(filepath.Glob(fixture.Shared(t, group.pattern)))
		if len(paths) == 0 {
			t.Fatalf("nothing matches %s", group.pattern)
		}
		for _, path := range paths {
			if pixels, ok := strings.CutSuffix(path, ".mraw"); ok {
				path = must(filepath.Glob(pixels + ".cih*"))[0]
			}
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				src := open(t, path)
				for _, name := range CodecsFor(src.Info().Layout) {
					archive, result := convert(t, whole(t, src), name)
					checkSame(t, open(t, archive), src)
					if group.restorable && name != codec.JLX || len(result.Originals) > 0 {
						checkRestores(t, archive, src.Info().Files)
					}
				}
			})
		}
	}
}
