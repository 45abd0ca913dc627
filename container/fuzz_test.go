package container_test

import (
	"bytes"
	"context"
	"image"
	"image/color/palette"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"runtime/metrics"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	xtiff "golang.org/x/image/tiff"

	"example.org/jlx/container"
	"example.org/jlx/container/internal/avi"
	"example.org/jlx/container/internal/cine"
	"example.org/jlx/container/internal/photron"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/seq"
	"example.org/jlx/container/internal/sequence"
	"example.org/jlx/container/internal/ser"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// fuzzReader checks what a reader promises, whatever it is given: no panic, no
// memory out of proportion to the file, numbers that rise and times that never fall.
func fuzzReader(f *testing.F, prefix string, open func(*storage.File) (frame.Source, error)) {
	for name, v := range variants() {
		if strings.HasPrefix(name, prefix) {
			f.Add(Bytes(v.file))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		before := allocated()
		src, err := open(storage.Memory("fuzz", data))
		if err == nil {
			checkPromises(t, src)
		}
		if used := allocated() - before; used > 16<<20+uint64(len(data))<<16 {
			t.Errorf("%d bytes made it allocate %d", len(data), used)
		}
	})
}

func checkPromises(t *testing.T, src frame.Source) {
	info := src.Info()
	if err := info.Validate(); err != nil || info.Frames < 1 || !(info.Rate >= 0 && info.Rate <= 1e18) {
		t.Fatalf("%d frames at %v: %v", info.Frames, info.Rate, err)
	}
	for i := 1; i < min(info.Frames, 300); i++ {
		if info.Number(i) <= info.Number(i-1) || seconds(info, i) < seconds(info, i-1) || info.Timeline.Exposure(i) < 0 {
			t.Fatalf("frame %d is %d at %v s, after %d at %v s", i, info.Number(i), seconds(info, i), info.Number(i-1), seconds(info, i-1))
		}
	}
	f := frame.New(info.Layout)
	src.Read(context.Background(), []frame.Request{{Frame: f}, {Index: info.Frames / 2, Frame: f}, {Index: info.Frames - 1, Frame: f}})
}

func tiny(bits int, pixel frame.Pixel) Recording { return sized(scene(bits, pixel), 4, 2, 3) }

func FuzzCine(f *testing.F) {
	f.Add(Bytes(Cine{Recording: tiny(10, frame.BayerGBRG), Packed: 10, Rotate: 90, SetupLength: 900}))
	fuzzReader(f, "cine", cine.Open)
}

func FuzzSER(f *testing.F) {
	f.Add(Bytes(SER{Recording: sized(scene(16, frame.Grey), 1, 1, 40)}))
	fuzzReader(f, "SER", func(file *storage.File) (frame.Source, error) { return ser.Open(file, nil) })
}

func FuzzSeq(f *testing.F) {
	f.Add(Bytes(Seq{Recording: tiny(8, frame.Grey), JPEG: true}))
	f.Add(Bytes(Seq{Recording: sized(scene(8, frame.Grey), 1, 1, 90), Version: 3}))
	fuzzReader(f, "seq", func(file *storage.File) (frame.Source, error) { return seq.Open(context.Background(), file) })
}

func FuzzAVI(f *testing.F) {
	f.Add(Bytes(AVI{Recording: tiny(8, frame.RGB), PerRIFF: 2, Dropped: []int{1}}))
	fuzzReader(f, "AVI", func(file *storage.File) (frame.Source, error) { return avi.Open(context.Background(), file, 0) })
}

func FuzzTIFF(f *testing.F) {
	addImages(f, func(w io.Writer, img image.Image) error {
		return xtiff.Encode(w, img, &xtiff.Options{Compression: xtiff.Deflate})
	})
	for _, tags := range []map[int][]int{{259: {5}, 317: {2}}, {259: {32773}}, {322: {4}, 323: {2}}, {284: {2}, 278: {1}}} {
		f.Add(Bytes(TIFF{Recording: tiny(8, frame.RGB), Description: exportTag, Tags: func(int) map[int][]int { return tags }}))
	}
	f.Add([]byte("II+\x00\x08\x00\x00\x00\x10\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00" + strings.Repeat("\x00\x01\x03\x00", 8)))
	small := tiny(8, frame.Grey).Picture(0)
	for _, pages := range []Pages{
		{rowOf[float32](0.5, 2), rowOf[float32](1, -1)}, {oldLZWPage(small)}, {dngOf(small, Tags{274: 6, 51044: []float64{24}}, Tags{50712: []int{1, 2}, 50714: 1})},
		{DNG{JPEG: LosslessJPEG{Predictor: 6}, TileWidth: 2, Paired: true, Tags: Tags{50712: []int{1, 1, 9}}}.Page(tiny(12, frame.BayerGBRG).Picture(0))},
		{DNG{JPEG: LosslessJPEG{Predictor: 1, Components: 2, RestartRows: 1}}.Page(small)},
		{{Tags: PageOf(small, Tags{259: 7}).Tags, Strip: jpegOf(greyImage(small), 0xfe, nil)}},
		{{Tags: Tags{256: 2, 257: 2, 258: 32, 259: 50000, 317: 3, 339: 3}, Strip: []byte("\x28\xb5\x2f\xfd\x20\x10\x83\x00\x00\x01")}},
		described("ImageJ=1\nimages=4\nchannels=2\nframes=2\nfinterval=1\ntunit=\\u00B5s\nunit=um", counting(4)),
		described(`{"shape":[2,2,1,1],"axes":"TCYX"}`, counting(4)),
		described(ome(omeImage(`SizeC="2" SizeT="2" TimeIncrement="1"`, `<Channel/><TiffData PlaneCount="4"/><Plane DeltaT="1"/><Plane TheT="1" DeltaT="2"/>`)), counting(4)),
	} {
		f.Add(tiffOf(pages...))
	}
	for _, listed := range []int{0, 3} {
		f.Add(microManager(listed, acquired{0, 0, 0}, acquired{1, 1, 0}, acquired{0, 0, 2}))
	}
	fuzzReader(f, "TIFF", func(file *storage.File) (frame.Source, error) {
		return tiff.Open(context.Background(), file, picture.Options{})
	})
}

func FuzzPhotron(f *testing.F) {
	p := photronOf(tiny(12, frame.Grey))
	f.Add(Bytes(p))
	p.XML, p.Packed = true, true
	f.Add(Bytes(p))
	pixels := make([]byte, 500)
	fuzzReader(f, "Photron", func(file *storage.File) (frame.Source, error) {
		header, err := photron.Parse(file)
		if err != nil {
			return nil, err
		}
		return header.OpenMRAW(storage.Memory("fuzz.mraw", pixels))
	})
}

func FuzzImage(f *testing.F) {
	addImages(f, png.Encode)
	addImages(f, bmp.Encode)
	addImages(f, func(w io.Writer, img image.Image) error { return jpeg.Encode(w, img, nil) })
	f.Add([]byte("P5 2 1 4095\n\x01\x02\x03\x04"))
	f.Add([]byte("P3\n#\n1 1 9\n1 2 3"))
	small := greyImage(tiny(8, frame.Grey).Picture(0))
	for _, data := range [][]byte{
		animationOf(true, randomPatches(4)...), append(dot(1), dot(2)...), bytes.Repeat(jpegOf(small, 0xe1, append([]byte("Exif\x00\x00"), exifOf(6)...)), 2),
		bmpOf(2, 16, 3, []uint32{0xf00, 0xf0, 0xf}, []byte{1, 2, 3, 4}), bmpOf(6, 4, 2, []uint32{1, 2}, []byte{3, 0x12, 0, 3, 0x32, 0x10, 0, 2, 1, 0, 0, 1}),
	} {
		f.Add(data)
	}
	fuzzReader(f, "image", func(file *storage.File) (frame.Source, error) {
		return sequence.OpenImage(context.Background(), file, picture.Options{})
	})
}

// FuzzFolder gives each name one of a few files: a frame, stacks, and one that is cut.
func FuzzFolder(f *testing.F) {
	files := [][]byte{
		dot(1), tiffOf(counting(2)...), tiffOf(described("ImageJ=1\nimages=4\nchannels=2\nframes=2\nfinterval=1", counting(4))...), nil,
		tiffOf(described("ImageJ=1\nimages=3\nfinterval=1", counting(2))...), microManager(2, acquired{0, 0, 0}, acquired{0, 0, 2}),
		tiffOf(described(ome(omeImage(`SizeT="1"`, `<TiffData/><Plane DeltaT="1"/>`)), dots(1))...), tiffOf(described(exportTag(0), dots(1))...),
	}
	f.Add("run run_1 run_3 cam1 cam2", []byte{1, 4, 1, 2, 3}, uint8(0))
	f.Add("t0.5_0 t0.5_1 t1_0 t1_1 a_MMStack a_MMStack_1", []byte{0, 6, 7, 0, 5, 5}, uint8(1))
	f.Fuzz(func(t *testing.T, names string, contents []byte, series uint8) {
		dir := t.TempDir()
		for i, name := range strings.Fields(names) {
			if i < min(len(contents), 16) {
				// A name that the system refuses is just one fewer.
				_ = os.WriteFile(filepath.Join(dir, filepath.Base(name)+".tif"), files[int(contents[i])%len(files)], 0o666)
			}
		}
		if src, err := container.OpenWith(t.Context(), dir, container.Options{Series: int(series % 4)}); err == nil {
			checkPromises(t, src)
			src.Close()
		}
	})
}

func addImages(f *testing.F, encode func(io.Writer, image.Image) error) {
	box := image.Rect(0, 0, 5, 3)
	for _, img := range []image.Image{image.NewGray(box), image.NewGray16(box), image.NewNRGBA(box), image.NewRGBA64(box), image.NewPaletted(box, palette.Plan9[:4])} {
		var coded bytes.Buffer
		must(f, encode(&coded, img))
		f.Add(coded.Bytes())
	}
}
