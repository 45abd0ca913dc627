package archive

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/codec"
	"example.org/jlx/container"
	"example.org/jlx/frame"
	"example.org/jlx/internal/format/jlx2"
	"example.org/jlx/internal/format/packing"
	"example.org/jlx/internal/testkit/camerafile"
)

func TestCameraFilesAreRestoredByteForByte(t *testing.T) {
	deep := func(bits int, pixel frame.Pixel) camerafile.Recording {
		return recorded(frame.Layout{Width: 12, Height: 6, Bits: bits, Pixel: pixel}, 5)
	}
	grey := serFile(grey8, 5)
	everyCode := recorded(frame.Layout{Width: 32, Height: 32, Bits: 10, Pixel: frame.Grey}, 2)
	everyCode.Paint = func(index int, f *frame.Frame) {
		for i := range f.Pix16() {
			f.Pix16()[i] = uint16(i ^ index)
		}
	}
	for name, data := range map[string][]byte{
		"SER":                     grey,
		"SER, cut":                grey[:len(grey)-100],
		"SER, long tail":          slices.Concat(grey, bytes.Repeat([]byte("more than a chunk "), 70_000)),
		"SER, big-endian mosaic":  camerafile.Bytes(camerafile.SER{Recording: deep(12, frame.BayerGRBG), BigEndian: true, Flag: true}),
		"SER, unfinished BGR":     camerafile.Bytes(camerafile.SER{Recording: deep(16, frame.RGB), BGR: true, Unfinished: true}),
		"cine, every 10-bit code": camerafile.Bytes(camerafile.Cine{Recording: everyCode, Packed: 10}),
		"cine, packed and turned": camerafile.Bytes(camerafile.Cine{Recording: deep(12, frame.BayerGBRG), Packed: 12, Rotate: 90, FlipH: true}),
		"cine, padded RGB":        camerafile.Bytes(camerafile.Cine{Recording: deep(8, frame.RGB), RowPadding: 4}),
		"seq":                     camerafile.Bytes(camerafile.Seq{Recording: deep(12, frame.Grey)}),
		"seq, JPEG":               camerafile.Bytes(camerafile.Seq{Recording: deep(8, frame.Grey), JPEG: true}),
		"AVI, dropped frames":     camerafile.Bytes(camerafile.AVI{Recording: deep(8, frame.RGB), Filler: true, Dropped: []int{2}, PerRIFF: 2}),
	} {
		t.Run(name, func(t *testing.T) {
			original := writeFile(t, "né.bin", data)
			src := open(t, original)
			path, result := convert(t, whole(t, src), codec.Fast)
			checkSame(t, open(t, path), src)
			checkRestores(t, path, []string{original})
			if want := "restores né.bin byte for byte"; !strings.HasPrefix(result.Promise(), want) || result.Before != int64(len(data)) {
				t.Errorf("got %+v", result)
			}
		})
	}
}

func TestArchiveStillRestoresInAnotherCodec(t *testing.T) {
	original := writeFile(t, "a.raw", append(rawSamples(t, scene(grey8, 4)), "odd tail"...))
	src := must(container.OpenWith(t.Context(), original, container.Options{Width: grey8.Width, Height: grey8.Height}))
	defer src.Close()
	first, _ := convert(t, whole(t, src), codec.LX2)
	second, _ := convert(t, whole(t, open(t, first)), codec.Fast)
	checkSame(t, open(t, second), src)
	checkRestores(t, second, []string{original})
}

// misplaced says that its frames lie where they do not.
type misplaced struct {
	packing.Source
	at []int
}

func (m misplaced) Extent(index int) (packing.Extent, error) {
	e, err := m.Source.Extent(0)
	e.Offset += int64(m.at[index])
	return e, err
}

func TestFramesInAnyOrderOrOverlappingAreRestored(t *testing.T) {
	original := writeFile(t, "a.ser", serFile(grey8, 4))
	size := grey8.Size()
	for _, at := range [][]int{{3 * size, 2 * size, size, 0}, {0, 10, size + 5, 3 * size}, {0, 99 * size, -999, 3 * size}} {
		in := opened(t, original)
		in.Source = misplaced{in.Source.(packing.Source), at}
		path, _ := convert(t, in, codec.Fast)
		checkRestores(t, path, []string{original})
	}
}

// archiveNaming returns an archive whose originals have these names.
func archiveNaming(t *testing.T, names ...string) frame.Source {
	d := jlx2.Description{Layout: grey8, Codec: codec.Fast}
	for _, name := range names {
		d.Originals = append(d.Originals, jlx2.Original{Name: name, Size: 4})
	}
	out := must(os.Create(filepath.Join(t.TempDir(), "a.jlx")))
	w := must(jlx2.NewWriter(out, &d))
	block := must(must(d.NewCodec()).Encode(t.Context(), nil, frame.New(grey8).Pix, nil))
	check(t, errors.Join(w.WriteFrame(jlx2.Stamp{}, 0, block), w.NewScriptBuilder(zeros{}).Finish(t.Context()), w.Finish(), out.Close()))
	return open(t, out.Name())
}

// zeros are blank originals.
type zeros struct{}

func (zeros) Fill(buf []byte, _ int, _ int64) error { clear(buf); return nil }
func (zeros) Stored(int, []byte)                    {}

func TestStoredNamesCannotLeadOutOfTheFolder(t *testing.T) {
	outer := t.TempDir()
	names := []string{"../up", "..", ".", "", filepath.Join(outer, "absolute"), `..\back`, "a/../../b", "bell\a\x1b[2J", "nul\x00"}
	out := filepath.Join(outer, "out") + string(filepath.Separator)
	paths, err := Restore(t.Context(), newScheduler(t, 1), archiveNaming(t, names...), out, Options{})
	check(t, err)
	if len(must(os.ReadDir(outer))) != 1 || len(must(os.ReadDir(out))) != len(names) || strings.ContainsAny(strings.Join(paths, ""), "\a\x1b\x00") {
		t.Errorf("wrote %q", paths)
	}
}

func TestPairTakesTheStemThatTheUserChose(t *testing.T) {
	for _, test := range []struct {
		names []string
		out   string
		want  []string
	}{
		{[]string{"a.cine"}, "b", []string{"b"}},
		{[]string{"a.cihx", "a.mraw"}, "b.cihx", []string{"b.cihx", "b.mraw"}},
		{[]string{"a.cihx", "a.mraw"}, "b.MRAW", []string{"b.cihx", "b.MRAW"}},
		{[]string{"a.cihx", "a.mraw"}, "b", []string{"b/a.cihx", "b/a.mraw"}},
		{[]string{"a.mraw", "a.cihx"}, "b.cih", []string{"b.mraw", "b.cih"}},
		{[]string{"a.avi", "a.cih"}, "b.mraw", nil},
		{[]string{"a.cihx", "a.sh"}, "b.cihx", nil},
		{[]string{"a.cihx", "A.cihx"}, "b/", nil},
	} {
		folder := t.TempDir()
		paths, _ := Restore(t.Context(), newScheduler(t, 1), archiveNaming(t, test.names...), folder+"/"+test.out, Options{})
		if !slices.EqualFunc(paths, test.want, func(got, want string) bool { return filepath.Clean(got) == filepath.Join(folder, want) }) {
			t.Errorf("%q to %s: wrote %q, want %q", test.names, test.out, paths, test.want)
		}
	}
}

func TestArchiveWithoutAnOriginalSaysSo(t *testing.T) {
	path, _ := convert(t, whole(t, scene(grey8, 2)), codec.Fast)
	if _, err := Restore(t.Context(), newScheduler(t, 1), open(t, path), t.TempDir(), Options{}); err == nil || !strings.Contains(err.Error(), "no original") {
		t.Errorf("got %v", err)
	}
}
