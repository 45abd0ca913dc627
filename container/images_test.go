package container_test

import (
	"encoding/binary"
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.org/jlx/container"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
)

// dot is an image of one pixel.
func dot(level int) []byte { return append([]byte("P5 1 1 255\n"), byte(level)) }

// folderOf makes an image for each name, whose value is its place in the list.
func folderOf(tb testing.TB, names ...string) string {
	dir := tb.TempDir()
	for i, name := range names {
		write(tb, filepath.Join(dir, name), dot(i))
	}
	return dir
}

func wantDots(t *testing.T, src frame.Source, count int) {
	t.Helper()
	if got := allSamples(t, src); len(got) != count || !slices.IsSorted(got) || int(got[count-1]) != count-1 {
		t.Errorf("the images come as %v; warnings %q", got, src.Info().Warnings)
	}
}

func TestImagesComeInNaturalOrder(t *testing.T) {
	for _, names := range []string{
		"f8.pgm f9.pgm f10.pgm",
		"f0999.pgm f1000.pgm f10000.pgm",
		"f_-10.pgm f_-9.pgm f_-0001.pgm f_00000.pgm f_2.pgm",
		"f-2.pgm f-1.pgm f0.pgm f1.pgm",
		"-11.pgm -2.pgm 3.pgm",
		"f_-3.pgm f_-2.pgm",
		"Camera1-0101.pgm Camera1-0102.pgm",
		"2024-01-09_7.pgm 2024-01-10_1.pgm 2024-02-01_1.pgm",
		"A1a.pgm a1B.PGM A2a.pgm",
		"f99999999999999999999.pgm f100000000000000000000.pgm",
		"shot.9 shot.10 shot.11",
		"f1.dat f2.dat",
		"f1.tif f2.png f3.tif f4.raw",
		"after.pgm before.pgm",
	} {
		t.Run(names, func(t *testing.T) {
			src := open(t, folderOf(t, strings.Fields(names)...))
			wantDots(t, src, len(strings.Fields(names)))
			equal(t, "first frame", src.Info().Number(0), 0)
		})
	}
}

func TestStrayFilesArePassedOver(t *testing.T) {
	dir := folderOf(t, "f1.tif", "f2.tif", "f3.tif", "mask.tif", "f2.jpg", "plot1.png", "sub/f4.tif", ".jlx-1.partial/f5.tif")
	for _, name := range []string{"Thumbs.db", "notes.txt", "._f1.tif", ".DS_Store", "f1.txt", "f4.txt"} {
		write(t, filepath.Join(dir, name), []byte("no picture"))
	}
	src := open(t, dir)
	wantDots(t, src, 3)
	wantWarning(t, src.Info(), "passed over")
}

func TestMissingNumberIsReported(t *testing.T) {
	for names, missing := range map[string]string{
		"f1 f2 f4 f5": ": 3;", "f_-2 f_-1 f_3": ": 0 to 2;", "f0_1 f20_1 f60_1": ": 40;", "f1 f21 f41": "", "f00 f01 f10 f11 f20 f21": "",
	} {
		info := open(t, folderOf(t, strings.Fields(names)...)).Info()
		if missing == "" {
			wantNoWarning(t, info)
		} else {
			wantWarning(t, info, missing)
		}
	}
}

func TestGlobPicksItsImages(t *testing.T) {
	dir := folderOf(t, "run [1]/a9.pgm", "run [1]/a10.pgm", "run [1]/b1.pgm")
	wantDots(t, open(t, filepath.Join(dir, "run [1]", "a*.pgm")), 2)
	wantDots(t, open(t, filepath.Join(dir, "*", "?*[0-9].pgm")), 3)
	wantWarning(t, open(t, filepath.Join(dir, "run [1]")).Info(), "different sequences")
	t.Chdir(filepath.Join(dir, "run [1]"))
	wantDots(t, open(t, "a*"), 2)
	_, err := container.Open("c*.pgm")
	wantError(t, err, fs.ErrNotExist, "c*.pgm", "no file matches")
}

func TestEveryKindOfImageGivesItsSamples(t *testing.T) {
	grey8, grey16, rgb8, rgb16 := scene(8, frame.Grey), scene(16, frame.Grey), scene(8, frame.RGB), scene(16, frame.RGB)
	for kind, r := range map[string]Recording{
		"png gray": grey8, "png gray16be": grey16, "png rgb24": rgb8, "png rgb48be": rgb16, "png rgba": rgb8, "png ya8": grey8, "png ya16be": grey16,
		"bmp gray": grey8, "bmp bgr24": rgb8, "bmp bgra": rgb8, "pgm gray": grey8, "pgm gray16be": grey16, "ppm rgb48be": rgb16,
		"tif rgba": rgb8, "tif ya8": grey8, "tif gray16le": grey16,
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			extension, format, _ := strings.Cut(kind, " ")
			r.Width = 35
			wantFrames(t, open(t, filepath.Dir(encode(t, r, "f%d."+extension, "-pix_fmt", format))), r)
		})
	}
	src := open(t, filepath.Dir(encode(t, rgb8, "f%d.jpg", "-q:v", "1", "-pix_fmt", "yuvj444p")))
	wantSimilar(t, read(t, src, 0).Pix, decodedByFFmpeg(t, src.Info().Files[0], "rgb24"))
	plain := read(t, openBytes(t, []byte("P2\n# remark\n2 1\n4095\n17 4000\n")), 0)
	equal(t, "a PGM of text", fmt.Sprint(plain.Bits, plain.Pix16()), "12 [17 4000]")
}

func TestColourIsNeverDropped(t *testing.T) {
	const count = 200
	folder := func(coloured int) string {
		dir := t.TempDir()
		for i := range count {
			pixel := "\x07\x07\x07"
			if i == coloured {
				pixel = "\x07\x07\x09"
			}
			write(t, filepath.Join(dir, fmt.Sprint(i, ".ppm")), []byte("P6 1 1 255\n"+pixel))
		}
		return dir
	}
	equal(t, "equal channels", string(read(t, open(t, folder(-1)), 5).Pix), "\x07")
	equal(t, "colour at the end", string(read(t, open(t, folder(count-1)), count-1).Pix), "\x07\x07\x09")

	dir := folder(1)
	wantError(t, readError(open(t, dir), 1), frame.ErrUnsupported, "1.ppm", "--colour")
	write(t, filepath.Join(dir, "2.ppm"), dot(5))
	src := openWith(t, dir, container.Options{Colour: true})
	equal(t, "on request", string(read(t, src, 1).Pix)+string(read(t, src, 2).Pix), "\x07\x07\x09\x05\x05\x05")
}

func TestOneBadImageLeavesTheOthers(t *testing.T) {
	for words, data := range map[string][]byte{"not a TIFF": nil, "cut short": []byte("P5 9 9 255\n."), "2×1": []byte("P5 2 1 255\n..")} {
		for _, bad := range []int{0, 1, 2} {
			dir := folderOf(t, "0.pgm", "1.pgm", "2.pgm")
			name := fmt.Sprint(bad, ".pgm")
			write(t, filepath.Join(dir, name), data)
			src := open(t, dir)
			wantError(t, readError(src, bad), nil, name, words)
			wantWarning(t, src.Info(), name)
			equal(t, "another image", read(t, src, (bad+1)%3).Pix[0], byte(bad+1)%3)
		}
	}
}

func TestImageThatVanishesIsNamed(t *testing.T) {
	dir := folderOf(t, "0.pgm", "1.pgm")
	src := open(t, dir)
	must(t, os.Remove(filepath.Join(dir, "1.pgm")))
	wantError(t, readError(src, 1), fs.ErrNotExist, "1.pgm", "deleted")
}

func taggedPNG(f *frame.Frame, text string) []byte {
	img := image.NewGray16(image.Rect(0, 0, f.Width, f.Height))
	for i, v := range f.Pix16() {
		binary.BigEndian.PutUint16(img.Pix[2*i:], v)
	}
	return pngOf(img, pngChunk("tEXt", []byte("JLX\x00"+text)))
}

func TestExportedFolderOpensInTheOrderOfItsTags(t *testing.T) {
	r := scene(16, frame.Grey)
	for extension, content := range map[string]func(int) []byte{
		".png": func(i int) []byte { return taggedPNG(r.Picture(i), exportTag(i)) },
		".tif": func(i int) []byte {
			one := sized(r, r.Width, r.Height, 1)
			one.Paint = func(_ int, f *frame.Frame) { r.Paint(i, f) }
			return Bytes(TIFF{Recording: one, Description: func(int) string { return exportTag(i) }})
		},
	} {
		dir := t.TempDir()
		for i, name := range []string{"f-12", "f-10", "f-08", "f-04", "f-02"} {
			write(t, filepath.Join(dir, name+extension), content(i))
		}
		src := open(t, dir)
		wantExport(t, src, r)
		wantWarning(t, src.Info(), "missing from the sequence: -6")
		equal(t, "one image alone", open(t, filepath.Join(dir, "f-08"+extension)).Info().Number(0), -8)

		write(t, filepath.Join(dir, "f-20"+extension), content(0))
		wantWarning(t, open(t, dir).Info(), "same export")
	}
}
