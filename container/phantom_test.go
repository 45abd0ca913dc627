package container_test

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.org/jlx/container"
	"example.org/jlx/container/internal/phantom"
	"example.org/jlx/container/internal/picture"
	"example.org/jlx/container/internal/storage"
	"example.org/jlx/container/internal/tiff"
	"example.org/jlx/frame"
	. "example.org/jlx/internal/testkit/camerafile"
	"example.org/jlx/internal/testkit/fixture"
)

// exported returns five frames from a number on, whose stamps are not those of the rate.
func exported(first int) Cine {
	r := sized(scene(8, frame.Grey), 8, 4, 5)
	r.Rate, r.Stamp = 1000, func(index int) float64 { return float64(first+index)/1000 + 44.25e-6 + float64(index%2)*1e-6 }
	return Cine{Recording: r, First: frame.Number(first), Exposure: 99 * frame.Microsecond}
}

// toMidnight is the time zone in which the trigger comes at midnight.
const toMidnight = (24*3600 - Epoch%(24*3600)) * time.Second

// imagesOf returns files of some frames, numbered from start.
func imagesOf(c Cine, pattern string, start int, indices ...int) map[string][]byte {
	files := make(map[string][]byte)
	for _, i := range indices {
		files[fmt.Sprintf(pattern, start+i)] = tiffOf(PageOf(c.Picture(i), nil))
	}
	return files
}

func wantPhantomFrames(t *testing.T, src frame.Source, c Cine, indices ...int) {
	t.Helper()
	info := src.Info()
	equal(t, "frames", info.Frames, len(indices))
	equal(t, "triggered, stamped, for playing", fmt.Sprint(info.Triggered, info.Stamped, info.PlaybackRate), "true true false")
	for k, i := range indices[:min(len(indices), info.Frames)] {
		equal(t, "number", info.Number(k), c.First+frame.Number(i))
		near(t, "time", seconds(info, k), c.Stamp(i), 1e-9)
		equal(t, "exposure", info.Timeline.Exposure(k), c.Exposure)
		equal(t, "picture", bytes.Equal(read(t, src, k).Pix, c.Picture(i).Pix), true)
	}
}

func TestPhantomHeaderGivesAnExportItsNumbersAndTimes(t *testing.T) {
	c := exported(-2)
	for extension, header := range map[string][]byte{".xml": c.XML(toMidnight), ".CHD": c.CHD()} {
		for name, export := range map[string]struct {
			files map[string][]byte
			paths []string
		}{
			"stack":          {map[string][]byte{"shot1.tif": Bytes(TIFF{Recording: c.Recording})}, []string{"shot1.tif", "."}},
			"video":          {map[string][]byte{"shot1.avi": Bytes(AVI{Recording: c.Recording})}, []string{"shot1.avi"}},
			"camera numbers": {imagesOf(c, "shot1_%04d.tif", -2, 0, 1, 2, 3, 4), []string{".", "*.tif"}},
			"no separator":   {imagesOf(c, "shot1%04d.tif", 1, 0, 1, 2, 3, 4), []string{"."}},
			"renamed":        {imagesOf(c, "frame%d.tif", 70, 0, 1, 2, 3, 4), []string{"."}},
		} {
			t.Run(name+extension, func(t *testing.T) {
				export.files["shot1"+extension] = header
				dir := folderWith(t, export.files)
				for _, path := range append(export.paths, "shot1"+extension) {
					src := open(t, filepath.Join(dir, path))
					info := src.Info()
					wantPhantomFrames(t, src, c, 0, 1, 2, 3, 4)
					wantNoWarning(t, info)
					near(t, "rate", float64(info.Rate), 1000, 1e-3)
					equal(t, "serial number", field(info, "Serial number"), "4242")
					equal(t, "last file", filepath.Base(info.Files[len(info.Files)-1]), "shot1"+extension)
				}
			})
		}
	}
}

func TestPhantomImagesKeepTheirTimesWhicheverAreMissing(t *testing.T) {
	c := exported(-7)
	for _, test := range []struct {
		pattern string
		start   int
		indices []int
		warning string
		rate    float64
	}{
		{"a_%04d.tif", -7, []int{1, 2, 4}, "3 of the 5 frames", 1000},
		{"a%04d.tif", -7, []int{0, 1, 2, 3, 4}, "minus sign", 1000},
		{"a%04d.tif", -7, []int{2, 3}, "minus sign", 1000},
		{"a%04d.tif", 1, []int{0, 2, 4}, "3 of the 5 frames", 500},
		{"a%04d.tif", 1, []int{3, 4}, "2 of the 5 frames", 1000},
		{"a%04d.tif", 0, []int{0, 3, 4}, "3 of the 5 frames", 1000},
	} {
		files := imagesOf(c, test.pattern, test.start, test.indices...)
		files["a.xml"] = c.XML(0)
		src := open(t, folderWith(t, files))
		wantPhantomFrames(t, src, c, test.indices...)
		wantWarning(t, src.Info(), test.warning)
		near(t, "rate", float64(src.Info().Rate), test.rate, 1e-3)
	}
	stack := Bytes(TIFF{Recording: c.Recording})
	dir := folderWith(t, map[string][]byte{"a.tif": stack[:len(stack)-10], "a.chd": c.CHD()})
	wantPhantomFrames(t, open(t, filepath.Join(dir, "a.tif")), c, 0, 1, 2, 3)
}

func TestEachCameraInAFolderHasItsOwnPhantomHeader(t *testing.T) {
	first, second := exported(-2), exported(10)
	files := imagesOf(first, "cam1_%d.tif", 1, 0, 1, 2, 3, 4)
	maps.Copy(files, imagesOf(second, "cam2_%d.tif", 1, 0, 1, 2, 3, 4))
	files["cam1.xml"] = first.XML(0)
	dir := folderWith(t, files)
	wantPhantomFrames(t, openSeries(t, dir, 0), first, 0, 1, 2, 3, 4)
	equal(t, "another camera's header is used", openSeries(t, dir, 1).Info().Triggered, false)
	write(t, filepath.Join(dir, "cam2.chd"), second.CHD())
	wantPhantomFrames(t, openSeries(t, dir, 1), second, 0, 1, 2, 3, 4)

	dir = folderWith(t, imagesOf(first, "%d.tif", 0, 0, 1, 2, 3, 4))
	header := write(t, dir+".xml", first.XML(0))
	wantPhantomFrames(t, open(t, dir), first, 0, 1, 2, 3, 4)
	wantPhantomFrames(t, open(t, header), first, 0, 1, 2, 3, 4)
}

func TestPhantomHeaderThatDoesNotFitIsNotUsed(t *testing.T) {
	c := exported(-2)
	text := c.XML(0)
	stack := func(width, frames int, header []byte) map[string][]byte {
		return map[string][]byte{"a.tif": Bytes(TIFF{Recording: sized(c.Recording, width, 4, frames)}), "a.xml": header}
	}
	sequence := func(start int, indices ...int) map[string][]byte {
		files := imagesOf(c, "a_%d.tif", start, indices...)
		files["a.xml"] = text
		return files
	}
	for reason, files := range map[string]map[string][]byte{
		"pictures of 8×4, and these are 9×4":  stack(9, 5, text),
		"5 frames, and this recording has 4":  stack(8, 4, text),
		"5 frames, and this recording has 6":  stack(8, 6, text),
		"cut short":                           stack(8, 5, text[:200]),
		"where that of frame 0 is due":        stack(8, 5, bytes.ReplaceAll(text, []byte(`"0"`), []byte(`"7"`))),
		"the images are numbered 20 to 24":    sequence(20, 0, 1, 2, 3, 4),
		"these 3 do not say which":            sequence(1, 0, 1, 2),
		"these 4 do not say which":            sequence(0, 1, 2, 3, 4),
		"these 2 do not say which":            sequence(1, 0, 1),
		"the images are numbered 30 to 31":    sequence(30, 0, 1),
		"5 frames in a row, and these have g": sequence(1, 0, 1, 2, 3, 6),
	} {
		info := open(t, folderWith(t, files)).Info()
		wantWarning(t, info, reason)
		wantWarning(t, info, "a.xml")
		equal(t, reason, fmt.Sprint(info.Triggered, info.Rate, info.Number(0)), "false 0 0")
	}
	wantNoWarning(t, open(t, folderWith(t, stack(8, 5, []byte("<annotation/>")))).Info())

	_, err := container.Open(write(t, temp(t, "alone.chd"), c.CHD()))
	wantError(t, err, frame.ErrUnsupported, "alone.chd", "has no pixels")
}

func TestPhantomExportThatWasReshapedHasAnotherSize(t *testing.T) {
	c := exported(-2)
	header := c
	header.Width, header.Height, header.Rotate = 4, 8, 90
	with := func(setting string) []byte {
		return bytes.Replace(header.XML(0), []byte("<Serial>"), []byte(setting+"<Serial>"), 1)
	}
	for _, data := range [][]byte{header.CHD(), with("<Rotate>-90</Rotate>"), with("<EnableCrop>true</EnableCrop>"), with("<EnableResample>1</EnableResample>")} {
		dir := folderWith(t, map[string][]byte{"a.tif": Bytes(TIFF{Recording: c.Recording}), "a.chd": data})
		wantPhantomFrames(t, open(t, dir), c, 0, 1, 2, 3, 4)
	}
}

func TestPhantomXMLIsReadAsItIsFound(t *testing.T) {
	c := exported(-2)
	with := func(text string) frame.Source {
		dir := folderWith(t, map[string][]byte{"a.tif": Bytes(TIFF{Recording: c.Recording}), "a.xml": []byte(text)})
		return open(t, filepath.Join(dir, "a.tif"))
	}
	text := string(c.XML(toMidnight))
	for name, changed := range map[string]string{
		"event marks":    strings.ReplaceAll(text, "</Time>", " E</Time>"),
		"decimal commas": regexp.MustCompile(`(\d\d)\.(\d)`).ReplaceAllString(text, "$1,$2"),
		"other dates":    strings.ReplaceAll(text, "Nov", "11."),
		"indented":       "\ufeff" + strings.ReplaceAll(text, "><", ">\r\n  <"),
		"western text":   strings.Replace(text, "<Description>", "<Description>5 \xb5s & \x01 more", 1),
		"no exposures":   text[:strings.Index(text, "<EXPOSUREBLOCK>")],
	} {
		t.Run(name, func(t *testing.T) {
			src := with(changed)
			wantPhantomFrames(t, src, c, 0, 1, 2, 3, 4)
			wantNoWarning(t, src.Info())
		})
	}
	equal(t, "trigger", field(with(text).Info(), "Trigger time"), "2023-11-15 00:00:00.000000 local time")
	equal(t, "own exposure", with(strings.Replace(text, `"1">99.000`, `"1">1.631`, 1)).Info().Timeline.Exposure(3), 1631*frame.Nanosecond)

	junk := with(strings.Replace(text, `<Time frame="1">00`, `<Time frame="1">xx`, 1)).Info()
	wantWarning(t, junk, "frame 1 is junk")
	near(t, "time in step", seconds(junk, 3), c.Stamp(3), 2e-6)

	cut := with(text[:strings.Index(text, `<Time frame="1">`)+20]).Info()
	wantWarning(t, cut, "only 3 of its 5 frames")
	equal(t, "by the rate", fmt.Sprint(cut.Stamped, cut.Triggered, seconds(cut, 0)), "false true -0.002")
}

func TestRealPhantomExportHasItsNumberAndTime(t *testing.T) {
	dir := fixture.Shared(t, "more-formats", "pcc_export")
	for _, name := range []string{"rate_10000.tif", "rate_10000.xml", "."} {
		src := open(t, filepath.Join(dir, name))
		info := src.Info()
		checkPixels(t, src, expected{Frames: 1, Width: 128, Height: 16, Bits: 16, Pixel: frame.Grey, SHA256: "d5f56f3d3e522e13ade04a2dcdee8e2f7369f879ac67987d848b0f65a720e02c"})
		wantNoWarning(t, info)
		equal(t, "number and rate", fmt.Sprint(info.Number(0), info.Rate), "-100 10000")
		near(t, "time", seconds(info, 0), -0.00995532, 1e-12)
		equal(t, "exposure", info.Timeline.Exposure(0), 99*frame.Microsecond)
	}
}

func FuzzPhantomHeader(f *testing.F) {
	c := exported(-2)
	c.SetupLength = 1600
	f.Add(c.XML(toMidnight))
	f.Add(c.CHD())
	stack := Bytes(TIFF{Recording: c.Recording})
	fuzzReader(f, "Phantom", func(file *storage.File) (frame.Source, error) {
		header, err := phantom.Parse(file)
		if err != nil {
			return nil, err
		}
		src, err := tiff.Open(context.Background(), storage.Memory("fuzz.tif", stack), picture.Options{})
		if err == nil {
			header.Describe(src)
		}
		return src, err
	})
}

func BenchmarkPhantomXMLOf100000Frames(b *testing.B) {
	c := exported(-2)
	c.Frames = 100_000
	file := storage.Memory("a.xml", c.XML(0))
	b.SetBytes(file.Size)
	for b.Loop() {
		_, err := phantom.Parse(file)
		must(b, err)
	}
}
