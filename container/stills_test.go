package container_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

func pngChunk(kind string, fields ...any) []byte {
	body := []byte(kind)
	for _, f := range fields {
		body, _ = binary.Append(body, binary.BigEndian, f)
	}
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}

// The sizes of a PNG's signature with its header, and of its last chunk.
const pngStart, pngEnd = 33, 12

func pngOf(img image.Image, chunk []byte) []byte {
	var coded bytes.Buffer
	png.Encode(&coded, img)
	return slices.Insert(coded.Bytes(), pngStart, chunk...)
}

func jpegOf(img image.Image, marker byte, segment []byte) []byte {
	var coded bytes.Buffer
	jpeg.Encode(&coded, img, &jpeg.Options{Quality: 100})
	return slices.Insert(coded.Bytes(), 2, append(binary.BigEndian.AppendUint16([]byte{0xff, marker}, uint16(len(segment)+2)), segment...)...)
}

func greyImage(f *frame.Frame) *image.Gray {
	return &image.Gray{Pix: f.Pix, Stride: f.Width, Rect: image.Rect(0, 0, f.Width, f.Height)}
}

func exifOf(orientation int) []byte {
	return append([]byte("II*\x00\x08\x00\x00\x00"), Tags{274: orientation}.Directory(8, 0)...)
}

func TestEveryOrientationGivesTheUprightPicture(t *testing.T) {
	stored := frame.New(frame.Layout{Width: 3, Height: 2, Bits: 8, Pixel: frame.Grey})
	copy(stored.Pix, "\x10\x20\x30\x40\x50\x60")
	for orientation, want := range []string{1: "3 102030405060", "3 302010605040", "3 605040302010", "3 405060102030", "2 104020503060", "2 401050206030", "2 603050204010", "2 306020501040"} {
		if want == "" {
			continue
		}
		exif := exifOf(orientation)
		late := pngOf(greyImage(stored), nil)
		for name, data := range map[string][]byte{
			"TIFF": tiffOf(PageOf(stored, Tags{274: orientation})), "PNG": pngOf(greyImage(stored), pngChunk("eXIf", exif)),
			"PNG of ImageMagick": pngOf(greyImage(stored), pngChunk("orNT", byte(orientation))),
			"PNG with Exif last": slices.Insert(late, len(late)-pngEnd, pngChunk("eXIf", exif)...),
			"JPEG":               jpegOf(greyImage(stored), 0xe1, append([]byte("Exif\x00\x00"), exif...)),
		} {
			path := write(t, temp(t, "f1.dat"), data)
			for _, src := range []frame.Source{open(t, path), open(t, filepath.Dir(path))} {
				f := read(t, src, 0)
				for i := range f.Pix {
					f.Pix[i] = (f.Pix[i] + 8) &^ 15
				}
				equal(t, fmt.Sprint(name, " at ", orientation), fmt.Sprintf("%d %x", f.Width, f.Pix), want)
				equal(t, "placed", placedFrames(t, src) == 1, name == "TIFF")
				wantNoWarning(t, src.Info())
			}
		}
		// The one red sample of this mosaic is the second.
		mosaic := read(t, open(t, savePages(t, dngOf(stored, Tags{274: orientation}, nil))), 0)
		x, y := mosaic.Pixel.Red()
		equal(t, "red", mosaic.Sample(x, y, 0), 0x20)
	}
}

// bmpOf returns a top-down bitmap of one row; extra is its masks or palette.
func bmpOf(width, depth, compression int, extra []uint32, row []byte) []byte {
	le, start := binary.LittleEndian, 54+4*len(extra)
	data, _ := binary.Append([]byte("BM"), le, []int32{0, 0, int32(start), 40, int32(width), -1, int32(1 | depth<<16), int32(compression), 0, 0, 0, 0, 0})
	data, _ = binary.Append(data, le, extra)
	return append(append(data, row...), make([]byte, -len(row)&3)...)
}

func TestCredibleAspectIsTakenAndTold(t *testing.T) {
	f := scene(8, frame.Grey).Picture(0)
	tiff := func(across, down float64, more Tags) []byte {
		page := PageOf(f, more)
		page.Tags[282], page.Tags[283] = []float64{across}, []float64{down}
		return tiffOf(page)
	}
	bmp := func(across, down uint32) []byte {
		data := bmpOf(1, 24, 0, nil, []byte{1, 1, 1})
		binary.Encode(data[38:], binary.LittleEndian, []uint32{across, down})
		return data
	}
	physical := ome(`<Image><Pixels SizeX="36" SizeY="10" PhysicalSizeX="0.5" PhysicalSizeY="2000" PhysicalSizeYUnit="nm"/></Image>`)
	for name, c := range map[string]struct {
		data    []byte
		aspect  float64
		warning string
	}{
		"TIFF":               {tiff(300, 600, nil), 2, "2 times as wide"},
		"TIFF, turned":       {tiff(300, 600, Tags{274: 6}), 0.5, "0.5 times"},
		"TIFF, absurd":       {tiff(1, 72, nil), 1, "not credible"},
		"TIFF, none":         {tiff(0, 72, nil), 1, ""},
		"TIFF, its own size": {tiff(36, 10, nil), 1, ""},
		"ImageJ":             {tiff(1, 8, Tags{270: "ImageJ=1\nunit=um"}), 8, "8 times"},
		"ImageJ, two units":  {tiff(1, 2, Tags{270: "ImageJ=1\nunit=cm\nyunit=mm"}), 20, "20 times"},
		"ImageJ, kymograph":  {tiff(1, 2, Tags{270: "ImageJ=1\nunit=um\nyunit=sec"}), 1, ""},
		"OME":                {tiff(1, 1, Tags{270: physical}), 0.25, "0.25 times"},
		"PNG":                {pngOf(greyImage(f), pngChunk("pHYs", []uint32{2000, 1000}, byte(1))), 0.5, "0.5 times"},
		"JFIF":               {jpegOf(greyImage(f), 0xe0, []byte("JFIF\x00\x01\x02\x01\x00\x48\x00\x90\x00\x00")), 2, "2 times"},
		"BMP":                {bmp(1000, 1500), 1.5, "1.5 times"},
		"BMP, rounded":       {bmp(2834, 2835), 1, ""},
	} {
		t.Run(name, func(t *testing.T) {
			info := open(t, folderWith(t, map[string][]byte{"1.dat": c.data, "2.dat": c.data})).Info()
			near(t, "aspect", info.Aspect(), c.aspect, 1e-9)
			if c.warning == "" {
				wantNoWarning(t, info)
			} else {
				wantWarning(t, info, c.warning)
			}
		})
	}
	for _, name := range []string{"f%d.png", "f%d.jpg"} {
		near(t, "from ffmpeg", open(t, filepath.Dir(encode(t, scene(8, frame.RGB), name, "-vf", "setsar=4/3"))).Info().Aspect(), 4.0/3, 1e-9)
	}
}

func TestBitmapsOfEveryCodingGiveTheirSamples(t *testing.T) {
	ramp := []uint32{0, 0x101010, 0x202020, 0x303030}
	for name, c := range map[string]struct {
		data    []byte
		samples string
	}{
		"555":         {bmpOf(2, 16, 0, nil, []byte{0x1f, 0x00, 0x20, 0x40}), "[0 0 255 132 8 0]"},
		"565":         {bmpOf(2, 16, 3, []uint32{0xf800, 0x07e0, 0x1f}, []byte{0xe0, 0x07, 0x21, 0x80}), "[0 255 0 132 4 8]"},
		"red first":   {bmpOf(1, 32, 3, []uint32{0xff, 0xff00, 0xff0000}, []byte{1, 2, 3, 0}), "[1 2 3]"},
		"alpha first": {bmpOf(1, 32, 3, []uint32{0xff000000, 0xff0000, 0xff00}, []byte{255, 3, 2, 1}), "[1 2 3]"},
		"10 bits":     {bmpOf(1, 32, 3, []uint32{0x3ff00000, 0xffc00, 0x3ff}, []byte{0x01, 0x08, 0xf0, 0x3f}), "[1023 2 1]"},
		"16-bit grey": {bmpOf(1, 16, 3, []uint32{0xffff, 0xffff, 0xffff}, []byte{0x34, 0x12}), "[4660]"},
		"runs of 8":   {bmpOf(7, 8, 1, ramp, []byte{2, 3, 0, 3, 1, 2, 1, 0, 0, 2, 1, 0, 2, 2, 0, 1}), "[48 48 16 32 16 0 32]"},
		"runs of 4":   {bmpOf(6, 4, 2, ramp, []byte{3, 0x12, 0, 3, 0x32, 0x10, 0, 0}), "[16 32 16 48 32 16]"},
	} {
		src := openBytes(t, c.data)
		equal(t, name, fmt.Sprint(samplesOf(t, src)), c.samples)
		equal(t, "placed", placedFrames(t, src), 0)
		wantNoWarning(t, src.Info())
	}
	for _, format := range []string{"rgb565le", "rgb555le"} {
		src := open(t, encode(t, sized(scene(8, frame.RGB), 35, 10, 1), "f.bmp", "-pix_fmt", format))
		wantSimilar(t, allSamples(t, src), run(t, nil, "ffmpeg", "-v", "error", "-i", src.Info().Files[0], "-sws_flags", "accurate_rnd+full_chroma_inp+full_chroma_int", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"))
	}
	_, err := container.Open(write(t, temp(t, "f.bmp"), bmpOf(1, 16, 3, []uint32{5, 8, 16}, []byte{0, 0})))
	wantError(t, err, frame.ErrDamaged, "mask 0x5")
}

func TestTransparencyIsToldUnlessAllIsOpaque(t *testing.T) {
	for name, with := range map[string]func(alpha byte) []byte{
		"TIFF": func(alpha byte) []byte {
			return tiffOf(Page{Tags: Tags{256: 2, 257: 1, 258: 8, 262: 1, 277: 2, 338: 2}, Strip: []byte{7, 255, 8, alpha}})
		},
		"TIFF with more": func(alpha byte) []byte {
			return tiffOf(Page{Tags: Tags{256: 2, 257: 1, 258: 8, 262: 1, 277: 3}, Strip: []byte{7, 255, 255, 8, 255, alpha}})
		},
		"BMP": func(alpha byte) []byte { return bmpOf(2, 32, 0, nil, []byte{7, 7, 7, 255, 8, 8, 8, alpha}) },
		"PNG": func(alpha byte) []byte {
			return pngOf(&image.Gray{Pix: []byte{7, 8}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}, pngChunk("tRNS", uint16(alpha)))
		},
	} {
		t.Run(name, func(t *testing.T) {
			wantNoWarning(t, openBytes(t, with(255)).Info())
			src := open(t, folderWith(t, map[string][]byte{"1.dat": with(255), "2.dat": with(8)}))
			equal(t, "samples", fmt.Sprint(samplesOf(t, src)), "[7 8 7 8]")
			wantOmitted(t, src.Info(), "transparency")
		})
	}
}

func TestPicturesWrittenOneAfterAnotherAreFrames(t *testing.T) {
	r := scene(8, frame.Grey)
	for _, codec := range []string{"pgm", "png", "bmp", "mjpeg"} {
		t.Run(codec, func(t *testing.T) {
			t.Parallel()
			data, err := os.ReadFile(encode(t, r, "pipe", "-f", "image2pipe", "-c:v", codec, "-q:v", "1"))
			must(t, err)
			src := openBytes(t, data)
			equal(t, "frames", src.Info().Frames, 5)
			near(t, "a sample of the last", float64(read(t, src, 4).Sample(7, 3, 0)), float64(r.Picture(4).Sample(7, 3, 0)), 2)
			wantNoWarning(t, src.Info())

			cut := openBytes(t, data[:len(data)-20]).Info()
			equal(t, "whole frames", cut.Frames, 4)
			wantWarning(t, cut, "only the first 4")
		})
	}
	wantDots(t, openBytes(t, []byte("P2 1 1 255 0\nP5 1 1 255\n\x01\nP2\n# remark\n1 1\n255\n2")), 3)
	mixed := openBytes(t, slices.Concat(dot(0), dot(1), []byte("P5 2 1 255\n.."), dot(2)))
	wantDots(t, mixed, 3)
	wantOmitted(t, mixed.Info(), "1 picture of another size")
	wantOmitted(t, openBytes(t, append(dot(0), bytes.Repeat([]byte("?"), 300)...)).Info(), "300 bytes")

	first := jpegOf(greyImage(r.Picture(0)), 0xe2, []byte("MPF\x00"))
	views := openBytes(t, slices.Concat(first, first)).Info()
	equal(t, "frames of a multi-picture JPEG", views.Frames, 1)
	wantOmitted(t, views, "multi-picture")
}

func TestPGMDeeperThanItSaysIsNotWhite(t *testing.T) {
	info := openBytes(t, []byte("P5 1 1 1023\n\x30\x00")).Info()
	equal(t, "depth", info.Bits, 14)
	wantWarning(t, info, "exceed the stated depth of 10")
	info = open(t, folderWith(t, map[string][]byte{"1.pgm": []byte("P5 1 1 900\n\x00\x01"), "2.pgm": []byte("P5 1 1 4000\n\x0f\x00")})).Info()
	equal(t, "depth of files that state their own maximum", info.Bits, 12)
	wantNoWarning(t, info)
}

// A patch is a frame of an animated PNG.
type patch struct {
	img             *image.NRGBA
	milliseconds    uint16
	disposal, blend byte
}

// translucent makes the library write an alpha channel whatever the pixels are.
type translucent struct{ *image.NRGBA }

func (translucent) Opaque() bool { return false }

func animationOf(hasPoster bool, patches ...patch) []byte {
	whole := pngOf(translucent{patches[0].img}, nil)
	data := slices.Concat(whole[:pngStart], pngChunk("acTL", []uint32{uint32(len(patches)), 0}))
	if hasPoster {
		data = append(data, whole[pngStart:len(whole)-pngEnd]...)
	}
	var sequence uint32
	for i, p := range patches {
		box, coded := p.img.Rect, pngOf(translucent{p.img}, nil)
		place := []uint32{sequence, uint32(box.Dx()), uint32(box.Dy()), uint32(box.Min.X), uint32(box.Min.Y)}
		data = append(data, pngChunk("fcTL", place, []uint16{p.milliseconds, 1000}, p.disposal, p.blend)...)
		sequence++
		if pixels := coded[pngStart+8 : len(coded)-pngEnd-4]; i == 0 && !hasPoster {
			data = append(data, pngChunk("IDAT", pixels)...)
		} else {
			data = append(data, pngChunk("fdAT", sequence, pixels)...)
			sequence++
		}
	}
	return append(data, pngChunk("IEND")...)
}

// randomPatches have pixels that are opaque or clear, so that no rounding differs.
func randomPatches(count int) (patches []patch) {
	random, whole := rand.New(rand.NewPCG(3, 4)), image.Rect(0, 0, 6, 5)
	for i := range count {
		area := whole
		if i > 0 && random.IntN(3) > 0 {
			area = image.Rect(random.IntN(3), random.IntN(3), 3+random.IntN(4), 3+random.IntN(3))
		}
		img := image.NewNRGBA(area)
		for pixel := range slices.Chunk(img.Pix, 4) {
			binary.LittleEndian.PutUint32(pixel, (random.Uint32()|0xff000000)*uint32(min(random.IntN(4), 1)))
		}
		patches = append(patches, patch{img, 40, byte(random.IntN(3)), byte(random.IntN(2))})
	}
	return patches
}

func TestAnimatedPNGGivesEachFrameInAnyOrder(t *testing.T) {
	patches := randomPatches(60)
	var want [][]byte
	canvas := image.NewNRGBA(patches[0].img.Rect)
	for _, p := range patches {
		before := slices.Clone(canvas.Pix)
		draw.Draw(canvas, p.img.Rect, p.img, p.img.Rect.Min, []draw.Op{draw.Src, draw.Over}[p.blend])
		var colours []byte
		for pixel := range slices.Chunk(canvas.Pix, 4) {
			colours = append(colours, pixel[:3]...)
		}
		want = append(want, colours)
		if p.disposal == 1 {
			draw.Draw(canvas, p.img.Rect, image.Transparent, image.Point{}, draw.Src)
		} else if p.disposal == 2 {
			canvas.Pix = before
		}
	}
	src := openBytes(t, animationOf(false, patches...))
	equal(t, "in order", bytes.Equal(allSamples(t, src), slices.Concat(want...)), true)
	for _, first := range rand.New(rand.NewPCG(5, 6)).Perm(len(want)) {
		for index := first; index < min(first+3, len(want)); index++ {
			if !bytes.Equal(read(t, src, index).Pix, want[index]) {
				t.Fatalf("frame %d differs", index)
			}
		}
	}
	equal(t, "rate", fmt.Sprint(src.Info().Rate, src.Info().PlaybackRate), "25 true")
}

func TestAnimatedPNGBlendsTimesAndTells(t *testing.T) {
	plain := func(level, alpha uint8, milliseconds uint16) patch {
		img := image.NewNRGBA(image.Rect(0, 0, 1, 1))
		img.SetNRGBA(0, 0, color.NRGBA{level, level, level, alpha})
		return patch{img, milliseconds, 0, 1}
	}
	data := animationOf(true, plain(100, 255, 10), plain(200, 51, 30), plain(7, 255, 0))
	src := openBytes(t, data)
	equal(t, "dots", dotsOf(t, src), "100 120 7")
	equal(t, "times", timesOf(src.Info()), "0 0.01 0.04")
	wantOmitted(t, src.Info(), "cannot animate")
	equal(t, "warnings", len(src.Info().Warnings), 1)

	cut := openBytes(t, data[:len(data)-pngEnd-3])
	equal(t, "dots before a cut", dotsOf(t, cut), "100 120")
	wantWarning(t, cut.Info(), "2 of its 3")
	data[len(data)-pngEnd-6]++
	wantError(t, readError(openBytes(t, data), 2), frame.ErrDamaged, "picture 3", "checksum")

	for format, r := range map[string]Recording{"gray": scene(8, frame.Grey), "rgb48be": scene(16, frame.RGB), "rgba": scene(8, frame.RGB)} {
		src := open(t, encode(t, r, "f.apng", "-pix_fmt", format))
		wantFrames(t, src, r)
		wantNoWarning(t, src.Info())
	}
}
