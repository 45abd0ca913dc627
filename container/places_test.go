package container_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// placedFrames returns the number of frames that have a place, and checks that
// each lies there.
func placedFrames(t *testing.T, src frame.Source) (placed int) {
	t.Helper()
	for i := range src.Info().Frames {
		place, err := src.(packing.Scatterer).Place(i)
		must(t, err)
		if len(place.Pieces) == 0 {
			continue
		}
		placed++
		file, err := os.ReadFile(src.Info().Files[place.Pieces[0].File])
		must(t, err)
		var stored []byte
		for _, piece := range place.Pieces {
			stored = append(stored, file[piece.Offset:][:piece.Size]...)
		}
		f := asStored(read(t, src, i), place)
		packed := make([]byte, place.Packing.Size(f.Layout))
		equal(t, "stored size", len(stored), len(packed))
		place.Packing.Pack(packed, f)

		// Padding may hold anything, so only the bits that a white picture sets count.
		used := make([]byte, len(packed))
		copy(f.Pix, bytes.Repeat([]byte{0xff}, len(f.Pix)))
		place.Packing.Pack(used, f)
		for at := range packed {
			if (packed[at]^stored[at])&used[at] != 0 {
				t.Fatalf("frame %d differs from its place at byte %d", i, at)
			}
		}
	}
	return placed
}

func asStored(f *frame.Frame, place packing.Place) *frame.Frame {
	l := f.Layout
	if place.GreyAsRGB {
		l.Pixel = frame.RGB
	}
	var flipped uint16
	if place.Inverted {
		flipped = 1<<place.Packing.Depth - 1
	}
	stored := frame.New(l)
	for y := range l.Height {
		for x := range l.Width {
			for c := range l.Channels() {
				stored.SetSample(x, y, c, f.Sample(x, y, c%f.Channels())^flipped)
			}
		}
	}
	return stored
}

func withTags(r Recording, tags map[int][]int) TIFF {
	return TIFF{Recording: r, Tags: func(int) map[int][]int { return tags }}
}

func TestUncompressedPagesLieAtTheirPlaces(t *testing.T) {
	for _, bits := range []int{4, 8, 10, 12, 14, 16} {
		r := sized(scene(bits, frame.Grey), 35, 10, 5)
		for name, file := range map[string]TIFF{"plain": {Recording: r}, "ImageJ": imageJStack(r, ""), "white is zero": withTags(r, map[int][]int{262: {0}})} {
			t.Run(fmt.Sprint(bits, " ", name), func(t *testing.T) { equal(t, "placed", placedFrames(t, open(t, save(t, file))), 5) })
		}
	}
	plain := save(t, TIFF{Recording: scene(16, frame.RGB)})
	for options, placed := range map[string]int{"-B -r 3": 5, "-8": 5, "-c lzw": 0, "-t -w 16 -l 16": 0} {
		path := temp(t, "stack")
		run(t, nil, "tiffcp", append(strings.Fields(options), plain, path)...)
		equal(t, options, placedFrames(t, open(t, path)), placed)
	}
}

func TestUncompressedImagesLieAtTheirPlaces(t *testing.T) {
	grey8, grey16, rgb8 := scene(8, frame.Grey), scene(16, frame.Grey), scene(8, frame.RGB)
	for _, c := range []struct {
		kind   string
		r      Recording
		placed int
	}{
		{"bmp gray", grey8, 5}, {"bmp bgr24", rgb8, 5}, {"bmp bgra", rgb8, 5}, {"bmp bgr24", grey8, 5}, {"bmp rgb8", rgb8, 0},
		{"pgm gray16be", grey16, 5}, {"ppm rgb24", rgb8, 5}, {"ppm rgb24", grey8, 5}, {"png gray", grey8, 0},
	} {
		t.Run(fmt.Sprint(c.kind, " of ", c.r.Pixel), func(t *testing.T) {
			t.Parallel()
			extension, format, _ := strings.Cut(c.kind, " ")
			c.r.Width = 35
			equal(t, "placed", placedFrames(t, open(t, filepath.Dir(encode(t, c.r, "f%d."+extension, "-pix_fmt", format)))), c.placed)
		})
	}
}

func TestImagesBesideAHeaderLieAtTheirPlaces(t *testing.T) {
	dir, p := folderOf(t, "shot1.pgm", "shot2.pgm"), photronOf(sized(scene(8, frame.Grey), 1, 1, 2))
	p.FileFormat = "Tiff"
	equal(t, "placed", placedFrames(t, open(t, Save(t, filepath.Join(dir, "shot.cih"), p))), 2)
}

func TestRealScenesLieAtTheirPlaces(t *testing.T) {
	fixture.SkipUnderRace(t)
	eachReal(t, "footage", func(t *testing.T, src frame.Source, want expected) {
		if placed := placedFrames(t, src); src.Info().Codec == "raw" {
			equal(t, "placed", placed, want.Frames)
		}
	})
}
