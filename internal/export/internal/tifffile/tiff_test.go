package tifffile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/export/internal/scene"
	"example.org/jlx/internal/testkit/fixture"
)

const readStack = `
import sys, tifffile
for path in sys.argv[1:]:
    with tifffile.TiffFile(path) as t:
        last, (above, below) = t.pages[-1], t.pages[0].tags["XResolution"].value
        print(t.is_bigtiff, len(t.pages), t.series[0].shape, t.series[0].axes, t.imagej_metadata.get("finterval"),
              round(above / below, 6), last.description.splitlines()[-1], last.asarray().flat[-1])
`

// write leaves all samples but the last as a hole in the file.
func write(t *testing.T, s Stack) string {
	s.Describe = func(page int) string { return fmt.Sprintf("page=%d\n", page) }
	path := filepath.Join(t.TempDir(), "stack.tif")
	f, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	last := []byte{7, 1}[:s.Layout.SampleBytes()]
	_, _ = f.Write(s.Head())
	_, _ = f.Seek(int64(s.Pages*s.Layout.Size()-len(last)), io.SeekCurrent)
	_, _ = f.Write(last)
	if err := s.WriteTail(f); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTifffileReadsStacks(t *testing.T) {
	cases := []struct {
		Stack
		want string
	}{
		{Stack{Layout: frame.Layout{Width: 3, Height: 5, Bits: 8, Pixel: frame.Grey}, Pages: 3}, "False 3 (3, 5, 3) TYX None 1.0 page=2 7"},
		{Stack{Layout: frame.Layout{Width: 6, Height: 5, Bits: 12, Pixel: frame.Grey}, Pages: 1, Rate: 20000, MetresPerPixel: 40e-6}, "False 1 (5, 6) YX 5e-05 25.0 page=0 263"},
		{Stack{Layout: frame.Layout{Width: 7, Height: 5, Bits: 16, Pixel: frame.RGB}, Pages: 2, Rate: 4}, "False 2 (2, 5, 7, 3) TYXS 0.25 1.0 page=1 263"},
		{Stack{Layout: frame.Layout{Width: 2048, Height: 1024, Bits: 16, Pixel: frame.Grey}, Pages: 1100, Rate: 1000}, "True 1100 (1100, 1024, 2048) TYX 0.001 1.0 page=1099 263"},
	}
	args := []string{"-c", readStack}
	for _, c := range cases {
		args = append(args, write(t, c.Stack))
	}
	out, err := fixture.Command(t, scene.Python(t, "tifffile"), args...).CombinedOutput()
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(lines) != len(cases) {
		t.Fatalf("%v: %s", err, out)
	}
	for i, c := range cases {
		if lines[i] != c.want {
			t.Errorf("tifffile read %s, want %s", lines[i], c.want)
		}
	}
}
