package archive

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/fixture"
)

var addGolden = flag.Bool("add-golden", false, "write the golden files that are missing")

// A camera is a scene that lies packed in a file.
type camera struct {
	*fixture.Source
	packing packing.Packing
	data    []byte
}

const cameraHeader = "frame header"

// newCamera returns a camera whose second frame ends in junk.
func newCamera(t *testing.T, stored frame.Layout, p packing.Packing, frames int) *camera {
	c := &camera{Source: scene(stored, frames), packing: p}
	for i := range frames {
		block := make([]byte, p.Size(stored))
		p.Pack(block, must(frame.Read(t.Context(), c.Source, i)))
		if i == 1 {
			block[len(block)-1] ^= 1
		}
		c.data = append(append(c.data, cameraHeader...), block...)
	}
	c.Facts.Files = []string{writeFile(t, "camera.bin", c.data)}
	if p.Companded {
		c.Facts.Bits = packing.LinearBits
	}
	c.Paint = func(index int, f *frame.Frame) error {
		p.Decode(f, must(c.ReadBlock(index, nil)))
		return nil
	}
	return c
}

func (c *camera) Packing() packing.Packing { return c.packing }

func (c *camera) Extent(index int) (packing.Extent, error) {
	size := c.packing.Size(c.Facts.Layout)
	return packing.Extent{Offset: int64(len(cameraHeader) + index*(len(cameraHeader)+size)), Size: size}, nil
}

func (c *camera) ReadBlock(index int, buf []byte) ([]byte, error) {
	e, err := c.Extent(index)
	return append(buf[:0], c.data[e.Offset:][:e.Size]...), err
}

// TestGoldenFilesStillOpenAndRestore holds the formats still. A file in
// testdata never changes; after adding a codec to the list, run the test with
// -add-golden.
func TestGoldenFilesStillOpenAndRestore(t *testing.T) {
	frozen := []codec.Name{codec.JLX, codec.LX2, codec.Fast, codec.Small}
	for _, test := range []struct {
		name    string
		stored  frame.Layout
		packing packing.Packing
	}{
		{"grey8", frame.Layout{Width: 70, Height: 12, Bits: 8, Pixel: frame.Grey}, packing.Packing{Depth: 8, Stride: 72, FlipV: true}},
		{"rgb8", frame.Layout{Width: 9, Height: 6, Bits: 8, Pixel: frame.RGB}, packing.Packing{Depth: 8, BGR: true, Filler: true, FlipH: true}},
		{"codes10", frame.Layout{Width: 34, Height: 10, Bits: 10, Pixel: frame.BayerGBRG}, packing.Packing{Depth: 10, Companded: true, Transpose: true, FlipV: true}},
		{"grey12", frame.Layout{Width: 17, Height: 9, Bits: 12, Pixel: frame.Grey}, packing.Packing{Depth: 16, Shift: 4, BigEndian: true}},
	} {
		for _, name := range frozen {
			path := filepath.Join("testdata", test.name+"-"+string(name)+Extension)
			_, missing := os.Stat(path)
			// A codec that once held such frames may not come to refuse them.
			if _, err := codec.New(name, test.stored, 1); err != nil && missing != nil {
				continue
			}
			t.Run(test.name+" "+string(name), func(t *testing.T) {
				src := newCamera(t, test.stored, test.packing, 4)
				if missing != nil && *addGolden {
					must(Convert(t.Context(), whole(t, src), path, Options{Codec: name}))
				}
				fresh, _ := convert(t, whole(t, src), name)
				for _, path := range []string{path, fresh} {
					checkSame(t, open(t, path), src)
					if name != codec.JLX {
						checkRestores(t, path, src.Facts.Files)
					}
				}
			})
		}
	}
}

func TestGoldenFilesOfVersion3StillOpenAndRestore(t *testing.T) {
	for scheme, bits := range map[packing.Scheme]int{
		packing.Mono10p: 10, packing.Mono12p: 12, packing.Mono10Packed: 10, packing.Mono12Packed: 12, packing.Chronos12: 12,
	} {
		src := newCamera(t, frame.Layout{Width: 7, Height: 3, Bits: bits, Pixel: frame.Grey}, scheme.Packing(), 3)
		path := filepath.Join("testdata", fmt.Sprint("scheme", scheme, Extension))
		if _, err := os.Stat(path); err != nil && *addGolden {
			must(Convert(t.Context(), whole(t, src), path, Options{}))
		}
		fresh, _ := convert(t, whole(t, src), codec.Fast)
		for _, path := range []string{path, fresh} {
			checkSame(t, open(t, path), src)
			checkRestores(t, path, src.Facts.Files)
		}
	}
}

// withEveryFact gives a recording all that version 2 added to the description.
func withEveryFact(info *frame.Info) {
	info.PixelAspect, info.Black, info.White = 1.25, 16, 235
	info.Bursts, info.PlaybackRate = frame.Bursts{First: -1, Length: 2}, true
	info.Omitted, info.Inexact = []string{"the sound track", "1 of 2 channels"}, "floats were multiplied by 200"
	info.Series, info.SeriesCount = 1, 2
}

func TestGoldenFileOfVersion2StillOpensRestoresAndHeals(t *testing.T) {
	files := numbered(frame.Layout{Width: 9, Height: 4, Bits: 8, Pixel: frame.Grey}, 4, "a%d.bmp", func(i int, f *frame.Frame) []byte {
		return [][]byte{bmpFile(f, 0), bmpFile(f, 7), stripsFile(f, true), stripsFile(f, false)}[i]
	})
	files["notes.txt"] = []byte("lens at f/8")
	in, path := opened(t, files.write(t, t.TempDir())), filepath.Join("testdata", "folder-v2"+Extension)
	in.Reopen, in.Stamp = nil, ""
	want := in.Source.Info()
	withEveryFact(want)
	if _, err := os.Stat(path); err != nil && *addGolden {
		must(Convert(t.Context(), in, path, Options{}))
	}
	fresh, _ := convert(t, in, codec.Fast)
	damaged := must(os.ReadFile(path))
	clear(damaged[len(damaged)/2:][:100])
	for _, path := range []string{path, fresh, writeFile(t, "damaged.jlx", damaged)} {
		src := open(t, path)
		checkFrames(t, src, in.Source, upTo(4))
		checkRestoresTree(t, path, files)
		got := src.Info()
		if got.PixelAspect != want.PixelAspect || got.Black != want.Black || got.White != want.White || got.Bursts != want.Bursts ||
			!got.PlaybackRate || !slices.Equal(got.Omitted, want.Omitted) || got.Inexact != want.Inexact ||
			!slices.Contains(got.Metadata, frame.Field{Name: "Series converted", Value: "1 (of 0 to 1)"}) {
			t.Errorf("%s has the facts %+v", path, got)
		}
		for _, caution := range []string{want.Inexact, "the sound track", "burst of 2 frames"} {
			if !strings.Contains(fmt.Sprint(got.Warnings), caution) {
				t.Errorf("%s does not warn of %q: %q", path, caution, got.Warnings)
			}
		}
	}
}
