package archive

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/testkit/camerafile"
)

// dngFolder has a table that gives one sample for several codes, and lacks the highest.
// It changes from frame to frame by drift.
func dngFolder(bits int, form camerafile.DNG, drift int) (tree, camerafile.Recording) {
	l := frame.Layout{Width: 24, Height: 10, Bits: bits, Pixel: frame.BayerGBRG}
	return numbered(l, 3, "clip_%06d.dng", func(index int, f *frame.Frame) []byte {
		table := make([]int, 1<<bits/3)
		for code := range table {
			table[code] = code/3*7 + index*drift
		}
		form.Tags = camerafile.Tags{50712: table}
		return form.Bytes(f)
	}), recorded(l, 3)
}

var losslessDNG = camerafile.DNG{JPEG: camerafile.LosslessJPEG{Predictor: 6}, TileWidth: 16}

func TestArchiveOfADNGKeepsItsCodes(t *testing.T) {
	for _, bits := range []int{8, 10, 12, 16} {
		for name, form := range map[codec.Name]camerafile.DNG{codec.Fast: {}, codec.Small: losslessDNG} {
			t.Run(fmt.Sprint(bits, name), func(t *testing.T) {
				files, r := dngFolder(bits, form, 0)
				in := opened(t, files.write(t, t.TempDir()))
				first, result := convert(t, in, name)
				if len(result.Shortfalls) > 0 {
					t.Error(result.Shortfalls)
				}
				second, _ := convert(t, opened(t, first), codec.Fast)
				archive := open(t, second).(*jlx2.Reader)
				checkFrames(t, archive, in.Source, upTo(3))
				got, want := must(frame.Read(t.Context(), archive.Stored(), 2)), r.Picture(2)
				for i := range r.Width * r.Height {
					if x, y := i%r.Width, i/r.Width; got.Sample(x, y, 0) != want.Sample(x, y, 0) {
						t.Fatalf("the code at %d, %d is %d, want %d", x, y, got.Sample(x, y, 0), want.Sample(x, y, 0))
					}
				}
				if name == codec.Fast {
					checkRestoresTree(t, second, files)
				}
			})
		}
	}
}

func TestCodesOfSeveralTablesAreRestoredOrSaidToBeLost(t *testing.T) {
	for isCompressed, form := range map[bool]camerafile.DNG{false: {}, true: losslessDNG} {
		files, _ := dngFolder(12, form, 1)
		in := opened(t, files.write(t, t.TempDir()))
		path, result := convert(t, in, codec.Fast)
		checkFrames(t, open(t, path), in.Source, upTo(3))
		if strings.Contains(fmt.Sprint(result.Shortfalls), "left out of the archive: the codes") != isCompressed {
			t.Errorf("compressed: %v; %q", isCompressed, result.Shortfalls)
		}
		if !isCompressed {
			checkRestoresTree(t, path, files)
		}
	}
}

func TestGoldenFileWithATableOfAnySizeStillOpensAndRestores(t *testing.T) {
	files, r := dngFolder(11, camerafile.DNG{}, 0)
	in, path := opened(t, files.write(t, t.TempDir())), filepath.Join("testdata", "codes11"+Extension)
	if _, err := os.Stat(path); err != nil && *addGolden {
		must(Convert(t.Context(), in, path, Options{}))
	}
	archive := open(t, path).(*jlx2.Reader)
	checkFrames(t, archive, in.Source, upTo(3))
	checkRestoresTree(t, path, files)
	if !bytes.Equal(must(frame.Read(t.Context(), archive.Stored(), 1)).Pix, r.Picture(1).Pix) {
		t.Error("the stored samples are not the codes")
	}
}
